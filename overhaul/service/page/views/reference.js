// The API's OpenAPI description, laid out here because the usual viewers load from the internet.

import { h, heading, table } from "../dom.js";

export async function reference() {
  const { info, paths, components } = await (await fetch("openapi.json")).json();
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => route(`${method.toUpperCase()} ${path}`, operation)),
  );
  const shapes = Object.entries(components.schemas).map(([name, schema]) => shape(name, schema));
  return [
    heading("The API", [
      prose(info.description),
      " For tools: ",
      h("a", { href: "openapi.json" }, "openapi.json"),
      ".",
    ]),
    h("section.card.stack", h("h2", "Routes"), routes),
    h("section.card.stack", h("h2", "Objects"), shapes),
  ];
}

function route(title, { summary, description, parameters = [], requestBody, responses }) {
  const bodies = (content = {}) => Object.entries(content).map(([type, { schema }]) => `${typeName(schema)} (${type})`);
  const rows = [
    ...parameters.map(({ name, in: place, schema }) => [`${name}, in the ${place}`, typeName(schema), about(schema)]),
    ...bodies(requestBody?.content).map((body) => ["Body", body, ""]),
    ...Object.entries(responses).map(([status, reply]) => [
      `Reply ${status}`,
      bodies(reply.content).join(", ") || "empty",
      about(reply),
    ]),
  ];
  return entry([h("code", title), summary], description, { title, columns: ["Part", "Type", "Means"], rows });
}

function shape(name, { description, properties = {}, required = [] }) {
  const rows = Object.entries(properties).map(([key, schema]) => [
    h("code", key),
    typeName(schema),
    required.includes(key) ? "required" : JSON.stringify(schema.default),
    about(schema),
  ]);
  return entry(h("code", name), description, { title: name, columns: ["Key", "Type", "Default", "Means"], rows });
}

function entry(summary, description, parts) {
  return h("details.route", h("summary", summary), h(".stack.tight", h("p", prose(description)), table(parts)));
}

function about({ description, examples = [] }) {
  return [prose(description), examples.map((example) => h("p.hint", `For example: ${JSON.stringify(example)}`))];
}

function typeName(schema = {}) {
  if (schema.$ref) return schema.$ref.split("/").pop();
  if (schema.anyOf) return schema.anyOf.map(typeName).join(" or ");
  if (schema.enum || "const" in schema)
    return (schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(" or ");
  if (schema.items) return `list of ${typeName(schema.items)}`;
  return schema.type ?? "any";
}

/** Text with `code` in backticks. */
function prose(text = "") {
  return text.split("`").map((part, index) => (index % 2 ? h("code", part) : part));
}
