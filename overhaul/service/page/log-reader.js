// A place to drop a log, and the controls that settle how it is read.

import { call, formData } from "./api.js";
import { fill, h } from "./dom.js";
import { field, numberBox, numberIn, select } from "./fields.js";
import { fileDrop } from "./file-drop.js";
import { t } from "./language.js";
import { logPreview } from "./log-preview.js";
import { CHOICES, inPageWords } from "./log-words.js";

/** Calls `onRead(fields, log)` with a request's fields and the log's preview, whenever the reading changes. */
export function logReader(onRead) {
  let given, chosen, latest;
  const [preview, settings] = [h(".stack"), h(".stack")];
  const card = h("section.card.stack", { hidden: true }, h("h2", t("How the log is read")), preview, settings);
  const drop = fileDrop({
    prompt: t("Drop your log here"),
    hint: t("As it was exported: Excel, OpenDocument or CSV, in English or Ukrainian"),
    onFile(records, reading) {
      if (records.name !== given?.records.name) {
        chosen = { column: {}, event: Object.create(null), meter_change: [] };
        fill(settings, logSettings(chosen, read));
      }
      given = { records, ...reading };
      read();
    },
  });

  async function read() {
    const asText = ([name, value]) => [name, typeof value === "object" ? JSON.stringify(value) : value];
    const fields = (latest = { ...given, ...Object.fromEntries(Object.entries(chosen).map(asText)) });
    // If there is no preview, the question that follows is refused too, and shows why.
    const log = await call("POST", "log", formData(fields)).catch(() => null);
    if (fields !== latest) return;
    card.hidden = !log && !chosen.meter_change.length && !chosen.since && !chosen.until;
    const focused = [...preview.querySelectorAll("select")].indexOf(document.activeElement);
    const scrolled = preview.querySelector(".scroll")?.scrollLeft ?? 0;
    fill(preview, log && logPreview(log, chosen, read));
    preview.querySelector(".scroll")?.scrollTo(scrolled, 0);
    preview.querySelectorAll("select")[focused]?.focus({ preventScroll: true });
    fill(settings.querySelector("datalist"), (log?.assets ?? []).map((value) => h("option", { value })));
    onRead(fields, log);
  }

  return {
    element: h(".stack", drop.element, card),
    refusal(error) {
      for (const fault of error.faults ?? []) fault.message = inPageWords(fault.message);
      error.warnings &&= error.warnings.map(inPageWords);
      return drop.refusal(error, given.records.name);
    },
  };
}

function logSettings(chosen, onChange) {
  const lists = {};
  for (const [name, [, choices]] of Object.entries(CHOICES)) {
    lists[name] = select([["", t("Work it out")], ...Object.entries(choices)]);
  }
  const [since, until] = [h("input", { type: "date" }), h("input", { type: "date" })];
  const sinceField = field(t("First day"), since);
  sinceField.hidden = true;

  function change() {
    sinceField.hidden = lists.since.value !== "DATE";
    for (const [name, list] of Object.entries(lists)) chosen[name] = list.value;
    Object.assign(chosen, { since: sinceField.hidden ? chosen.since : since.value, until: until.value });
    onChange();
  }

  const listed = (name) => field(CHOICES[name][0], lists[name]);
  const fields = [listed("since"), sinceField, field(t("Observed until"), until), listed("ages"), listed("on_failure")];
  return [h(".row.top", { onchange: change }, fields), meterChanges(chosen, onChange)];
}

function meterChanges(chosen, onChange) {
  const asset = h("input", { list: "log-assets", required: true, autocomplete: "off" });
  const [day, usage, list] = [h("input", { type: "date" }), numberBox(null, { required: true }), h(".stack.tight")];

  function update(changes) {
    chosen.meter_change = changes;
    const remove = (index) => h("button.quiet", { onclick: () => update(changes.toSpliced(index, 1)) }, t("Remove"));
    fill(list, changes.map((change, index) => h(".row", h("code", change), remove(index))));
    onChange();
  }

  function add(event) {
    event.preventDefault();
    update([...chosen.meter_change, `${asset.value}${day.value && `@${day.value}`}=${numberIn(usage).toExponential()}`]);
    form.reset();
  }

  const boxes = [field(t("Machine"), asset), field(t("Changed on, if known"), day), field(t("Usage to add"), usage)];
  const form = h("form.row.fields", { onsubmit: add }, boxes, h("button", t("Add")), h("datalist", { id: "log-assets" }));
  const hint = t("The usage to add is the old meter's last reading, less the new one's first.");
  return h("details", h("summary", t("A changed meter")), h(".stack.tight", h("p.hint", hint), form, list));
}
