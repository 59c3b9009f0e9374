// Shows the view that the address names. A view is `async (parameters, signal) => content`; `signal` aborts on leaving.

import { h } from "./dom.js";
import { languageSwitch, t, translationNotice } from "./language.js";
import { failure, showLatest, waiting } from "./notices.js";
import { compare } from "./views/compare.js";
import { edit } from "./views/edit.js";
import { fit } from "./views/fit.js";
import { importLog } from "./views/import.js";
import { newRun } from "./views/new-run.js";
import { reference } from "./views/reference.js";
import { run } from "./views/run.js";
import { runs } from "./views/runs.js";
import { studies, study } from "./views/studies.js";
import { update } from "./views/update.js";

// The address, its view, and the link in the masthead that it belongs under.
const ROUTES = [
  [/^#\/new\/(example|repeat)\/([\w-]+)$/, newRun, "#/new"],
  [/^#\/runs(?:\/page\/(\d+))?$/, runs, "#/runs"],
  [/^#\/runs\/(\w+)$/, run, "#/runs"],
  [/^#\/runs\/(\w+)\/edit\/(-?\d+)$/, edit, "#/runs"],
  [/^#\/runs\/(\w+)\/update\/(-?\d+)$/, update, "#/runs"],
  [/^#\/compare\/([\w,]+)$/, compare, "#/runs"],
  [/^#\/fit$/, fit, "#/fit"],
  [/^#\/import$/, importLog, "#/import"],
  [/^#\/studies$/, studies, "#/studies"],
  [/^#\/studies\/(\w+)$/, study, "#/studies"],
  [/^#\/api$/, reference, "#/api"],
  [/^/, newRun, "#/new"],
];

const SECTIONS = {
  "#/new": t("New run"),
  "#/runs": t("Runs"),
  "#/import": t("Import a log"),
  "#/fit": t("Fit a failure log"),
  "#/studies": t("Studies"),
  "#/api": "API",
};
const links = Object.entries(SECTIONS).map(([href, text]) => h("a", { href }, text));
document.querySelector(".masthead").append(h("nav", { "aria-label": t("Main") }, links), languageSwitch());
document.body.append(h("footer.hint", translationNotice));

const main = document.querySelector("main");
let visit = new AbortController();

function navigate() {
  visit.abort();
  visit = new AbortController();
  const [pattern, view, section] = ROUTES.find(([candidate]) => candidate.test(location.hash));
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === section ? "page" : null;
  for (const plot of main.querySelectorAll(".js-plotly-plot")) Plotly.purge(plot);
  const content = async () => h(".stack", await view(location.hash.match(pattern).slice(1), visit.signal));
  showLatest(main, waiting(t("Loading…")), content, (error) => failure(error, t("This cannot be shown")));
}

addEventListener("hashchange", () => {
  navigate();
  main.focus();
  scrollTo(0, 0);
});

// A link to the view that is already open starts it afresh.
addEventListener("click", ({ target }) => target.closest("a")?.href === location.href && navigate());

// A file dropped beside its place would otherwise replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

navigate();
