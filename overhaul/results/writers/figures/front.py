"""The figures of a whole run: its front, and how the search came to it."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from overhaul.optimizer.outcome import Triple
from overhaul.problems.model import OBJECTIVES, Trajectory
from overhaul.problems.schema import Problem
from overhaul.results.labels import PLAN_NAMES, amount, column_name, figure_name, heading, stated
from overhaul.results.plan import FrontData, Plan
from overhaul.results.summary import CURRENT, named_highlights
from overhaul.results.writers.figures import style
from overhaul.results.writers.figures.chart import Chart
from overhaul.results.writers.figures.schedule import plan_label
from overhaul.results.writers.figures.style import Spec, axis_title, plain, spans
from overhaul.translation import tr

MOST_MILESTONES = 500
_COLOURS = (style.BLUE, style.PURPLE, style.GREEN)  # Of money, time and eco, and of the plan that is best at each.
_HIGHLIGHTS = {
    "recommended": {"symbol": "hexagram", "color": style.INK, "size": 15},
    "cheapest": {"symbol": "square", "color": _COLOURS[0], "size": 11},
    "quickest": {"symbol": "triangle-up", "color": _COLOURS[1], "size": 14},
    "greenest": {"symbol": "diamond", "color": _COLOURS[2], "size": 12},
    "balanced": {"symbol": "star", "color": style.ORANGE, "size": 16},
}
_RING = {"symbol": "circle-open", "color": style.INK, "size": 23, "line": {"width": 2}}
_ONE_ROW, _WITH_CLOSE_UP = [[0.0, 1.0]], [[0.71, 1.0], [0.0, 0.55]]  # Shares of the figure's height.


class _Panel(NamedTuple):
    pair: tuple[int, int]
    across: list[float]
    up: list[float]
    close_up: bool


def shown_objectives(front: FrontData) -> list[int]:
    """The indices of the objectives that are not 0 for every plan; money's if all are."""
    points = [plan.evaluation.objectives for plan in (*front, front.current) if plan]
    return [index for index, values in enumerate(zip(*points, strict=True)) if any(values)] or [0]


def front_chart(front: FrontData) -> Chart:
    """A panel for each pair of objectives. Its values put a ring round one plan.

    Where today's practice lies so far off that the front looks like one point, a second row shows the front alone.
    """
    shown = shown_objectives(front)
    pairs = list(combinations(shown, 2)) or [(0, shown[0] or 1)]
    rows = _WITH_CLOSE_UP if _needs_close_up(front) else _ONE_ROW
    panels = [
        _Panel(pair, across, up, close_up=row > 0)
        for row, up in enumerate(rows)
        for pair, across in zip(pairs, spans(len(pairs), 0.085), strict=True)
    ]
    layers = [*_layers(front), {"name": tr("Chosen"), "marker": _RING, "points": []}]
    traces = [
        {"type": "scatter", "mode": "markers", "hoverinfo": "skip", "xaxis": f"x{number}", "yaxis": f"y{number}"}
        | {"legendgroup": layer["name"], "showlegend": number == 1}
        | {key: value for key, value in layer.items() if key != "points"}
        | _coordinates(layer["points"], panel.pair)
        for layer in layers
        for number, panel in enumerate(panels, start=1)
        if not (panel.close_up and layer["name"] == tr(CURRENT))
    ]

    def ring(plan: Plan, _: Trajectory) -> list[Spec]:
        point = [plan.evaluation.objectives]
        return [_coordinates([] if panel.close_up and not plan.number else point, panel.pair) for panel in panels]

    return Chart({"data": traces, "layout": _front_layout(front, panels)}, ring)


