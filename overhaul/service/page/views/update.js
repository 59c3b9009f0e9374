// The monthly update: a run's problem is moved to a new log's last day, and planned again from the run's plan.

import { answerParts, reworded } from "../answer.js";
import { call, download, formData, get } from "../api.js";
import { fill, h, heading } from "../dom.js";
import { field, numberBox, numberIn, select } from "../fields.js";
import { t } from "../language.js";
import { logReader } from "../log-reader.js";
import { inPageWords } from "../log-words.js";
import { attempt, showLatest, waiting } from "../notices.js";
import { planQuery } from "./run-result.js";

const USUAL_FREEZE_DAYS = 30;

export async function update([id, number]) {
  const query = new URLSearchParams({ ...planQuery(number), format: "json" });
  const [run, problem, previous] = await Promise.all(
    ["", "/problem", `/work-plan?${query}`].map((path) => get(`runs/${id}${path}`)),
  );
  const place = h("div");
  const unit = select([], { onchange: work });
  const unitField = field(t("Plan for"), unit);
  let given;
  const reader = logReader((fields, log) => {
    const assets = problem.units ? [] : (log?.assets ?? []);
    const before = [unit.value, problem.name].find((name) => assets.includes(name)) ?? "";
    fill(unit, [...select([["", t("Choose…")], ...assets.map((name) => [name, name])]).options]).value = before;
    unitField.hidden = assets.length < 2;
    given = fields;
    work();
  });
  unitField.hidden = true;

  function work() {
    const body = formData({ ...given, unit: unit.value, into: JSON.stringify(problem) });
    const reading = waiting(t("Reading {name}…", { name: given.records.name }));
    showLatest(place, reading, () => moved(body), reader.refusal);
  }

  async function moved(body) {
    const answer = await call("POST", "import?format=display", body);
    const [days, trouble] = [numberBox(USUAL_FREEZE_DAYS, { required: true }), h("div")];
    async function launch() {
      const again = { problem: answer.values.problem, name: run.name, previous, freeze_days: numberIn(days) };
      location.hash = `#/runs/${(await call("POST", "runs", { ...run.options, ...again })).id}`;
    }
    const save = () => download("problem.xlsx", "POST", "import?format=xlsx", body);
    return h(
      "form.card.stack",
      { onsubmit: attempt(trouble, launch) },
      h(
        ".row.fields",
        field(t("Days to freeze"), days),
        h("button.primary", t("Plan again")),
        h("button", { type: "button", onclick: attempt(trouble, save) }, t("Download workbook")),
      ),
      trouble,
      answerParts(reworded(answer, inPageWords)),
    );
  }

  const introduction = t("The problem moves to the log's last day. The new run starts from this plan, and lists what changes.");
  return [heading(t("Update “{name}”", { name: run.name }), introduction), reader.element, h(".row", unitField), place];
}
