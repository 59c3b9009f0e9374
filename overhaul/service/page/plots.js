// Plots. Plotly is large, so it is fetched when the first one is drawn.

import { h } from "./dom.js";
import { plotLocale, t } from "./language.js";
import { objectiveTitles } from "./wording.js";

const CONFIG = { responsive: true, displaylogo: false, modeBarButtons: [["toImage", "resetScale2d"]] };
const FONT = getComputedStyle(document.body).fontFamily;
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];
export const COLOURS = ["#1f66a8", "#e8a020", "#c2402a", "#12876a", "#8e5aa8", "#79b2de"];

let library;

async function draw(element, data, layout) {
  library ??= new Promise((onload, onerror) => {
    document.head.append(h("script", { src: "page/plotly.min.js", onload, onerror }));
  });
  await library.catch(() => (library = null));
  await new Promise(requestAnimationFrame); // By then the element is on the page, and has a width.
  if (library && element.isConnected) await Plotly.react(element, data, layout, { ...CONFIG, ...plotLocale });
}

/** A figure that the service made. */
export function figure({ caption, data, layout }) {
  const plot = h(".plot", { role: "img", "aria-label": caption });
  draw(plot, data, layout);
  return h("figure.figure", h("figcaption", caption), plot);
}

/** Fronts in pairs of objectives. `show` takes a list of fronts, each a list of [money, time, eco]. */
export function frontPlots(settings) {
  const titles = objectiveTitles(settings);
  const plots = PAIRS.map(([x, y]) =>
    h(".plot", { role: "img", "aria-label": t("{up} against {across}", { up: titles[y], across: titles[x] }) }),
  );
  const axis = (index) => ({
    title: { text: plain(titles[index]), standoff: 8 },
    automargin: true,
    zeroline: false,
    gridcolor: "#e6eaee",
    nticks: 5,
    rangemode: "nonnegative",
    tickformat: ",~r",
  });
  const show = (fronts) =>
    PAIRS.forEach(([x, y], panel) => {
      const traces = fronts.map((points, index) => ({
        x: points.map((point) => point[x]),
        y: points.map((point) => point[y]),
        mode: "markers",
        marker: { size: 7, opacity: 0.8, color: COLOURS[index] },
        hoverinfo: "x+y",
      }));
      const margin = { l: 50, r: 12, t: 24, b: 40 };
      draw(plots[panel], traces, { xaxis: axis(x), yaxis: axis(y), margin, showlegend: false, font: { family: FONT } });
    });
  return { element: h(".grid.pairs", plots), show };
}

/** Plotly would act on the tags and fields in a user's text. */
const plain = (text) => text.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
