// A log's first rows with a list over each column, and a list for each word of its events.

import { h, scrolling } from "./dom.js";
import { field, select } from "./fields.js";
import { t, tn } from "./language.js";
import { MEANINGS, ROLES } from "./log-words.js";

/** `chosen` holds the user's `column` and `event`, which are changed in place before `onChange` is called. */
export function logPreview(log, chosen, onChange) {
  function roleList({ heading, role }) {
    const list = select([["", t("Not used")], ...log.roles.map((name) => [name, ROLES[name]])], {
      "aria-label": t("Role of {heading}", { heading }),
      onchange() {
        assign(chosen, heading, list.value, role);
        onChange();
      },
    });
    list.value = role ?? "";
    return h(role ? "th" : "th.muted", h(".stack.tight", heading, list));
  }

  function meaningList({ word, meaning, count }) {
    const list = select([...(meaning ? [] : [["", t("Choose…")]]), ...Object.entries(MEANINGS)], {
      "aria-invalid": !meaning && count !== undefined && "true",
      onchange() {
        chosen.event[word] = list.value;
        onChange();
      },
    });
    list.value = meaning ?? "";
    const name = { "": t("(empty)"), "*": count === undefined ? t("Any other word") : t("Every row") }[word] ?? word;
    return field(name, list, count !== undefined && tn("{count} row", "{count} rows", count));
  }

  const cell = (text, index) => h(log.columns[index].role ? "td" : "td.muted", text);
  const rows = log.rows.map((row) => h("tr", row.map(cell)));
  const table = h("table.preview", { "aria-label": t("The log") }, h("thead", h("tr", log.columns.map(roleList))), h("tbody", rows));
  const rest = log.word_count > log.words.length ? [{ word: "*", meaning: chosen.event["*"] }] : [];
  const noMachine = h("input", {
    type: "checkbox",
    checked: chosen.column.asset === "",
    onchange() {
      chosen.column.asset = noMachine.checked ? "" : undefined;
      onChange();
    },
  });
  return [
    h(".stack.tight", scrolling(table), h("p.hint", t("The first rows of {total}.", { total: log.row_count }))),
    !log.columns.some(({ role }) => role === "asset") && h("label.option", noMachine, t("No column names the machine")),
    h(".stack.tight", h("h3", t("What the words mean")), h(".row.top", [...log.words, ...rest].map(meaningList))),
  ];
}

function assign(chosen, heading, role, before) {
  const { column } = chosen;
  for (const [name, given] of Object.entries(column)) if (given === heading) delete column[name];
  column.ignore = (column.ignore ?? []).filter((other) => other !== heading);
  if (role) column[role] = heading;
  else column.ignore.push(heading);
  if (role === "event" || before === "event") chosen.event = Object.create(null);
}
