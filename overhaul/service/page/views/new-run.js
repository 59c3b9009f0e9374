// From a file, an example or an earlier run to a launch.

import { answerParts } from "../answer.js";
import { address, call, formData, get } from "../api.js";
import { fill, h, heading } from "../dom.js";
import { fileDrop } from "../file-drop.js";
import { t } from "../language.js";
import { showLatest, unusable, waiting } from "../notices.js";
import { launchForm } from "./launch-form.js";

const ABOUT_CSV = /^[^,]+\.(csv|tsv|txt)[,:]/i;

export async function newRun([origin, key]) {
  const place = h("div");
  const drop = fileDrop({
    prompt: t("Drop your workbook here"),
    hint: t("Excel or OpenDocument; also a folder of CSV files, JSON, YAML or TOML"),
    takesFolder: true,
    onFile: (file, reading) => open(file.name, formData({ problem: file, ...reading })),
  });

  function open(name, body, earlier) {
    const refused = (error) => drop.refusal(error, name);
    showLatest(place, waiting(t("Reading {name}…", { name })), async () => review(await check(body), name, earlier), refused);
  }

  if (origin === "example") {
    drop.showName(t("Example: {name}", { name: key }));
    open(key, { problem: await get(`examples/${key}`) });
  } else if (origin === "repeat") {
    const [earlier, problem] = await Promise.all([get(`runs/${key}`), get(`runs/${key}/problem`)]);
    drop.showName(t("The problem of “{name}”", { name: earlier.name }));
    open(earlier.name, { problem }, earlier);
  } else {
    fill(place, starters(await get("examples")));
  }
  const introduction = t("Describe the equipment, and get the schedules that best trade money, time and eco impact.");
  return [heading(t("Plan maintenance"), introduction), drop.element, place];
}

export const check = (body) => call("POST", "check?format=display", body);

/** What was understood, beside the form. It is read again when the form changes the problem. */
export function review(answer, fileName, earlier) {
  const understood = h(".stack", answerParts(answer));
  const aboutFile = answer.warnings.filter((warning) => warning.startsWith(`${fileName},`) || ABOUT_CSV.test(warning));
  const form = launchForm({
    problem: answer.values.problem,
    name: earlier?.name ?? (answer.values.problem.name || fileName),
    options: earlier?.options ?? {},
    onProblem(problem) {
      async function reread() {
        const latest = await check({ problem });
        return answerParts({ ...latest, warnings: [...aboutFile, ...latest.warnings] });
      }
      // On a tablet the form is below, and Launch must not move from under the finger that has just left a box.
      understood.style.minHeight = `${understood.offsetHeight}px`;
      showLatest(understood, waiting(t("Checking…")), reread, (error) => unusable(error, t("the settings")));
    },
  });
  return h(".split", h("section.card.stack", h("h2", t("What was understood")), understood), form);
}

function starters(examples) {
  const example = ({ name, about }) =>
    h(
      "div",
      h(
        ".row.apart",
        h("a", { href: `#/new/example/${name}` }, h("strong", name)),
        h(
          "a.hint",
          { href: address(`examples/${name}?format=xlsx`), "aria-label": t("Download {name}", { name }) },
          t("Download"),
        ),
      ),
      h("p.hint", about),
    );
  return h(
    ".grid",
    h(
      "section.card.stack",
      h("h2", t("No workbook yet?")),
      h("p", t("The template has help on every column. Start with a horizon, and each element's failure law and costs.")),
      h("p", h("a", { href: "#/import" }, t("If you have a log of jobs, make the workbook from it."))),
      h(".row", h("a.button", { href: address("template") }, t("Download the template"))),
    ),
    h("section.card.stack", h("h2", t("Or start from an example")), h(".stack.tight", examples.map(example))),
  );
}
