// The few choices that are made before a run.

import { call } from "../api.js";
import { h } from "../dom.js";
import { field, numberBox, numberIn, radio } from "../fields.js";
import { attempt } from "../notices.js";
import { withUnit } from "../wording.js";

// The option, its label, what an empty box means, and a hint.
const SEARCH_OPTIONS = [
  ["time_limit", "Time limit (s)", "Until the front stops improving"],
  ["generations", "Generations", "No limit"],
  ["prove", "Time for a proof (s)", "No proof", "Shows how near the best possible the schedules are."],
  ["max_levels", "Most levels in a cycle", "Default"],
  ["max_schedules", "Most schedules to keep", "Default"],
  ["seed", "Seed", "Default", "Another seed makes other random choices."],
];

/** `onProblem` is given the problem whenever one of its settings is changed here. */
export function launchForm({ problem, name, options, onProblem }) {
  const { settings } = problem;
  const isFleet = Boolean(problem.units);
  const extent = settings.days ? "days" : "horizon";
  const onchange = () => [horizon, cap, bays].every((box) => box.validity.valid) && onProblem(adjusted());
  const title = h("input", { value: name.slice(0, 200), maxlength: 200 });
  const horizon = numberBox(settings[extent], { required: true, onchange });
  const cap = numberBox(settings.max_failure_rate, { placeholder: "No cap", onchange });
  const bays = numberBox(settings.bays, { placeholder: "No limit", onchange });
  const boxes = SEARCH_OPTIONS.map(([option, , placeholder]) =>
    numberBox(options[option], { name: option, placeholder }),
  );
  const trouble = h("div");

  function adjusted() {
    const changed = { [extent]: numberIn(horizon), max_failure_rate: numberIn(cap) };
    return { ...problem, settings: { ...settings, ...changed, ...(isFleet && { bays: numberIn(bays) }) } };
  }

  async function launch() {
    const chosen = Object.fromEntries(boxes.map((box) => [box.name, numberIn(box)]));
    const cyclic = !isFleet && form.elements.kind.value === "cyclic";
    const run = await call("POST", "runs", { problem: adjusted(), name: title.value, cyclic, ...chosen });
    location.hash = `#/runs/${run.id}`;
  }

  const more = h(
    "details",
    h("summary", "Search options"),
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
    h("legend", "Kind of schedule"),
    radio("kind", "free", !options.cyclic, "Free", "Visits fall wherever they pay best."),
    radio("kind", "cyclic", Boolean(options.cyclic), "Cyclic", "Nested levels that repeat, as a depot works."),
  );
  const form = h(
    "form.card.stack",
    { onsubmit: attempt(trouble, launch), "aria-label": "Launch" },
    h("h2", "Adjust and launch"),
    h(
      ".grid",
      { style: "--least: 200px; gap: 12px 16px" },
      field("Name of the run", title),
      field(withUnit("Horizon", settings.days ? "days" : settings.unit), horizon),
      field("Cap on the failure rate", cap, `The most failures per ${settings.unit || "unit of usage"}.`),
      isFleet && field("Bays", bays, "The most units in the depot at once."),
    ),
    !isFleet && kinds,
    more,
    trouble,
    h("button.primary", "Launch"),
  );
  return form;
}
