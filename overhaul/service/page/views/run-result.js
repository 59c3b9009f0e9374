// A finished run: its report, the choice of a schedule, and the files to take away.

import { download } from "../api.js";
import { h } from "../dom.js";
import { field, numberBox, numberIn, select } from "../fields.js";
import { t } from "../language.js";
import { attempt } from "../notices.js";
import { PLAN_NAMES, readable, timeUnit, withUnit } from "../wording.js";

export function resultParts(run, signal) {
  const address = (name) => `api/runs/${run.id}/files/${name}`;
  const sandbox = "allow-scripts allow-downloads allow-modals";
  const report = h("iframe.report", { src: address("report.html"), title: t("Report"), sandbox });
  const schedule = select(scheduleChoices(run), { disabled: true });
  schedule.value = run.result.leading ?? run.result.highlights.balanced;

  // The chooser and the report follow each other, once the report is there to hear.
  report.onload = () => (schedule.disabled = false);
  schedule.onchange = () => {
    // The report hears only of a change in its address, which a choice made inside it leaves as it was.
    for (const hash of ["#", `#schedule-${schedule.value}`]) report.contentWindow.location.replace(report.src + hash);
  };
  const follow = ({ source, data }) => {
    if (source === report.contentWindow && data?.type === "overhaul:schedule" && data.number)
      schedule.value = data.number;
  };
  addEventListener("message", follow, { signal });

  const links = run.result.files.map((name) => h("a", { href: address(name), download: name }, name));
  return [
    takeaway(run, schedule, h("a.button", { href: address("front.xlsx") }, t("Download workbook"))),
    report,
    h(
      "p.row.hint",
      h("a", { href: address("report.html"), target: "_blank" }, t("Open the report in a tab")),
      `· ${t("All files:")}`,
      links,
    ),
  ];
}

/** What asks the service for the plan with this number. */
export const planQuery = (number) => (number > 0 ? { number } : { prefer: "recommended" });

function takeaway({ id, settings }, schedule, workbookLink) {
  const start = h("input", { type: "date" });
  const pace = numberBox(settings.usage_per_year);
  const paceField = field(withUnit(t("Usage per year"), settings.unit), pace);
  const days = h("input", { type: "text", value: settings.working_days ?? "", placeholder: "mon-fri", size: 10 });
  const daysField = field(t("Working days (optional)"), days);
  const trouble = h("div");
  const calendar = h("button", { type: "button", onclick: attempt(trouble, () => saveWorkPlan("ics")) }, t("Download calendar"));

  // Dates need both a start and a pace.
  start.onchange = () => {
    paceField.hidden = pace.disabled = !start.value;
    pace.required = true;
    daysField.hidden = calendar.hidden = !start.value && !settings.start;
  };
  start.onchange();

  function saveWorkPlan(format) {
    const dated = start.value ? { start: start.value, usage_per_year: numberIn(pace) } : {};
    const chosen = planQuery(schedule.value);
    const query = new URLSearchParams({ ...chosen, ...dated, format });
    if (!daysField.hidden && days.value.trim()) query.set("working_days", days.value);
    return download(`work-plan-${chosen.number ?? chosen.prefer}.${format}`, "GET", `runs/${id}/work-plan?${query}`);
  }

  const link = (view, text) =>
    h("button.quiet", { type: "button", onclick: () => (location.hash = `#/runs/${id}/${view}/${schedule.value}`) }, text);

  // A problem with its own start has its own dates.
  const dating = settings.start ? [] : [field(t("Start date (optional)"), start), paceField];
  const fields = [field(t("Schedule"), schedule), ...dating, daysField];
  return h(
    "form.card.takeaway.stack.tight",
    { onsubmit: attempt(trouble, () => saveWorkPlan("xlsx")), "aria-label": t("Take away") },
    h(".row.fields", fields, h("button.primary", t("Download work plan")), calendar, workbookLink),
    h(".row", link("edit", t("Edit its visits")), settings.start && link("update", t("Update it from a new log"))),
    trouble,
  );
}

function scheduleChoices({ result, settings }) {
  const { points, highlights, recommended } = result;
  const units = [settings.currency || t("money"), timeUnit(settings), t("eco")];
  const used = [0, 1, 2].filter((objective) => !objective || points.some((point) => point[objective]));
  const figures = (point) => used.map((objective) => `${readable(point[objective])} ${units[objective]}`).join(", ");
  const bestAt = used.map((objective) => ["cheapest", "quickest", "greenest"][objective]);
  const numbers = { ...highlights, recommended: recommended?.number };
  const choices = points.map((point, index) => {
    const number = index + 1;
    const names = ["recommended", ...bestAt, "balanced"].filter((name) => numbers[name] === number);
    return [number, `${number}${names.length ? ` (${names.map((name) => PLAN_NAMES[name]).join(", ")})` : ""}: ${figures(point)}`];
  });
  const offFront = recommended?.number < 0 ? [[recommended.number, `${t("Recommended")}: ${figures(recommended.point)}`]] : [];
  return [...offFront, ...choices];
}
