// Failure laws from a failure log.

import { answerCard } from "../answer.js";
import { formData } from "../api.js";
import { h, heading, table } from "../dom.js";
import { field, numberBox, numberIn, select } from "../fields.js";
import { t } from "../language.js";
import { logReader } from "../log-reader.js";
import { inPageWords } from "../log-words.js";
import { showLatest, waiting } from "../notices.js";

const LAWS = ["weibull", "exponential", "rayleigh", "gamma", "lognormal", "normal", "linear", "bathtub", "mixture"];

export async function fit() {
  let given;
  const place = h("div", guide());
  const laws = [...LAWS.map((name) => [name, name]), ["weibull3", t("weibull with a location")]];
  const law = select([["", t("Try all, and rank them")], ...laws], { onchange: work });
  const shape = numberBox(null, { placeholder: t("Estimate it"), onchange: () => shape.reportValidity() && work() });
  const shapeField = field(t("Shape, if it is known"), shape);
  const choices = h(".row", { hidden: true }, field(t("Law"), law), shapeField);
  const reader = logReader((fields) => {
    given = fields;
    choices.hidden = false;
    work();
  });

  function work() {
    const { name } = given.records;
    shapeField.hidden = law.value !== "weibull";
    const known = !shapeField.hidden && shape.validity.valid && numberIn(shape) !== undefined;
    const fix = known && JSON.stringify({ shape: numberIn(shape) });
    const answer = () => answerCard("fit", formData({ ...given, law: law.value, fix }), "fit", inPageWords);
    showLatest(place, waiting(t("Fitting laws to {name}…", { name })), answer, reader.refusal);
  }

  const introduction = t("Find each element's failure law from your own records, ready to put into a problem's workbook.");
  return [heading(t("Fit a failure log"), introduction), reader.element, choices, place];
}

function guide() {
  const rows = [
    [t("Bearing"), 4120, "failed"],
    [t("Bearing"), 6300, "running"],
    [t("Seal"), 1870, "failed"],
  ];
  return h(
    "section.card.grid",
    h(
      ".stack",
      h("h2", t("What the log needs")),
      h("p", t("A row for each part: its age in any unit, and the event: failed, or still running.")),
      h("p", t("Keep the parts that have not failed. Without them, lives come out too short.")),
      h("p", t("Or a row for each job, as exported: its date, the machine, its odometer, and planned or unplanned.")),
    ),
    h(
      ".stack.tight",
      table({ title: t("A log"), columns: ["element", "age", "event"], rows }),
      h("p.hint", t("Illustrative rows.")),
    ),
  );
}
