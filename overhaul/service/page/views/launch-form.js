// The few choices that are made before a run.

import { call, formData } from "../api.js";
import { h } from "../dom.js";
import { field, numberBox, numberIn, radio } from "../fields.js";
import { t } from "../language.js";
import { attempt } from "../notices.js";
import { withUnit } from "../wording.js";

// The option, its label, what an empty box means, and a hint.
const SEARCH_OPTIONS = [
  ["time_limit", t("Time limit (s)"), t("Until the front stops improving")],
  ["generations", t("Generations"), t("No limit")],
  ["prove", t("Time for a proof (s)"), t("No proof"), t("Shows how near the best possible the schedules are.")],
  ["max_levels", t("Most levels in a cycle"), t("Default")],
  ["max_schedules", t("Most schedules to keep"), t("Default")],
  ["seed", t("Seed"), t("Default"), t("Another seed makes other random choices.")],
];

/** `onProblem` is given the problem whenever one of its settings is changed here. */
export function launchForm({ problem, name, options, onProblem }) {
  const { settings } = problem;
  const isFleet = Boolean(problem.units);
  const extent = settings.days ? "days" : "horizon";
  const onchange = () => [horizon, cap, bays].every((box) => box.validity.valid) && onProblem(adjusted());
  const title = h("input", { value: name.slice(0, 200), maxlength: 200 });
  const horizon = numberBox(settings[extent], { required: true, onchange });
  const cap = numberBox(settings.max_failure_rate, { placeholder: t("No cap"), onchange });
  const bays = numberBox(settings.bays, { placeholder: t("No limit"), onchange });
  const boxes = SEARCH_OPTIONS.map(([option, , placeholder]) =>
    numberBox(options[option], { name: option, placeholder }),
  );
  const previous = h("input", { type: "file" });
  const freezeDays = numberBox(null, { placeholder: "0" });
  const trouble = h("div");

  function adjusted() {
    const changed = { [extent]: numberIn(horizon), max_failure_rate: numberIn(cap) };
    return { ...problem, settings: { ...settings, ...changed, ...(isFleet && { bays: numberIn(bays) }) } };
  }

  async function launch() {
    const chosen = Object.fromEntries(boxes.map((box) => [box.name, numberIn(box)]));
    const cyclic = !isFleet && form.elements.kind.value === "cyclic";
    const body = { problem: adjusted(), name: title.value, cyclic, ...chosen, freeze_days: numberIn(freezeDays) };
    const asText = ([key, value]) => [key, typeof value === "object" ? JSON.stringify(value) : value?.toString()];
    const withFile = () => formData({ ...Object.fromEntries(Object.entries(body).map(asText)), previous: previous.files[0] });
    const run = await call("POST", "runs", previous.files[0] ? withFile() : body);
    location.hash = `#/runs/${run.id}`;
  }

  const more = h(
    "details",
    h("summary", t("Search options")),
    h(
      ".stack",
      SEARCH_OPTIONS.map(([option, label, , hint], index) =>
        isFleet && option === "max_levels" ? null : field(label, boxes[index], hint),
      ),
    ),
  );
  more.addEventListener("invalid", () => (more.open = true), { capture: true });
  const kinds = h(
    "fieldset.stack.tight",
    h("legend", t("Kind of schedule")),
    radio("kind", "free", !options.cyclic, t("Free"), t("Visits fall wherever they pay best.")),
    radio("kind", "cyclic", Boolean(options.cyclic), t("Cyclic"), t("Nested levels that repeat, as a depot works.")),
  );
  const form = h(
    "form.card.stack",
    { onsubmit: attempt(trouble, launch), "aria-label": t("Launch") },
    h("h2", t("Adjust and launch")),
    h(
      ".grid",
      { style: "--least: 200px; gap: 12px 16px" },
      field(t("Name of the run"), title),
      field(withUnit(t("Horizon"), settings.days ? t("days") : settings.unit), horizon),
      field(t("Cap on the failure rate"), cap, t("The most failures per {unit}.", { unit: settings.unit || t("unit of usage") })),
      isFleet && field(t("Bays"), bays, t("The most units in the depot at once.")),
    ),
    !isFleet && kinds,
    h(
      "details",
      h("summary", t("Go on from an old plan")),
      h(
        ".stack",
        field(t("Old work plan"), previous, t("The search starts from it, and the report lists what changes.")),
        field(t("Days to freeze"), freezeDays, t("Its visits of so many days from the start stay as they are.")),
      ),
    ),
    more,
    trouble,
    h("button.primary", t("Launch")),
  );
  return form;
}
