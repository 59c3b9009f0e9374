// A folder of CSV files, dropped or chosen.

import { h } from "./dom.js";

const TABLE_FILE = /^[^.~].*\.(csv|tsv|txt)$/i;

/** Gives `{ name, files }`, or nothing if what was dropped is no folder. Call it before the drop's handler awaits. */
export function droppedFolder(dataTransfer) {
  const entry = dataTransfer.items[0]?.webkitGetAsEntry();
  return entry?.isDirectory ? filesIn(entry).then((files) => ({ name: entry.name, files })) : undefined;
}

/** Opens the browser's dialog, and calls `onFolder({ name, files })`. */
export function chooseFolder(onFolder) {
  const input = h("input", { type: "file" });
  input.webkitdirectory = true;
  input.onchange = () => {
    const path = (file) => file.webkitRelativePath.split("/");
    const files = [...input.files].filter((file) => path(file).length === 2 && TABLE_FILE.test(file.name));
    if (input.files[0]) onFolder({ name: path(input.files[0])[0], files });
  };
  input.click();
}

async function filesIn(folder) {
  const [reader, entries] = [folder.createReader(), []];
  // A reader gives its entries in batches, and then an empty one.
  for (let batch; (batch = await new Promise((...ends) => reader.readEntries(...ends))).length; ) entries.push(...batch);
  const tables = entries.filter((entry) => entry.isFile && TABLE_FILE.test(entry.name));
  return Promise.all(tables.map((entry) => new Promise((...ends) => entry.file(...ends))));
}
