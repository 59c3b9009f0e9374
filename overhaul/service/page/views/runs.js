// The list of runs.

import { get, poll } from "../api.js";
import { fill, h, heading, table } from "../dom.js";
import { t } from "../language.js";
import { failure, lostTouch } from "../notices.js";
import { COLOURS } from "../plots.js";
import { badge, conditions, moment } from "../wording.js";
import { runActions } from "./run-actions.js";

const PAGE = 25;

export async function runs([pageNumber = 1], signal) {
  const page = Math.max(1, Number(pageNumber));
  const path = `runs?limit=${PAGE}&offset=${(page - 1) * PAGE}`;
  const [trouble, connection, list] = [h("div"), h("div"), h(".stack")];
  const ticked = new Set();
  const compare = h(
    "button",
    { onclick: () => (location.hash = `#/compare/${[...ticked]}`), disabled: true },
    t("Compare"),
  );
  const refresh = async () => show(await get(path));
  let shown;

  function tick(id, checked) {
    ticked[checked ? "add" : "delete"](id);
    compare.disabled = ticked.size < 2 || ticked.size > COLOURS.length;
  }

  function forget(id) {
    tick(id, false);
    return refresh();
  }

  function row(run) {
    const box = h("input", {
      type: "checkbox",
      "aria-label": t("Compare {name}", { name: run.name }),
      checked: ticked.has(run.id),
      disabled: run.status !== "done",
      onchange: () => tick(run.id, box.checked),
    });
    return [
      box,
      [h("a.name", { href: `#/runs/${run.id}` }, run.name), h("p.hint", conditions(run))],
      badge(run),
      moment(run.created),
      runActions(run, trouble, { onRenamed: refresh, onDeleted: () => forget(run.id) }),
    ];
  }

  function show(reply) {
    if (shown !== JSON.stringify(reply)) {
      shown = JSON.stringify(reply);
      const columns = [h("span.unseen", t("Compare")), t("Run"), t("Status"), t("Launched"), h("span.unseen", t("Actions"))];
      const rows = h(".card.list", table({ title: t("Runs"), columns, rows: reply.runs.map(row) }));
      keepingFocus(list, () => fill(list, reply.total ? [rows, pager(page, reply.total)] : nothingYet()));
      comparing.hidden = reply.total < 2;
    }
    return true;
  }

  const comparing = h(".row", h("span.hint", t("Tick 2 to {most} finished runs", { most: COLOURS.length })), compare);
  await refresh();
  poll(path, 2000, signal, show, lostTouch(connection)).catch((error) => fill(list, failure(error)));
  return [h(".row.apart", heading(t("Runs")), comparing), trouble, connection, list];
}

/** Someone at the keyboard keeps their place when the list is drawn again. */
function keepingFocus(list, redraw) {
  const controls = () => [...list.querySelectorAll("a, button, input")];
  const place = (control) => `${control.closest("tr")?.querySelector("a").hash} ${control.textContent}`;
  const focused = controls().includes(document.activeElement) && place(document.activeElement);
  redraw();
  controls()
    .find((control) => place(control) === focused)
    ?.focus();
}

function pager(page, total) {
  const pages = Math.ceil(total / PAGE);
  const link = (to, text) => h("a.button", { href: `#/runs/page/${to}` }, text);
  const place = h("span.hint", t("Page {page} of {pages}", { page, pages }));
  return (
    (pages > 1 || page > 1) &&
    h(".row", page > 1 && link(page - 1, t("Newer")), place, page < pages && link(page + 1, t("Older")))
  );
}

function nothingYet() {
  return h(
    ".card.stack.empty",
    h("h2", t("No runs yet")),
    h("p.muted", t("Every run that you launch is kept here, with its report and its files.")),
    h("a.button.primary", { href: "#/new" }, t("Start a run")),
  );
}
