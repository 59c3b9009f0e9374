"""The charts of a fleet's plan: its units by date, and the load on the depot against its limits."""

import math
from collections.abc import Callable, Sequence
from datetime import date, timedelta

import numpy as np
from numpy.typing import ArrayLike

from overhaul.problems.fleet import Depot, Fleet, Load
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.labels import heading
from overhaul.results.plan import Plan
from overhaul.results.writers.figures import style
from overhaul.results.writers.figures.chart import Chart
from overhaul.results.writers.figures.schedule import MOST_ROWS, names_axis, names_width, row_height
from overhaul.results.writers.figures.style import BLUE, NUMBER, RED, Spec
from overhaul.tables.numbers import readable
from overhaul.translation import tr

_DAY = 86_400_000  # Plotly measures along a date axis in milliseconds.
_MOST_TOLD = 5_000  # Visits whose hover names their repairs. More would make the page slow to open.
Spans = Sequence[tuple[date, date]]  # The first and the last day of each.


def fleet_charts(fleet: Fleet) -> dict[str, Chart]:
    """Their values come from a `FleetWorkPlan`."""
    depot, left = fleet.depot, names_width(list(fleet.position))
    steps = [depot.days_of(slice(step, step + 1)) for step in range(depot.steps)]
    months = [depot.days_of_month(month) for month in range(len(depot.months))]
    years = [depot.days_of_year(year) for year in range(len(depot.years))]
    bays = np.where(depot.has_bay_limit, depot.bays, np.inf)
    least = np.where(depot.min_in_service > 0, depot.min_in_service, np.inf)
    money = heading(fleet.settings, "money")
    charts = {
        "units": _gantt_chart(fleet),
        "bays": _load_chart(tr("Units in the depot"), tr("Units"), steps, tr("Bays"), bays, lambda load: load.in_depot),
        "service": _load_chart(
            tr("Units in service"),
            tr("Units"),
            steps,
            tr("Least in service"),
            least,
            lambda load: depot.units - load.in_depot,
        ),
        "labour": _load_chart(
            tr("Labour by month"), tr("Person-hours"), months, tr("Limit"), depot.monthly_labour, _labour
        ),
        "spending": _load_chart(
            tr("Spending on visits by year"), money, years, tr("Budget"), depot.yearly_budget, _spending
        ),
    }
    for chart in charts.values():  # One above another, so that a date is at one place in all.
        layout = chart.frame["layout"]
        layout["margin"] = layout.get("margin", {}) | {"l": left}
        layout["xaxis"] = layout.get("xaxis", {}) | _date_axis(depot)
    return charts


def _labour(load: Load) -> np.ndarray:
    return load.labour


def _spending(load: Load) -> np.ndarray:
    return load.spending


def _gantt_chart(fleet: Fleet) -> Chart:
    names = list(fleet.position)
    bar = {"type": "bar", "orientation": "h", "hoverinfo": "text", "width": 0.7}
    edge = {"line": {"color": "white", "width": 0.5 * (len(names) <= MOST_ROWS)}}
    traces = [
        bar | {"name": tr("In the depot"), "marker": edge | {"color": BLUE}},
        bar | {"name": tr("While there is no room for it"), "marker": edge | {"color": RED}},
    ]
    height = row_height(len(names)) * min(len(names), MOST_ROWS)
    layout = {
        "title": {"text": tr("When each unit is in the depot")},
        "height": 80 + height,
        "barmode": "overlay",
        "margin": {"t": 65, "b": 15},
        "legend": {"y": 1 + 35 / height},
        "xaxis": {"side": "top", "showgrid": True},
        "yaxis": names_axis(names, len(names))
        | {"categoryorder": "array", "categoryarray": list(map(str, range(len(names))))},
    }

    def values(_: Plan, work: FleetWorkPlan) -> list[Spec]:
        load, series = work.load, [{key: list[object]() for key in ("base", "x", "y", "hovertext")} for _ in traces]
        crowded = (load.in_depot > fleet.depot.room) | (load.held > 1)
        for stay in load.stays:
            first, last = fleet.depot.first_days[stay.steps.start], work.last_day(stay)
            lines = [f"<b>{style.plain(names[stay.unit])}</b>", tr("{first} to {last}", first=stay.day, last=last)]
            if len(load.stays) <= _MOST_TOLD:
                lines += [
                    tr("{hours} hours of work", hours=readable(stay.work.hours)),
                    style.wrapped(", ".join(stay.visit.scope)),
                ]
            own = series[int(crowded[stay.unit, stay.steps.start : stay.steps.stop].any())]
            cells = (str(first), _DAY * ((last - first).days + 1), str(stay.unit), "<br>".join(lines))
            for column, cell in zip(own.values(), cells, strict=True):
                column.append(cell)
        return list(series)

    return Chart({"data": traces, "layout": layout}, values)


def _load_chart(
    title: str, quantity: str, spans: Spans, limit: str, allowed: ArrayLike, used: Callable[[Load], np.ndarray]
) -> Chart:
    """A bar over each span, and a line where `allowed` is finite."""
    firsts, ends = [str(first) for first, _ in spans], [str(last + timedelta(1)) for _, last in spans]
    levels = [level if math.isfinite(level) else None for level in np.broadcast_to(allowed, len(spans)).tolist()]
    bar = {
        "type": "bar",
        "name": tr("Planned"),
        "x": firsts,
        "offset": 0,
        "width": [_DAY * ((last - first).days + 1) for first, last in spans],
        "marker": {"color": style.SKY, "line": {"color": "white", "width": 0.5 * (len(spans) <= 120)}},
        "hovertext": [tr("{first} to {last}", first=first, last=last) for first, last in spans],
        "hovertemplate": f"%{{hovertext}}<br><b>%{{y:{NUMBER}}}</b><extra></extra>",
    }
    line: Spec = {"type": "scatter", "mode": "lines", "name": limit, "hoverinfo": "skip", "line": {"color": RED}}
    line |= {
        "x": [day for pair in zip(firsts, ends, strict=True) for day in pair],
        "y": [y for y in levels for _ in range(2)],
    }
    axis = style.axis_title(quantity) | {"rangemode": "tozero"}
    whole = {"dtick": 1} if quantity == tr("Units") and max(filter(None, levels), default=math.inf) <= 4 else {}
    layout = {"title": {"text": title}, "height": 230, "margin": {"t": 30, "b": 30}, "yaxis": axis | whole}
    traces = [line, bar] if any(level is not None for level in levels) else [bar]
    return Chart({"data": traces, "layout": layout}, lambda _, work: [{"y": used(work.load).tolist()}])


def _date_axis(depot: Depot) -> Spec:
    return {"type": "date", "range": [str(depot.start), str(depot.last_day + timedelta(1))]}
