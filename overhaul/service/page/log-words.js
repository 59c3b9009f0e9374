// The page's names for a log's roles and events, and for the flags that messages mention.

import { t } from "./language.js";

export const ROLES = {
  asset: t("Machine"),
  element: t("Element"),
  event: t("What happened"),
  kind: t("Kind of repair"),
  date: t("Date"),
  age: t("Age or odometer"),
  in_service: t("Date it was new"),
  cost: t("Cost"),
  hours: t("Hours of the job"),
  mode: t("Failure mode"),
  count: t("How many"),
  entry_age: t("Age when first seen"),
  entry_date: t("Date first seen"),
  last_ok_age: t("Age when last working"),
  last_ok_date: t("Date last working"),
  meter_offset: t("Meter offset"),
};
export const MEANINGS = {
  failure: t("A failure"),
  repair: t("A planned repair"),
  running: t("Still running"),
  ignore: t("Ignore these rows"),
};
export const CHOICES = {
  since: [t("Observed from"), { new: t("When each was new"), "first-row": t("Each machine's first row"), DATE: t("A date") }],
  ages: [t("Usage counts"), { "since-new": t("Since new"), "between-failures": t("Between failures") }],
  on_failure: [t("A failed part is"), { minimal: t("Patched"), renewal: t("Replaced") }],
};

const FLAG = /--(column|event|since|until|ages|on-failure|meter-change|unit|fix)(?: ("[^"]*"|\w*=[\w*]*|[\w-]+))?/g;

const overColumn = (choice) => t("“{choice}” over that column", { choice });

function asControl(flag, value = "") {
  const [name, choices] = CHOICES[flag.replace("-", "_")] ?? [];
  if (name) return choices[value] ? `“${name}: ${choices[value]}”` : `“${name}”`;
  const [role, heading] = value.replaceAll('"', "").split("=");
  if (flag === "column" && role === "ignore") return overColumn(t("Not used"));
  if (flag === "column" && role === "asset" && !heading) return `“${t("No column names the machine")}”`;
  if (flag === "column") return ROLES[role] ? overColumn(ROLES[role]) : t("the list over a column");
  if (flag === "event") return t("the list under “What the words mean”");
  const control = { until: t("Observed until"), "meter-change": t("A changed meter"), unit: t("Plan for") }[flag];
  return control ? `“${control}”` : t("a known shape");
}

/** A message with each flag of the command line replaced by the control that does the same here. */
export function inPageWords(text) {
  return text.replace(/([Gg])ive --/g, (_, g) => (g === "G" ? "Use --" : "use --")).replace(FLAG, (_, flag, value) => {
    const isValue = value && (/[="]|^[A-Z]+$/.test(value) || CHOICES[flag.replace("-", "_")]?.[1][value]);
    return isValue ? asControl(flag, value) : `${asControl(flag)}${value ? ` ${value}` : ""}`;
  });
}
