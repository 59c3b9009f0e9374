// One run, from the queue to its end.

import { get, poll } from "../api.js";
import { fill, h, heading } from "../dom.js";
import { t } from "../language.js";
import { failure, lostTouch, warnings } from "../notices.js";
import { badge, conditions, isUnfinished, moment } from "../wording.js";
import { runActions } from "./run-actions.js";
import { progressCard } from "./run-progress.js";
import { resultParts } from "./run-result.js";

export async function run([id], signal) {
  const [head, trouble, connection, body] = [h(".row.apart"), h("div"), h("div"), h(".stack")];
  const first = await get(`runs/${id}`);
  const progress = progressCard(first, trouble);
  const underWay = [progress.element, h("p.hint", first.note)];
  let status;

  function showHead(latest) {
    const actions = runActions(latest, trouble, { onRenamed: showHead, onDeleted: () => (location.hash = "#/runs") });
    fill(head, heading(latest.name, [badge(latest), ` ${conditions(latest)} · ${moment(latest.created)}`]), actions);
  }

  function show(latest) {
    if (latest.status !== status) {
      status = latest.status;
      showHead(latest);
      fill(body, warnings(latest.warnings), isUnfinished(latest) ? underWay : ending(latest, signal));
    }
    if (isUnfinished(latest)) progress.show(latest);
    return isUnfinished(latest);
  }

  if (show(first)) {
    poll(`runs/${id}`, 500, signal, show, lostTouch(connection)).catch((error) => fill(body, failure(error)));
  }
  return [head, trouble, connection, body];
}

function ending(ended, signal) {
  if (ended.status === "done") return resultParts(ended, signal);
  const again = h(".row", h("a.button.primary", { href: `#/new/repeat/${ended.id}` }, t("Adjust and launch again")));
  if (ended.status === "cancelled") return [h("p.card", t("This run was cancelled, so it has no result.")), again];
  return [failure({ message: ended.error }, t("This run gave no result")), again];
}
