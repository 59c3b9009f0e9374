import { h } from "./dom.js";
import { t } from "./language.js";

/** Ask for a confirmation or, with `label`, for a line of text. Resolves to null if the user backs out. */
export function ask({ title, text, confirm, label, value, secret = false }) {
  const input = label && h("input", { id: "asked", type: secret && "password", value, required: true, maxlength: 200 });
  const cancel =
    !secret && h("button", { type: "button", onclick: () => dialog.close(), autofocus: !label }, t("Keep it"));
  const dialog = h(
    "dialog",
    { "aria-label": title },
    h(
      "form.stack",
      { method: "dialog" },
      h("h2", title),
      text && h("p", text),
      input && h(".field", h("label", { for: "asked" }, label), input),
      h(".row", h("button.primary", { value: "confirmed" }, confirm), cancel),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  input?.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue ? (input?.value ?? true) : null);
    };
  });
}
