"""The charts of one schedule: its repairs, its failure rate and its costs."""

from collections.abc import Sequence

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.model import OBJECTIVES, Model, Trajectory
from overhaul.results.cost_split import PARTS, cost_split, parts_in_use
from overhaul.results.labels import figure_name, heading, unit
from overhaul.results.plan import OFF_FRONT, Plan
from overhaul.results.summary import CURRENT
from overhaul.results.writers.figures import style
from overhaul.results.writers.figures.chart import Chart
from overhaul.results.writers.figures.style import BLUE, GREY, NUMBER, ORANGE, RED, Spec
from overhaul.tables.numbers import exact, with_unit
from overhaul.translation import tr

MOST_ROWS = 250  # Plotly takes seconds to lay out thousands of labels.
MOST_SPANS = 600  # A chart is about so many pixels wide.


def repairs_chart(model: Model) -> Chart:
    names, settings = model.repairs.names, model.settings
    height = row_height(len(names))
    tick = {"color": BLUE, "width": float(np.clip(550 / model.grid.steps, 2, 9))}
    repaired = tr("repaired at {usage}", usage=_hovered(",.12~r", settings.unit))
    trace = {
        "type": "scatter",
        "mode": "markers",
        "marker": {"symbol": "line-ns", "size": height / 2 if len(names) <= MOST_ROWS else 2, "line": tick},
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{repaired}<extra></extra>",
    }
    layout = {
        "title": {"text": tr("What is repaired, and when")},
        "height": 70 + height * min(len(names), MOST_ROWS),
        "margin": {"l": names_width(names), "t": 55, "b": 15},
        "xaxis": _usage_axis(model) | {"side": "top"},
        "yaxis": names_axis(names, len(names))
        | {"categoryorder": "array", "categoryarray": list(map(str, model.repairs.by_element))},
        "shapes": _closed_bands(model),
    }
    return Chart(
        {"data": [trace], "layout": layout},
        lambda _, trajectory: [{"x": trajectory.visits_at.tolist(), "scopes": trajectory.scopes}],
    )


def rate_chart(model: Model, current: Trajectory | None) -> Chart:
    settings = model.settings
    hover = tr("{rate} at {usage}", rate="%{y:.4~r}", usage=_hovered(",.6~r", settings.unit)) + "<extra></extra>"
    line = {"type": "scatter", "mode": "lines", "hovertemplate": hover, "showlegend": True}
    traces = []
    if current:
        today = {key: values.tolist() for key, values in _rate_curve(current).items()}
        traces.append(line | today | {"name": tr(CURRENT), "line": {"color": GREY, "width": 1.2}})
    if (cap := settings.max_failure_rate) is not None:
        level = {
            "x": [0, settings.horizon],
            "y": [cap, cap],
            "name": tr("Cap: {cap}", cap=exact(cap)),
            "hoverinfo": "skip",
        }
        traces.append(line | level | {"line": {"color": RED, "width": 1.5, "dash": "dash"}})
    traces.append(line | {"line": {"color": BLUE, "width": 2}, "legendrank": 1})
    label = unit(settings, "peak_rate")
    layout = {
        "title": {"text": tr("Failure rate λ") if cap is None else tr("Failure rate λ against the cap")},
        "height": 320,
        "margin": {"l": names_width(model.repairs.names)},  # In line with the repairs.
        "xaxis": _usage_axis(model),
        "yaxis": style.axis_title(tr("Failures {label}", label=label or tr("per unit of usage")))
        | {"rangemode": "tozero"},
    }
    return Chart(
        {"data": traces, "layout": layout},
        lambda plan, trajectory: [_rate_curve(trajectory) | {"name": plan_label(plan)}],
    )


