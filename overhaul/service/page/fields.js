// Labelled controls.

import { h } from "./dom.js";
import { t } from "./language.js";

let count = 0;

export function field(label, control, hint) {
  control.id = `field-${++count}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  const help = hint && h("span.hint", { id: `${control.id}-hint` }, hint);
  return h(".field", h("label", { for: control.id }, label), control, help);
}

/** `choices` are pairs of a value and its text. */
export function select(choices, attributes = {}) {
  return h(
    "select",
    attributes,
    choices.map(([value, text]) => h("option", { value }, text)),
  );
}

export function radio(name, value, checked, label, hint) {
  return h("label.option", h("input", { type: "radio", name, value, checked }), h("span", label, h("span.hint", hint)));
}

/** A text box, since the browser's own number box can drop a decimal comma and take 0,05 for 5. */
export function numberBox(value, attributes = {}) {
  const input = h("input", { inputmode: "decimal", autocomplete: "off", value, ...attributes });
  input.addEventListener("input", () => input.setCustomValidity(objection(input)));
  return input;
}

/** The number in a `numberBox`; undefined if it is empty. */
export function numberIn(input) {
  return digits(input) ? Number(digits(input).replace(",", ".")) : undefined;
}

const digits = (input) => input.value.replace(/\s/g, "");

function objection(input) {
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits(input))) {
    const [whole, fraction] = ["", "."].map((mark) => digits(input).replace(",", mark));
    return t("Write {whole} or {fraction}: the comma could mean either.", { whole, fraction });
  }
  return Number.isFinite(numberIn(input) ?? 0) ? "" : t("Write a number, such as 2400 or 0.05.");
}
