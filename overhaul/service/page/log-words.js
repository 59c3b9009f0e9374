// The page's names for a log's roles and events, and for the flags that messages mention.

export const ROLES = {
  asset: "Machine",
  element: "Element",
  event: "What happened",
  kind: "Kind of repair",
  date: "Date",
  age: "Age or odometer",
  in_service: "Date it was new",
  cost: "Cost",
  hours: "Hours of the job",
  mode: "Failure mode",
  count: "How many",
  entry_age: "Age when first seen",
  entry_date: "Date first seen",
  last_ok_age: "Age when last working",
  last_ok_date: "Date last working",
  meter_offset: "Meter offset",
};
export const MEANINGS = {
  failure: "A failure",
  repair: "A planned repair",
  running: "Still running",
  ignore: "Ignore these rows",
};
export const CHOICES = {
  since: ["Observed from", { new: "When each was new", "first-row": "Each machine's first row", DATE: "A date" }],
  ages: ["Usage counts", { "since-new": "Since new", "between-failures": "Between failures" }],
  on_failure: ["A failed part is", { minimal: "Patched", renewal: "Replaced" }],
};

const FLAG = /--(column|event|since|until|ages|on-failure|meter-change|unit|fix)(?: ("[^"]*"|\w*=[\w*]*|[\w-]+))?/g;

function asControl(flag, value = "") {
  const [name, choices] = CHOICES[flag.replace("-", "_")] ?? [];
  if (name) return choices[value] ? `“${name}: ${choices[value]}”` : `“${name}”`;
  const [role, heading] = value.replaceAll('"', "").split("=");
  if (flag === "column" && role === "ignore") return "“Not used” over that column";
  if (flag === "column" && role === "asset" && !heading) return "“No column names the machine”";
  if (flag === "column") return ROLES[role] ? `“${ROLES[role]}” over that column` : "the list over a column";
  if (flag === "event") return "the list under “What the words mean”";
  return { until: "“Observed until”", "meter-change": "“A changed meter”", unit: "“Plan for”", fix: "a known shape" }[flag];
}

/** A message with each flag of the command line replaced by the control that does the same here. */
export function inPageWords(text) {
  return text.replace(/([Gg])ive --/g, (_, g) => (g === "G" ? "Use --" : "use --")).replace(FLAG, (_, flag, value) => {
    const isValue = value && (/[="]|^[A-Z]+$/.test(value) || CHOICES[flag.replace("-", "_")]?.[1][value]);
    return isValue ? asControl(flag, value) : `${asControl(flag)}${value ? ` ${value}` : ""}`;
  });
}
