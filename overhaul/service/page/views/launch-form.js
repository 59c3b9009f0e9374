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

/** `onProblem` is given the problem whenever its horizon or its cap is changed. */
export function launchForm({ problem, name, options, onProblem }) {
  const { settings } = problem;
  const onchange = () => horizon.validity.valid && cap.validity.valid && onProblem(adjusted());
  const title = h("input", { value: name.slice(0, 200), maxlength: 200 });
  const horizon = numberBox(settings.horizon, { required: true, onchange });
  const cap = numberBox(settings.max_failure_rate, { placeholder: "No cap", onchange });
  const boxes = SEARCH_OPTIONS.map(([option, , placeholder]) =>
    numberBox(options[option], { name: option, placeholder }),
  );
  const trouble = h("div");

  function adjusted() {
    return { ...problem, settings: { ...settings, horizon: numberIn(horizon), max_failure_rate: numberIn(cap) } };
  }

  async function launch() {
    const chosen = Object.fromEntries(boxes.map((box) => [box.name, numberIn(box)]));
    const cyclic = form.elements.kind.value === "cyclic";
    const run = await call("POST", "runs", { problem: adjusted(), name: title.value, cyclic, ...chosen });
    location.hash = `#/runs/${run.id}`;
  }

  const more = h(
    "details",
    h("summary", "Search options"),
    h(
      ".stack",
      SEARCH_OPTIONS.map(([, label, , hint], index) => field(label, boxes[index], hint)),
    ),
  );
  more.addEventListener("invalid", () => (more.open = true), { capture: true });
  const form = h(
    "form.card.stack",
    { onsubmit: attempt(trouble, launch), "aria-label": "Launch" },
    h("h2", "Adjust and launch"),
    h(
      ".grid",
      { style: "--least: 200px; gap: 12px 16px" },
      field("Name of the run", title),
      field(withUnit("Horizon", settings.unit), horizon),
      field("Cap on the failure rate", cap, `The most failures per ${settings.unit || "unit of usage"}.`),
    ),
    h(
      "fieldset.stack.tight",
      h("legend", "Kind of schedule"),
      radio("kind", "free", !options.cyclic, "Free", "Visits fall wherever they pay best."),
      radio("kind", "cyclic", Boolean(options.cyclic), "Cyclic", "Nested levels that repeat, as a depot works."),
    ),
    more,
    trouble,
    h("button.primary", "Launch"),
  );
  return form;
}
