"use strict";

/** A table that is wider than the page becomes a list, with each value under its column's name. */
function fitTables() {
  for (const table of document.querySelectorAll("table")) {
    table.classList.remove("stacked");
    if (table.offsetWidth <= table.parentElement.clientWidth + 1) continue;
    const names = [...table.tHead.rows[0].cells].map((cell) => cell.textContent);
    for (const cell of table.querySelectorAll("td")) cell.dataset.label = names[cell.cellIndex];
    table.classList.add("stacked");
  }
}

/** A figure that cannot be drawn as narrow as the page is scaled down whole. */
function fitFigures() {
  for (const plot of document.querySelectorAll(".plot")) {
    const scale = Math.min(1, plot.parentElement.clientWidth / plot.offsetWidth);
    plot.style.setProperty("--scale", scale);
    plot.parentElement.style.setProperty("--height", `${plot.offsetHeight * scale}px`);
  }
}

for (const event of ["resize", "toggle"]) addEventListener(event, fitTables, { capture: true });
addEventListener("resize", fitFigures);
fitTables();
