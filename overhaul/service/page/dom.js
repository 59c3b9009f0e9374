// Building elements. Text only ever becomes text nodes, so nothing that a user wrote can act as markup.

/** `h("a.button.primary", {href, onclick}, "Text", otherElement)`. Empty attributes and children are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, rest);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export function heading(title, introduction) {
  document.title = `${title} · Overhaul`;
  return h(".stack.tight", h("h1", title), introduction && h("p.muted", introduction));
}

/** `numeric` says which columns to set to the right. */
export function table({ title, columns, rows, numeric = [] }) {
  const cell = (tag) => (content, index) => h(numeric[index] ? `${tag}.number` : tag, content);
  const body = rows.map((row) => h("tr", row.map(cell("td"))));
  return h("table", { "aria-label": title }, h("thead", h("tr", columns.map(cell("th")))), h("tbody", body));
}

export function scrolling(content) {
  return h(".scroll", { tabindex: 0 }, content);
}
