// The stand-alone studies: the list, and one of them.

import { answerCard } from "../answer.js";
import { formData, get } from "../api.js";
import { h, heading } from "../dom.js";
import { field } from "../fields.js";
import { fileDrop } from "../file-drop.js";
import { language, t } from "../language.js";
import { showLatest, waiting } from "../notices.js";

export async function studies() {
  const tile = ({ name, question }) => h("a.tile", { href: `#/studies/${name}` }, h("strong", name), question);
  return [
    heading(t("Studies"), t("The questions around a maintenance plan. Each opens with a worked example to edit.")),
    language !== "en" && h("p.hint", t("The studies are in English.")),
    h(".grid", (await get("studies")).map(tile)),
  ];
}

export async function study([name]) {
  const found = (await get("studies")).find((candidate) => candidate.name === name);
  if (!found) throw new Error(t("there is no study called “{name}”.", { name }));

  const place = h("div");
  const example = found.example.replace(/^#.*\n/, ""); // The first line is for the command line.
  const text = h("textarea", { rows: Math.min(example.split("\n").length, 18), spellcheck: "false" }, example);
  const drop = fileDrop({
    prompt: t("Or drop a file of figures here"),
    compact: true,
    onFile: (file, reading) => work(file.name, { study: file, ...reading }),
  });

  async function work(source, fields) {
    const answer = () => answerCard(`studies/${name}`, formData(fields), name);
    await showLatest(place, waiting(t("Working it out…")), answer, (error) => drop.refusal(error, source));
    place.scrollIntoView({ behavior: "smooth" });
  }

  function submit(event) {
    event.preventDefault();
    work(t("the figures"), { study: new File([text.value], `${name}.yaml`) });
  }

  const form = h(
    "form.card.stack",
    { onsubmit: submit },
    field(t("Your figures"), text, t("Replace the example's values with your own. What follows a # is a comment.")),
    h(
      ".row.apart",
      h("button.primary", t("Work it out")),
      h("a", { href: `api/examples/${name}?format=xlsx` }, t("Download the example as a workbook")),
    ),
  );
  return [heading(found.question), form, drop.element, place];
}
