// Finished runs side by side.

import { get } from "../api.js";
import { h, heading, table } from "../dom.js";
import { warnings } from "../notices.js";
import { COLOURS, frontPlots } from "../plots.js";
import { cap, horizon, kind, objectiveTitles, readable } from "../wording.js";

const BEST_AT = ["cheapest", "quickest", "greenest"];
// Settings that must agree for two runs' totals to mean the same.
const BASIS = {
  horizon: "horizons",
  days: "numbers of days",
  units: "numbers of units",
  unit: "units of usage",
  currency: "currencies",
  time_measure: "measures of time",
  charge_wear: "charges for wear",
};

export async function compare([ids]) {
  const runs = await Promise.all(
    ids
      .split(",")
      .slice(0, COLOURS.length)
      .map((id) => get(`runs/${id}`)),
  );
  if (runs.some((run) => !run.result)) throw new Error("only finished runs can be compared.");

  const stated = (run, key) => run.settings[key] ?? false; // Runs from before format 2 have no charge_wear.
  const differing = Object.keys(BASIS).filter((key) => runs.some((run) => stated(run, key) !== stated(runs[0], key)));
  const shared = Object.fromEntries(Object.entries(runs[0].settings).filter(([key]) => !differing.includes(key)));
  const plots = frontPlots(shared);
  plots.show(runs.map((run) => run.result.points));
  const names = () =>
    runs.map((run, index) =>
      h(
        "span",
        h("span.swatch", { style: `background: ${COLOURS[index]}` }),
        h("a", { href: `#/runs/${run.id}` }, run.name),
      ),
    );
  const numeric = [false, ...runs.map(() => true)];
  return [
    heading("Compare runs", "Each dot is a schedule. The front that lies lower and further left is the better one."),
    warnings(differing.map((key) => `These runs have different ${BASIS[key]}, so their totals are not like for like.`)),
    h("section.card.stack.tight", h(".row", { style: "gap: 4px 24px" }, names()), plots.element),
    h(".card.list", table({ title: "Comparison", columns: ["", ...names()], rows: rows(runs, shared), numeric })),
    [...new Set(runs.map((run) => run.note))].map((note) => h("p.hint", note)),
  ];
}

function rows(runs, settings) {
  const titles = objectiveTitles(settings);
  const row = (label, value) => [label, ...runs.map(value)];
  const figure = (name, objective) =>
    row(`${titles[objective]} of the ${name} schedule`, ({ result }) =>
      readable(result.points[result.highlights[name] - 1][objective]),
    );
  return [
    row("Kind of schedule", kind),
    row("Horizon", horizon),
    row("Cap on the failure rate", cap),
    ...(runs.some((run) => run.settings.units) ? [row("Bays", (run) => run.settings.bays ?? "no limit")] : []),
    row("Schedules on the front", ({ result }) => result.points.length),
    row("Stopped early", ({ result }) => (result.stopped_by === "interrupted" ? "yes" : "no")),
    ...BEST_AT.map(figure),
    ...titles.map((_, objective) => figure("balanced", objective)),
  ];
}
