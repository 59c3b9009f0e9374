// How runs and their figures are put into words.

import { h } from "./dom.js";

const STATUSES = { queued: "Waiting", running: "Running", done: "Done", failed: "Failed", cancelled: "Cancelled" };

export const isUnfinished = (run) => run.status === "queued" || run.status === "running";
export const badge = (run) => h(`span.badge.${run.status}`, STATUSES[run.status]);
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
export const moment = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
export const exact = (number) => number.toLocaleString("en", { maximumSignificantDigits: 12 });
export const withUnit = (label, unit) => (unit ? `${label} (${unit})` : label);

/** Four significant digits, but all of the whole part, as in the report. */
export function readable(number) {
  const digits = { maximumSignificantDigits: 4, maximumFractionDigits: 0, roundingPriority: "morePrecision" };
  return number.toLocaleString("en", digits);
}

export const timeUnit = ({ time_measure }) => time_measure && (time_measure === "labour" ? "person-hours" : "h");

export function objectiveTitles(settings) {
  return [withUnit("Money", settings.currency), withUnit("Time", timeUnit(settings)), "Eco"];
}

export const horizon = ({ settings }) =>
  settings.units
    ? `${exact(settings.days)} days, ${counted(settings.units, "unit")}`
    : [exact(settings.horizon), settings.unit].join(/^\d/.test(settings.unit) ? " × " : " ").trim();
export const cap = ({ settings }) => (settings.max_failure_rate === null ? "none" : exact(settings.max_failure_rate));
export const kind = ({ options }) => (options.cyclic ? "Cyclic" : "Free");
export const conditions = (run) =>
  `${kind(run)} · horizon ${horizon(run)} · ${run.settings.max_failure_rate === null ? "no cap" : `cap ${cap(run)}`}`;
