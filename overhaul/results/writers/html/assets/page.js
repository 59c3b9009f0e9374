"use strict";

const embedded = (id) => JSON.parse(document.getElementById(id).textContent);

// The buttons are listed so that none of plotly's own, which may link to its site, comes in.
const CONFIG = { responsive: true, displaylogo: false, modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]] };

/** Draw the figure embedded for `id`. `series` holds further values for its last traces. */
function draw(id, series = []) {
  const { data, layout } = embedded(`${id}-spec`);
  const plot = document.getElementById(id);
  plot.style.height = `${layout.height ?? 420}px`;
  fitFigures();
  const traces = data.map((trace, index) => ({ ...trace, ...series[index - data.length + series.length] }));
  const ours = { template: embedded("theme"), title: undefined, width: undefined, height: undefined, uirevision: id };
  return Plotly.react(plot, traces, { ...layout, ...ours }, { ...CONFIG, ...embedded("locale") });
}
