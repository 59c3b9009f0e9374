// A run under way: what it is doing, and its front so far.

import { call } from "../api.js";
import { ask } from "../dialog.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { attempt } from "../notices.js";
import { frontPlots } from "../plots.js";

export function progressCard({ id, settings }, trouble) {
  const [stage, detail] = [h("h2.waiting", { role: "status" }), h("p.muted")];
  const bar = h("progress", { "aria-label": t("Progress") });
  const plots = frontPlots(settings);
  const front = h(
    ".stack.tight",
    plots.element,
    h("p.hint", t("Each dot is a schedule. Lower and further left is better.")),
  );
  const stop = h(
    "button.primary",
    { onclick: attempt(trouble, () => call("POST", `runs/${id}/stop`)) },
    t("Stop and keep the result"),
  );

  async function cancel() {
    const question = { title: t("Cancel this run?"), text: t("What it has found will be lost."), confirm: t("Cancel the run") };
    if (await ask(question)) await call("POST", `runs/${id}/cancel`);
  }

  function show(run) {
    const points = run.progress?.points ?? [];
    const [title, text] = describe(run);
    if (stage.textContent !== title) stage.textContent = title;
    detail.textContent = text;
    if (run.progress?.fraction) bar.value = run.progress.fraction;
    else bar.removeAttribute("value");
    stop.disabled = run.stopping || (front.hidden && !points.length);
    if (points.length) {
      front.hidden = false;
      plots.show([points]);
    }
  }

  front.hidden = true;
  const buttons = h(".row", stop, h("button.danger", { onclick: attempt(trouble, cancel) }, t("Cancel")));
  return {
    element: h("section.card.stack", h(".row.apart", h(".stack.tight", stage, detail), buttons), bar, front),
    show,
  };
}

function describe({ status, stopping, progress }) {
  if (status === "queued") return [t("Waiting for its turn"), t("Other runs are ahead. You may close this page meanwhile.")];
  if (stopping) return [t("Stopping"), t("Writing the workbook and the report for the schedules found so far.")];
  if (!progress) return [t("Starting"), t("You may close this page: the run goes on without it.")];
  const spent = t("Generation {number} · {seconds} s", { number: progress.generation, seconds: Math.round(progress.seconds) });
  return {
    compiling: [t("Preparing the search"), t("The first run after installing compiles it, which takes about half a minute.")],
    searching: [t("Searching"), progress.points.length ? spent : `${spent} · ${t("no schedule keeps the limits yet")}`],
    proving: [t("Proving"), t("Working out how near the best possible these schedules are.")],
  }[progress.phase];
}
