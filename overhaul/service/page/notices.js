// Waiting, warnings and errors.

import { fill, h, scrolling, table } from "./dom.js";
import { t, tn } from "./language.js";

const PLACES = { table: t("Sheet"), row: t("Row"), cell: t("Cell"), field: t("Field") };

const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function waiting(text) {
  return h("p.waiting.muted", { role: "status" }, text);
}

export function warnings(messages) {
  const items = messages.map((message) => h("li", message));
  return items.length > 0 && h(".notice.warning.stack.tight", h("h3", t("Worth checking")), h("ul", items));
}

/** Every fault of a refusal, each with its place. */
export function failure(error, title = t("That did not work")) {
  const faults = error.faults ?? [{ message: error.message }];
  const places = Object.keys(PLACES).filter((place) => faults.some((fault) => fault[place]));
  const columns = [...places.map((place) => PLACES[place]), t("What is wrong")];
  const rows = faults.map((fault) => [...places.map((place) => fault[place]), capitalised(fault.message)]);
  const body = places.length ? scrolling(table({ title, columns, rows })) : rows.map((row) => h("p", row));
  return h(".notice.error.stack.tight", { role: "alert" }, h("h2", title), body);
}

export function unusable(error, name) {
  if (error.status !== 422) return failure(error);
  return h(
    ".stack",
    failure(error, tn("{count} thing to mend in {name}", "{count} things to mend in {name}", error.faults.length, { name })),
    warnings(error.warnings),
  );
}

/** A handler that runs `action` once at a time, and shows in `place` why it failed. */
export function attempt(place, action) {
  return async (event) => {
    event.preventDefault();
    const button = event.submitter ?? event.currentTarget;
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    fill(place);
    try {
      await action();
    } catch (error) {
      fill(place, failure(error)).scrollIntoView({ block: "nearest" });
    } finally {
      button.ariaBusy = null;
    }
  };
}

/** Fill `place` with what `work` makes, unless later work has been started for it meanwhile. */
export async function showLatest(place, placeholder, work, onError = failure) {
  fill(place, placeholder);
  const content = await work().catch((error) => onError(error));
  if (placeholder.parentNode === place) fill(place, content);
}

/** For `poll`: says in `place` that the service is away, for as long as it is. */
export function lostTouch(place) {
  const notice = h(
    ".notice.warning",
    waiting(t("The service is not answering. Runs are safe, and go on when it is back.")),
  );
  return (error) => notice.isConnected !== Boolean(error) && fill(place, error && notice);
}