def costs_chart(model: Model, objectives: Sequence[int]) -> Chart:
    """A panel of stacked bars for each of `objectives`. Elements are in order of the first."""
    names, settings = model.problem.names, model.settings
    count, parts = min(len(names), MOST_ROWS), parts_in_use(model)
    title = tr("Costs by element")
    if count < len(names):
        title += tr(
            ": the {count} of {names_count:,} that cost the most {figure}",
            count=count,
            names_count=len(names),
            figure=figure_name(OBJECTIVES[objectives[0]]),
        )
    bars_height = row_height(count) * count
    layout = {
        "title": {"text": title},
        "height": 100 + bars_height,
        "barmode": "stack",
        "bargap": 0.3,
        "margin": {"l": names_width(names), "t": 85, "b": 15},
        "legend": {"yref": "container", "y": 1, "yanchor": "top", "traceorder": "normal"},  # Above the axes' titles.
        "yaxis": names_axis(names, count) | {"showgrid": False},
    }
    traces = []
    for panel, (objective, domain) in enumerate(
        zip(objectives, style.spans(len(objectives), 0.04), strict=True), start=1
    ):
        quantity = OBJECTIVES[objective]
        axis = {"domain": domain, "side": "top", "anchor": "y", "rangemode": "nonnegative", "nticks": 4}
        layout[f"xaxis{panel}"] = style.axis_title(heading(settings, quantity)) | axis
        shown = _hovered(NUMBER, unit(settings, quantity))
        traces += [
            {
                "type": "bar",
                "orientation": "h",
                "xaxis": f"x{panel}",
                "marker": {"color": (BLUE, ORANGE, RED, GREY)[part]},
            }
            | {"name": tr(PARTS[part]), "legendgroup": str(part), "showlegend": panel == 1}
            | {"hovertemplate": f"<b>%{{hovertext}}</b><br>{tr(PARTS[part])}: {shown}<extra></extra>"}
            for part in parts
        ]

    def values(_: Plan, trajectory: Trajectory) -> list[Spec]:
        split = cost_split(model, trajectory)
        rows = np.argsort(-split[:, :, objectives[0]].sum(axis=0), kind="stable")[:count]
        listed = rows.tolist()
        return [{"rows": listed, "x": split[part, rows, objective]} for objective in objectives for part in parts]

    return Chart({"data": traces, "layout": layout}, values)


def plan_label(plan: Plan) -> str:
    if plan.number == OFF_FRONT:
        return tr("Recommended plan")
    return tr("Schedule {number}", number=plan.number) if plan.number else tr(CURRENT)


def _rate_curve(trajectory: Trajectory) -> dict[str, Floats]:
    """Both ends of every span. Of more than can be seen, each stretch keeps its lowest and its highest."""
    usage = np.column_stack([trajectory.points[:-1], trajectory.points[1:]]).ravel()
    rate = np.column_stack([trajectory.start_rate, trajectory.end_rate]).ravel()
    if len(rate) > 2 * MOST_SPANS:
        size = -(-len(rate) // MOST_SPANS)
        stretches = np.pad(rate, (0, -len(rate) % size), mode="edge").reshape(-1, size)
        extremes = np.stack([stretches.argmin(axis=1), stretches.argmax(axis=1)]) + np.arange(0, len(rate), size)
        kept = np.union1d(extremes, [0, len(rate) - 1])
        usage, rate = usage[kept], rate[kept]
    return {"x": usage, "y": rate}


def _closed_bands(model: Model) -> list[Spec]:
    """A grey band wherever some repair may not be done."""
    edges = np.linspace(0, model.settings.horizon, 2 * MOST_SPANS + 1)
    closed = model.calendar.closed((edges[:-1] + edges[1:]) / 2).any(axis=0)
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    ends = edges[np.flatnonzero(np.diff(closed, prepend=False, append=False))].reshape(-1, 2).tolist()
    return [band | {"x0": first, "x1": last, "fillcolor": GREY, "opacity": 0.2} for first, last in ends]


def _usage_axis(model: Model) -> Spec:
    label = model.settings.unit
    return style.axis_title(tr("Usage ({label})", label=label) if label else tr("Usage")) | {
        "range": [0, model.settings.horizon]
    }


def names_axis(names: Sequence[str], rows: int) -> Spec:
    """Its categories are the elements' indices, since two long names may be the same once shortened."""
    return {
        "type": "category",
        "labelalias": {str(index): style.shortened(name) for index, name in enumerate(names)},
        "range": [rows - 0.5, -0.5],
    } | ({"dtick": 1, "fixedrange": True} if rows <= MOST_ROWS else {})


def names_width(names: Sequence[str]) -> int:
    return int(np.clip(25 + 6.6 * max(map(len, names)), 80, 290))


def row_height(rows: int) -> int:
    return 30 if rows <= 8 else 20 if rows <= 36 else 15


def _hovered(number_format: str, label: str) -> str:
    return with_unit(f"%{{x:{number_format}}}", style.plain(label))
