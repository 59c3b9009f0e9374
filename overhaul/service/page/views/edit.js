// One schedule's visits, to move, add or drop. Its figures and broken limits follow each change.

import { answerParts } from "../answer.js";
import { call, download, get } from "../api.js";
import { fill, h, heading } from "../dom.js";
import { field, numberBox, numberIn, select } from "../fields.js";
import { t } from "../language.js";
import { attempt, unusable } from "../notices.js";
import { withUnit } from "../wording.js";
import { planQuery } from "./run-result.js";

const NAMES_SHOWN = 3;

export async function edit([id, number]) {
  const query = new URLSearchParams({ ...planQuery(number), format: "json" });
  const [run, problem, records] = await Promise.all(
    ["", "/problem", `/work-plan?${query}`].map((path) => get(`runs/${id}${path}`)),
  );
  const visits = records.map(({ unit, at, date, printed_date, scope }) => ({ unit, at, date, printed_date, scope }));
  const [list, figures, trouble] = [h("div"), h(".stack", { "aria-live": "polite" }), h("div")];
  const unit = problem.units && select(problem.units.map(({ name }) => [name, name]), { onchange: showVisits });
  let latest;

  // A visit that has just been added counts once it has a time and a repair.
  const body = () => ({ problem, schedule: visits.filter(({ at, date, scope }) => (at ?? date) && scope.length) });

  async function evaluate() {
    const asked = (latest = body());
    figures.ariaBusy = "true";
    // The service warns that it follows a changed date, which is what the user has just asked for.
    const shown = await call("POST", "evaluate?format=display", asked).then(
      (answer) => [verdict(answer.values.broken_limits), answerParts({ ...answer, warnings: [], figures: [] })],
      (error) => unusable(error, t("the visits")),
    );
    if (asked !== latest) return;
    fill(figures, shown).ariaBusy = null;
  }

  function showVisits() {
    const own = visits.filter((visit) => !unit || visit.unit === unit.value);
    const drop = (visit) => {
      visits.splice(visits.indexOf(visit), 1);
      showVisits();
      evaluate();
    };
    fill(list, own.map((visit) => visitRow(problem, visit, evaluate, drop)));
  }

  function add() {
    visits.push({ unit: unit?.value, scope: [] });
    showVisits();
    list.lastChild.querySelector("details").open = true;
    list.lastChild.querySelector("input").focus();
  }

  const save = () => download("work-plan.xlsx", "POST", "work-plan", body());
  const buttons = [
    h("button", { onclick: add }, t("Add a visit")),
    h("button.primary", { onclick: attempt(trouble, save) }, t("Download work plan")),
  ];
  showVisits();
  await evaluate();
  return [
    heading(run.name, t("Move, add or drop a visit. The run itself does not change, so download the work plan to keep it.")),
    h(
      ".split.editor",
      h("section.card.stack", h(".row.fields", unit && field(t("Unit"), unit), buttons), trouble, list),
      h("section.card.figures", figures),
    ),
  ];
}

function verdict(broken) {
  return broken.length ? h(".notice.error", h("h2", t("Limits broken"))) : h(".notice", h("h2", t("Every limit is kept")));
}

function visitRow(problem, visit, onChange, onDrop) {
  const { start, unit } = problem.settings;
  const when = start
    ? h("input", { type: "date", value: visit.date, min: start, "aria-label": t("Date") })
    : numberBox(visit.at, { "aria-label": withUnit(t("Usage"), unit) });
  when.onchange = () => {
    if (!when.value || !when.validity.valid) return;
    Object.assign(visit, start ? { date: when.value } : { at: numberIn(when) });
    onChange();
  };

  const [summary, boxes] = [h("summary", scopeText(visit.scope)), h(".stack.tight")];
  const box = (name) => {
    const onchange = ({ target }) => {
      visit.scope = target.checked ? [...visit.scope, name] : visit.scope.filter((other) => other !== name);
      summary.textContent = scopeText(visit.scope);
      onChange();
    };
    return h("label.option", h("input", { type: "checkbox", checked: visit.scope.includes(name), onchange }), name);
  };
  // The boxes are made only when they are opened: a plan may have hundreds of visits, each with hundreds of repairs.
  const ontoggle = () => boxes.firstChild ?? fill(boxes, repairNames(problem, visit.unit).map(box));
  const dropButton = h("button.quiet", { onclick: () => onDrop(visit) }, t("Drop"));
  return h(".visit", when, h("details", { ontoggle }, summary, boxes), dropButton);
}

function repairNames({ elements, repairs = [], units = [] }, unit) {
  const own = units.find(({ name }) => name === unit)?.elements;
  const rows = [...elements.map(({ name }) => ({ name, element: name })), ...repairs];
  return rows.filter(({ element }) => !Array.isArray(own) || own.includes(element)).map(({ name }) => name);
}

function scopeText(scope) {
  const names = scope.slice(0, NAMES_SHOWN).join(", ");
  if (scope.length > NAMES_SHOWN) return t("{names} and {count} more", { names, count: scope.length - NAMES_SHOWN });
  return names || t("Choose its repairs");
}
