// A problem from a maintenance log, or an existing problem moved to the log's last day.

import { answerParts, reworded } from "../answer.js";
import { call, download, formData } from "../api.js";
import { fill, h, heading } from "../dom.js";
import { field, select } from "../fields.js";
import { t } from "../language.js";
import { logReader } from "../log-reader.js";
import { inPageWords } from "../log-words.js";
import { attempt, showLatest, waiting } from "../notices.js";
import { check, review } from "./new-run.js";

export async function importLog() {
  let given;
  const place = h("div", guide());
  const unit = select([], { onchange: work });
  const into = h("input", { type: "file", onchange: work });
  const choices = h(
    ".row.top",
    { hidden: true },
    field(t("Plan for"), unit, t("The laws come from all the machines.")),
    field(t("Or bring a problem up to date"), into, t("Its ages, history and start change. All that you typed stays.")),
  );
  const reader = logReader((fields, log) => {
    const [before, assets] = [unit.value, log?.assets ?? []];
    fill(unit, [...select([["", t("The whole fleet")], ...assets.map((name) => [name, name])]).options]);
    unit.value = assets.includes(before) ? before : "";
    given = fields;
    choices.hidden = false;
    work();
  });

  function work() {
    const body = formData({ ...given, unit: unit.value, into: into.files[0] });
    showLatest(place, waiting(t("Reading {name}…", { name: given.records.name })), () => imported(body), reader.refusal);
  }

  async function imported(body) {
    const answer = await call("POST", "import?format=display", body);
    const trouble = h("div");
    const save = () => download("problem.xlsx", "POST", "import?format=xlsx", body);
    async function plan() {
      const checked = await check({ problem: answer.values.problem });
      fill(place, review(checked, given.records.name)).scrollIntoView();
    }
    const buttons = h(
      ".row",
      h("button.primary", { onclick: attempt(trouble, save) }, t("Download workbook")),
      h("button", { onclick: attempt(trouble, plan) }, t("Plan with it as it is")),
    );
    const parts = answerParts(reworded(answer, inPageWords));
    return h("section.card.stack", h(".row.apart", h("h2", answer.title), buttons), trouble, parts);
  }

  const introduction = t("Turn the depot's log of jobs into a problem: its laws, costs, machines and today's intervals.");
  return [heading(t("Import a log"), introduction), reader.element, choices, place];
}

function guide() {
  return h(
    "section.card.stack",
    h("h2", t("What the log needs")),
    h("p", t("A row for each job: its date, the machine, its odometer, the element, and whether the job was planned.")),
    h("p", t("With each job's cost and hours, the problem gets those too. Other columns do no harm.")),
    h("p.hint", t("You will see how each column and word was read, and can change it.")),
  );
}
