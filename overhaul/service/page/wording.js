// How runs and their figures are put into words.

import { h } from "./dom.js";
import { language, t, tn } from "./language.js";

const STATUSES = { queued: t("Waiting"), running: t("Running"), done: t("Done"), failed: t("Failed"), cancelled: t("Cancelled") };

export const isUnfinished = (run) => run.status === "queued" || run.status === "running";
export const badge = (run) => h(`span.badge.${run.status}`, STATUSES[run.status]);
export const moment = (time) => new Date(time).toLocaleString(language === "en" ? "en-GB" : language, { dateStyle: "medium", timeStyle: "short" });
export const exact = (number) => number.toLocaleString(language, { maximumSignificantDigits: 12 });
export const withUnit = (label, unit) => (unit ? `${label} (${unit})` : label);

/** Four significant digits, but all of the whole part, as in the report. */
export function readable(number) {
  const digits = { maximumSignificantDigits: 4, maximumFractionDigits: 0, roundingPriority: "morePrecision" };
  return number.toLocaleString(language, digits);
}

export const timeUnit = ({ time_measure }) => time_measure && (time_measure === "labour" ? t("person-hours") : t("h"));

export function objectiveTitles(settings) {
  return [withUnit(t("Money"), settings.currency), withUnit(t("Time"), timeUnit(settings)), t("Eco")];
}

export const horizon = ({ settings }) =>
  settings.units
    ? `${tn("{days} day", "{days} days", Math.round(settings.days), { days: exact(settings.days) })}, ` +
      tn("{count} unit", "{count} units", settings.units)
    : [exact(settings.horizon), settings.unit].join(/^\d/.test(settings.unit) ? " × " : " ").trim();
export const cap = ({ settings }) => (settings.max_failure_rate === null ? t("none") : exact(settings.max_failure_rate));
export const kind = ({ options }) => (options.cyclic ? t("Cyclic") : t("Free"));
export const conditions = (run) =>
  [
    kind(run),
    t("horizon {horizon}", { horizon: horizon(run) }),
    run.settings.max_failure_rate === null ? t("no cap") : t("cap {cap}", { cap: cap(run) }),
  ].join(" · ");

/** Within a sentence. */
export const PLAN_NAMES = {
  recommended: t("Recommended").toLowerCase(),
  cheapest: t("Cheapest").toLowerCase(),
  quickest: t("Quickest").toLowerCase(),
  greenest: t("Greenest").toLowerCase(),
  balanced: t("Balanced").toLowerCase(),
};
