// An answer as the service displays it: sentences, warnings, figures and tables.

import { call, download } from "./api.js";
import { h, scrolling, table } from "./dom.js";
import { t } from "./language.js";
import { attempt, warnings } from "./notices.js";
import { figure } from "./plots.js";

export function answerParts(answer) {
  return [
    h(
      ".notice.stack.tight",
      answer.sentences.map((sentence) => h("p", sentence)),
    ),
    warnings(answer.warnings),
    answer.figures.map(figure),
    answer.tables.map((shown) => h(".stack.tight", h("h3", shown.title), scrolling(table(shown)), leftOut(shown))),
  ];
}

/** The answer with `reword` applied to its sentences and warnings. */
export function reworded(answer, reword) {
  return { ...answer, sentences: answer.sentences.map(reword), warnings: answer.warnings.map(reword) };
}

/** Ask the question at `path`, and offer its answer as files called `stem` too. */
export async function answerCard(path, body, stem, reword = String) {
  const answer = reworded(await call("POST", `${path}?format=display`, body), reword);
  const trouble = h("div");
  const button = (format, label) => {
    const save = () => download(`${stem}.${format}`, "POST", `${path}?format=${format}`, body);
    return h("button", { onclick: attempt(trouble, save) }, label);
  };
  const downloads = h(".row", button("xlsx", t("Download workbook")), button("html", t("Download page")));
  return h("section.card.stack", h(".row.apart", h("h2", answer.title), downloads), trouble, answerParts(answer));
}

function leftOut({ rows, total }) {
  return total > rows.length && h("p.hint", t("The first {count} rows of {total}.", { count: rows.length, total }));
}
