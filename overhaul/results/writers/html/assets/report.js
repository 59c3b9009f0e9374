const choice = document.getElementById("choice");
const shortcuts = document.querySelectorAll("button[data-number]");
const bytes = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** Undoes `packed` in report/packing.py. */
function unpack(base64) {
  const stream = new Blob([bytes(base64)]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

/** Spells out the shorthand that `Chart` in figures/chart.py describes. */
function traceValues({ scopes, rows, ...values }, names) {
  if (scopes !== undefined) {
    const [bits, visits] = [bytes(scopes), values.x];
    [values.x, rows] = [[], []];
    for (let cell = 0; cell < visits.length * names.length; cell++) {
      if ((bits[cell >> 3] >> (cell & 7)) & 1) {
        values.x.push(visits[Math.floor(cell / names.length)]);
        rows.push(cell % names.length);
      }
    }
  }
  return rows ? { ...values, y: rows, hovertext: rows.map((row) => names[row]) } : values;
}

async function show({ names, views }) {
  const number = Number(choice.value);
  const { charts, details } = views[number];
  for (const [id, html] of Object.entries(details)) document.getElementById(id).innerHTML = html; // Escaped by Jinja.
  fitTables();
  for (const button of shortcuts) button.setAttribute("aria-pressed", button.dataset.number === choice.value);
  // Today's practice is numbered 0 here, but is no schedule of the front.
  if (parent !== window) parent.postMessage({ type: "overhaul:schedule", number: number || null }, "*");
  const drawings = Object.entries(charts).map(([id, series]) => draw(id, series.map((v) => traceValues(v, names))));
  await Promise.all(drawings);
  document.body.dataset.shown = number;
}

function choose(number) {
  const offered = [...choice.options].some((option) => option.value === String(number));
  if (!offered || choice.value === String(number)) return;
  choice.value = number;
  choice.dispatchEvent(new Event("change"));
}

/** While the pointer is on a primary failure, shows only its own lines clearly. */
function pickOutLines(plot) {
  const dim = (row) => {
    const opacity = plot.data.map((trace) => (row === undefined || (trace.meta ?? row) === row ? 1 : 0.12));
    Plotly.restyle(plot, { opacity });
  };
  plot.on("plotly_hover", ({ points }) => dim(points[0].customdata));
  plot.on("plotly_unhover", () => dim(undefined));
}

/** Paper cannot be clicked open. */
function openInputsForPrinting() {
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("details:not([open])")];
    for (const details of closed) details.open = true;
    fitTables();
  });
  addEventListener("afterprint", () => {
    for (const details of closed) details.open = false;
  });
}

/** Shrinks the page to sign, if it is too long for one sheet of A4 or Letter at the width that page.css prints. */
function fitDecisionOnOneSheet() {
  const [decision, width, height] = [document.getElementById("decision"), 1000, 1320];
  decision.style.width = `${width}px`;
  decision.style.setProperty("--fit", Math.min(1, height / decision.offsetHeight));
  decision.style.width = "";
}

async function start() {
  const followLink = () => choose(location.hash.replace("#schedule-", ""));
  followLink();
  addEventListener("hashchange", followLink);
  openInputsForPrinting();
  fitDecisionOnOneSheet();

  const content = await unpack(document.getElementById("packed").textContent);
  choice.addEventListener("change", () => show(content));
  for (const button of shortcuts) button.addEventListener("click", () => choose(button.dataset.number));
  for (const button of document.querySelectorAll("button[data-step]")) {
    button.addEventListener("click", () => choose(choice.options[choice.selectedIndex + Number(button.dataset.step)]?.value));
  }
  await show(content);
  document.getElementById("front")?.on("plotly_click", ({ points }) => choose(points[0].customdata));
  await draw("cost-curve");
  if (document.getElementById("convergence")) await draw("convergence");
  if (document.getElementById("cascade")) pickOutLines(await draw("cascade"));
}

start();
