// What can be done to any run, from the list or from its own view.

import { call } from "../api.js";
import { ask } from "../dialog.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { attempt } from "../notices.js";

export function runActions(run, trouble, { onRenamed, onDeleted }) {
  async function rename() {
    const name = await ask({ title: t("Rename this run"), label: t("Name"), value: run.name, confirm: t("Rename") });
    if (name) await onRenamed(await call("PATCH", `runs/${run.id}`, { name }));
  }

  async function remove() {
    const text = t("“{name}” and its files will be gone for good.", { name: run.name });
    if (!(await ask({ title: t("Delete this run?"), text, confirm: t("Delete") }))) return;
    await call("DELETE", `runs/${run.id}`);
    await onDeleted();
  }

  return h(
    ".row",
    { role: "group", "aria-label": run.name },
    h("button.quiet", { onclick: attempt(trouble, rename) }, t("Rename")),
    h("a.button.quiet", { href: `#/new/repeat/${run.id}` }, t("Repeat")),
    h("button.quiet", { onclick: attempt(trouble, remove) }, t("Delete")),
  );
}
