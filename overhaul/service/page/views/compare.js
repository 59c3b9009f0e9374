// Finished runs side by side.

import { get } from "../api.js";
import { h, heading, table } from "../dom.js";
import { t } from "../language.js";
import { warnings } from "../notices.js";
import { COLOURS, frontPlots } from "../plots.js";
import { cap, horizon, kind, objectiveTitles, PLAN_NAMES, readable } from "../wording.js";

const BEST_AT = ["cheapest", "quickest", "greenest"];
// Settings that must agree for two runs' totals to mean the same.
const BASIS = {
  horizon: t("horizons"),
  days: t("numbers of days"),
  units: t("numbers of units"),
  unit: t("units of usage"),
  currency: t("currencies"),
  time_measure: t("measures of time"),
  charge_wear: t("charges for wear"),
};

export async function compare([ids]) {
  const runs = await Promise.all(
    ids
      .split(",")
      .slice(0, COLOURS.length)
      .map((id) => get(`runs/${id}`)),
  );
  if (runs.some((run) => !run.result)) throw new Error(t("only finished runs can be compared."));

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
  const unlike = (key) => t("These runs have different {settings}, so their totals are not like for like.", { settings: BASIS[key] });
  return [
    heading(t("Compare runs"), t("Each dot is a schedule. The front that lies lower and further left is the better one.")),
    warnings(differing.map(unlike)),
    h("section.card.stack.tight", h(".row", { style: "gap: 4px 24px" }, names()), plots.element),
    h(".card.list", table({ title: t("Comparison"), columns: ["", ...names()], rows: rows(runs, shared), numeric })),
    [...new Set(runs.map((run) => run.note))].map((note) => h("p.hint", note)),
  ];
}

function rows(runs, settings) {
  const titles = objectiveTitles(settings);
  const row = (label, value) => [label, ...runs.map(value)];
  const figure = (name, objective) =>
    row(t("{figure} of the {which} schedule", { figure: titles[objective], which: PLAN_NAMES[name] }), ({ result }) =>
      readable(result.points[result.highlights[name] - 1][objective]),
    );
  return [
    row(t("Kind of schedule"), kind),
    row(t("Horizon"), horizon),
    row(t("Cap on the failure rate"), cap),
    ...(runs.some((run) => run.settings.units) ? [row(t("Bays"), (run) => run.settings.bays ?? t("no limit"))] : []),
    row(t("Schedules on the front"), ({ result }) => result.points.length),
    row(t("Stopped early"), ({ result }) => (result.stopped_by === "interrupted" ? t("yes") : t("no"))),
    ...BEST_AT.map(figure),
    ...titles.map((_, objective) => figure("balanced", objective)),
  ];
}
