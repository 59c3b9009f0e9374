// What can be done to any run, from the list or from its own view.

import { call } from "../api.js";
import { ask } from "../dialog.js";
import { h } from "../dom.js";
import { attempt } from "../notices.js";

export function runActions(run, trouble, { onRenamed, onDeleted }) {
  async function rename() {
    const name = await ask({ title: "Rename this run", label: "Name", value: run.name, confirm: "Rename" });
    if (name) await onRenamed(await call("PATCH", `runs/${run.id}`, { name }));
  }

  async function remove() {
    const text = `“${run.name}” and its files will be gone for good.`;
    if (!(await ask({ title: "Delete this run?", text, confirm: "Delete" }))) return;
    await call("DELETE", `runs/${run.id}`);
    await onDeleted();
  }

  return h(
    ".row",
    { role: "group", "aria-label": run.name },
    h("button.quiet", { onclick: attempt(trouble, rename) }, "Rename"),
    h("a.button.quiet", { href: `#/new/repeat/${run.id}` }, "Repeat"),
    h("button.quiet", { onclick: attempt(trouble, remove) }, "Delete"),
  );
}
