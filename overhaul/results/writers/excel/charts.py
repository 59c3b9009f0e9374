"""Native charts of the front, a pair of objectives in each."""

import math
from collections.abc import Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple

from xlsxwriter.chart import Chart

from overhaul.optimizer.outcome import Triple
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schema import Problem
from overhaul.results.labels import PLAN_NAMES, column_name, figure_name, heading, stated
from overhaul.results.summary import CURRENT
from overhaul.results.writers.figures.style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from overhaul.tables.workbook_writer import Book, number_format
from overhaul.translation import tr, tr_in, translatable

FREE = translatable("Free front")
_MARKERS = {  # In the colours of the report.
    FREE: ("circle", 4, "#c3cad2"),
    PLAN_NAMES["recommended"]: ("diamond", 12, INK),
    PLAN_NAMES["cheapest"]: ("square", 9, BLUE),
    PLAN_NAMES["quickest"]: ("triangle", 10, PURPLE),
    PLAN_NAMES["greenest"]: ("circle", 9, GREEN),
    PLAN_NAMES["balanced"]: ("diamond", 11, ORANGE),
    CURRENT: ("square", 9, RED),
}


class Series(NamedTuple):
    """Points, and the cell from which they stand on a sheet: a row each, the objectives in use side by side."""

    name: str
    points: Sequence[Triple]
    sheet: str
    row: int
    column: int

    def cells(self, place: int) -> list[str | int]:
        column = self.column + place
        return [self.sheet, self.row, column, self.row + len(self.points) - 1, column]


def front_name() -> str:
    return tr_in("sheet", "Front")


def front_charts(book: Book, problem: Problem, series: Sequence[Series], most: int | None = None) -> list[Chart]:
    """An objective that is 0 throughout gets no chart."""
    settings, used = problem.settings, stated(problem, OBJECTIVES)
    values = list(zip(*(point for one in series for point in one.points), strict=True))
    # Excel draws the last series on top and LibreOffice the first, so the single points are given at both ends.
    charts, repeated = [], [one for one in series if one.name not in (tr(FREE), front_name())]
    markers = {tr(name): marker for name, marker in _MARKERS.items()} | {front_name(): ("circle", 5, SKY)}
    for x, y in islice(combinations([index for index, column in enumerate(values) if any(column)], 2), most):
        across, up = used.index(OBJECTIVES[x]), used.index(OBJECTIVES[y])
        chart = book.native.add_chart({"type": "scatter"})
        for one in (*repeated, *series):
            shape, size, colour = markers[one.name]
            marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}
            cells = {"categories": one.cells(across), "values": one.cells(up)}
            chart.add_series({"name": one.name, "marker": marker} | cells)
        name = tr("{up} against {across}", up=column_name(OBJECTIVES[y]), across=figure_name(OBJECTIVES[x]))
        chart.set_title({"name": name, "name_font": {"size": 12, "color": INK}})
        chart.set_x_axis(_axis(heading(settings, OBJECTIVES[x]), values[x]))
        chart.set_y_axis(_axis(heading(settings, OBJECTIVES[y]), values[y]))
        chart.set_legend({"position": "bottom", "font": {"size": 9}, "delete_series": list(range(len(repeated)))})
        chart.set_chartarea({"border": {"color": FAINT}})
        chart.show_hidden_data()  # Filtering the table must not take points away.
        charts.append(chart)
    return charts


def _axis(name: str, values: Sequence[float]) -> dict[str, Any]:
    """Excel would start at 0, and crowd the front into a corner."""
    low, high = min(values), max(values)
    spread = max(high - low, high / 1000)
    power = 10.0 ** math.floor(math.log10(spread / 5))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= spread / 5)
    return {
        "name": name,
        "name_font": {"size": 10, "bold": False, "color": INK},
        "num_font": {"size": 9, "color": INK},
        "num_format": number_format(step),
        "min": max(0, math.floor(low / step - 0.1) * step),
        "max": math.ceil(high / step + 0.1) * step,
        "major_unit": step,
        "line": {"color": GREY},
        "major_gridlines": {"visible": True, "line": {"color": FAINT}},
    }