def convergence_figure(front: FrontData) -> Spec | None:
    """None where there is too little history to draw a line."""
    history = front.run.history
    if len(history) < 2:
        return None
    kept = [*history[: -1 : -(-len(history) // MOST_MILESTONES)], history[-1]]
    line = {"type": "scatter", "mode": "lines", "x": [milestone.generation for milestone in kept]}
    line["hovertemplate"] = tr("{share} % at generation {number}", share="%{y:.2f}", number="%{x}") + "<extra></extra>"
    volumes = [100 * milestone.hypervolume for milestone in kept]
    traces = [line | {"y": volumes, "name": tr("Whole front"), "line": {"color": style.INK}}]
    for objective, colour in zip(OBJECTIVES, _COLOURS, strict=True):
        if final := getattr(kept[-1], objective):
            excess = [100 * (getattr(milestone, objective) / final - 1) for milestone in kept]
            look = {
                "name": tr("Least {figure}", figure=figure_name(objective)),
                "line": {"color": colour},
                "xaxis": "x2",
                "yaxis": "y2",
            }
            traces.append(line | look | {"y": excess})
    layout: Spec = {"title": {"text": tr("How the search converged")}, "height": 320}
    whole = {"dtick": 1} if kept[-1].generation < 10 else {}  # No tick at half a generation.
    titles = (tr("Hypervolume (% of the final)"), tr("Above the final best (%)"))
    for panel, (title, domain) in enumerate(zip(titles, spans(2, 0.1), strict=True), start=1):
        layout[f"xaxis{panel}"] = axis_title(tr("Generation")) | {"domain": domain, "anchor": f"y{panel}"} | whole
        layout[f"yaxis{panel}"] = axis_title(title) | {"anchor": f"x{panel}", "showline": True}
    layout["yaxis2"]["rangemode"] = "nonnegative"
    return {"data": traces, "layout": layout}


def _needs_close_up(front: FrontData) -> bool:
    if front.current is None or len(front) == 1:
        return False
    points = [*(plan.evaluation.objectives for plan in front), *front.free_points]
    return bool(np.any(np.ptp([*points, front.current.evaluation.objectives], axis=0) > 2.5 * np.ptp(points, axis=0)))


def _layers(front: FrontData) -> Iterator[Spec]:
    """From the bottom up: each is a trace, but with `points` in all three objectives."""
    if front.free_points:
        marker = {"color": style.GREY, "size": 5, "opacity": 0.45}
        yield {"name": tr("Free schedules"), "marker": marker, "points": front.free_points}
    kind = tr("Cyclic schedules") if front.run.options.cyclic else tr("Schedules")
    yield _plans_layer(front.problem, kind, {"color": style.SKY, "size": 8}, front.plans)
    if len(front) > 1 or front.off_front:
        markers = {tr(PLAN_NAMES[key]): marker for key, marker in _HIGHLIGHTS.items()}
        for name, plan in named_highlights(front).items():
            yield _plans_layer(front.problem, name, markers[name], [plan])
    if front.current:
        yield _plans_layer(front.problem, tr(CURRENT), {"symbol": "x", "color": style.RED, "size": 13}, [front.current])


def _plans_layer(problem: Problem, name: str, marker: Spec, plans: Sequence[Plan]) -> Spec:
    return {
        "name": name,
        "marker": marker | {"line": {"color": "white", "width": 0.7}},
        "points": [plan.evaluation.objectives for plan in plans],
        "customdata": [plan.number for plan in plans],
        "hovertext": [_hover(problem, plan) for plan in plans],
        "hoverinfo": "text",
    }


def _front_layout(front: FrontData, panels: Sequence[_Panel]) -> Spec:
    settings = front.problem.settings
    ticks = 7 if max(front[-1].evaluation.objectives) < 10_000 else 4  # Long numbers would be set aslant.
    layout: Spec = {"title": {"text": tr("The front, in pairs of objectives")}, "height": 400, "legend": {"y": 1.02}}
    for number, panel in enumerate(panels, start=1):
        across, up = (axis_title(heading(settings, OBJECTIVES[index])) for index in panel.pair)
        layout[f"xaxis{number}"] = across | {"domain": panel.across, "anchor": f"y{number}", "nticks": ticks}
        layout[f"yaxis{number}"] = up | {"domain": panel.up, "anchor": f"x{number}", "nticks": 7, "showline": True}
    if panels[-1].close_up:
        place = {"xref": "paper", "x": 0, "yref": "paper", "y": panels[-1].up[1], "yanchor": "bottom", "yshift": 4}
        layout |= {
            "height": 620,
            "annotations": [place | {"text": "<b>" + tr("The front, close up") + "</b>", "showarrow": False}],
        }
    return layout


def _coordinates(points: Sequence[Triple], pair: tuple[int, int]) -> Spec:
    return {axis: [point[index] for point in points] for axis, index in zip("xy", pair, strict=True)}


def _hover(problem: Problem, plan: Plan) -> str:
    settings, values = problem.settings, ((key, getattr(plan.evaluation, key)) for key in stated(problem, OBJECTIVES))
    lines = (f"{column_name(objective)}: {plain(amount(settings, objective, value))}" for objective, value in values)
    return "<br>".join([f"<b>{plan_label(plan)}</b>", *lines])
