"""A figure in two halves: a frame that is the same for every plan, and the values that one plan puts in it.

The report embeds each frame once and the values of every plan. `filled` joins the two for Python, and `traceValues`
in assets/report.js does so for the page.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from overhaul.results.plan import Plan
from overhaul.results.writers.figures.style import Spec


class Chart(NamedTuple):
    """`values` gives a dictionary for each of the frame's last traces, which are drawn on top.

    It takes a plan and its `Trajectory`, or for a fleet its `FleetWorkPlan`.

    Two keys in it are shorthand. `rows` holds element or repair indices, which become `y` and the names to hover.
    `scopes` is [visit, repair], with `x` for each visit, and becomes a point for each repair.
    """

    frame: Spec
    values: Callable[[Plan, Any], list[Spec]]


def filled(chart: Chart, plan: Plan, details: Any, hover_names: Sequence[str]) -> Spec:
    traces, series = list(chart.frame["data"]), chart.values(plan, details)
    for index, values in enumerate(series, start=-len(series)):
        trace = traces[index] = traces[index] | values
        if "scopes" in trace:
            visits, trace["rows"] = np.nonzero(trace.pop("scopes"))
            trace["x"] = np.array(trace["x"])[visits]
        if "rows" in trace:
            trace["y"] = list(map(int, trace.pop("rows")))
            trace["hovertext"] = [hover_names[row] for row in trace["y"]]
    return chart.frame | {"data": traces}
