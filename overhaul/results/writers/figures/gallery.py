"""All the figures of a front, for the report and for notebooks."""

from typing import TYPE_CHECKING

from overhaul.problems.fleet import fleet_of
from overhaul.problems.model import model_of, trajectories
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.plan import FrontData
from overhaul.results.selection import pick
from overhaul.results.writers.figures.cascade import cascade_figure
from overhaul.results.writers.figures.chart import Chart, filled
from overhaul.results.writers.figures.fleet import fleet_charts
from overhaul.results.writers.figures.front import convergence_figure, front_chart, shown_objectives
from overhaul.results.writers.figures.schedule import costs_chart, rate_chart, repairs_chart
from overhaul.results.writers.figures.style import TEMPLATE, Spec, wrapped

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_TITLE_HEIGHT = 40


def charts(front: FrontData) -> dict[str, Chart]:
    """The figures that change with the plan chosen."""
    if front.problem.units:
        return {"front": front_chart(front), **fleet_charts(fleet_of(front.problem))}
    model = model_of(front.problem)
    return {
        "front": front_chart(front),
        "repairs": repairs_chart(model),
        "rate": rate_chart(model, trajectories(model, [front.current.schedule])[0] if front.current else None),
        "costs": costs_chart(model, shown_objectives(front)),
    }


def fixed_figures(front: FrontData) -> dict[str, Spec]:
    cascade = None if front.problem.units else cascade_figure(model_of(front.problem))
    found = {"cascade": cascade, "convergence": convergence_figure(front)}
    return {name: figure for name, figure in found.items() if figure}


def hover_names(front: FrontData) -> list[str]:
    """The first repairs are the elements' own, so these serve for elements too."""
    return [wrapped(name) for name in front.problem.repair_names]


def figures(front: FrontData, number: int | None = None) -> "dict[str, Figure]":
    """The report's figures, with schedule `number` chosen, or the balanced one."""
    plan, names = pick(front, number), hover_names(front)
    problem = front.problem
    details = FleetWorkPlan(problem, plan) if problem.units else trajectories(model_of(problem), [plan.schedule])[0]
    specs = {name: filled(chart, plan, details, names) for name, chart in charts(front).items()}
    return {name: _standalone(spec) for name, spec in (specs | fixed_figures(front)).items()}


def _standalone(spec: Spec) -> "Figure":
    """With the look, and room for the title, that a page would give it."""
    from plotly.graph_objects import Figure

    layout = spec["layout"]
    top = layout.get("margin", {}).get("t", TEMPLATE["layout"]["margin"]["t"])
    return Figure(spec).update_layout(
        template=TEMPLATE,
        height=layout["height"] + _TITLE_HEIGHT,
        margin_t=top + _TITLE_HEIGHT,
        title={"x": 0, "y": 1, "yanchor": "top", "pad": {"t": 12, "l": 8}},
    )
