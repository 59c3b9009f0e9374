// A place to drop or choose a file, with the settings for one that is misread.

import { h } from "./dom.js";
import { field, select } from "./fields.js";
import { chooseFolder, droppedFolder } from "./folders.js";
import { t, tn } from "./language.js";
import { unusable } from "./notices.js";

const READING = {
  encoding: [t("Text encoding"), { "utf-8": "UTF-8", cp1251: t("Cyrillic (cp1251)"), cp1252: t("Western (cp1252)") }],
  decimal: [t("Decimal mark"), { point: t("Point: 1.25"), comma: t("Comma: 1,25") }],
  dates: [t("Dates"), { "day-first": t("Day first: 31/12/2025"), "month-first": t("Month first: 12/31/2025") }],
};
const FLAGS = /--(encoding|decimal|dates)(?: (point|comma|day-first|month-first))?/g;

/** A flag of the command line, as the control that does the same here. */
function asSetting(_, name, value) {
  const [setting, choices] = READING[name];
  return value ? t("“{setting}” set to “{value}”", { setting, value: choices[value] }) : t("“{setting}” above", { setting });
}

/** A copy, because the browser refuses to send a file that has been saved again since it was chosen. */
const copyOf = (file) =>
  file.arrayBuffer().then(
    (bytes) => new File([bytes], file.name),
    () => new File([], file.name),
  );

/**
 * Calls `onFile(file, reading)` when a file arrives, and again when a setting for reading it changes.
 * With `takesFolder`, the file may be a folder or several files: `{ name, files }`.
 */
export function fileDrop({ prompt, hint, compact, takesFolder, onFile }) {
  let file;
  const title = h("strong", prompt);
  const button = h("span.button", t("Choose a file"));
  const input = h("input.unseen", { type: "file", multiple: !!takesFolder, onchange: () => takeFiles(input.files) });
  const folderButton = h("button", { type: "button", onclick: () => chooseFolder(take) }, t("Choose a folder of CSV files"));
  const zone = h(`label.drop.stack.tight${compact ? ".compact" : ""}`, title, h("span.hint", hint), button, input);
  const selects = Object.entries(READING).map(([name, [, choices]]) =>
    select([["", t("Work it out")], ...Object.entries(choices)], { name }),
  );
  const settings = h(
    "details",
    { hidden: true, onchange: deliver },
    h("summary.hint", t("Was the file misread?")),
    h(
      ".row",
      selects.map((control) => field(READING[control.name][0], control)),
    ),
  );

  function deliver() {
    onFile(file, Object.fromEntries(selects.map(({ name, value }) => [name, value])));
  }

  function takeFiles(files) {
    if (takesFolder && files.length > 1) take({ name: tn("{count} file", "{count} files", files.length), files: [...files] });
    else if (files[0]) take(files[0]);
  }

  async function take(chosen) {
    // What was true of one file must not be assumed of the next.
    if (chosen.name !== file?.name) for (const control of selects) control.value = "";
    file = chosen.files ? { ...chosen, files: await Promise.all(chosen.files.map(copyOf)) } : await copyOf(chosen);
    input.value = ""; // So that the same file, once mended, can be chosen again.
    showName(file.name);
    settings.hidden = false;
    deliver();
  }

  function showName(name) {
    zone.classList.add("compact");
    title.textContent = name;
    button.textContent = t("Choose another file");
  }

  zone.ondragover = () => zone.classList.add("over");
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = ({ dataTransfer }) => {
    zone.classList.remove("over");
    const folder = takesFolder && droppedFolder(dataTransfer);
    if (folder) folder.then(take);
    else takeFiles(dataTransfer.files);
  };

  return {
    element: h(".stack.tight", zone, takesFolder ? h(".row", folderButton) : [], settings),
    showName,
    /** The faults in the input called `name`. The settings open if one of them would settle a fault. */
    refusal(error, name) {
      for (const fault of error.faults ?? []) {
        const worded = fault.message.replace(FLAGS, asSetting);
        settings.open ||= worded !== fault.message;
        fault.message = worded;
      }
      return unusable(error, name);
    },
  };
}
