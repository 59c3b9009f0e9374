"""report.html: a front as one page, on which any schedule can be chosen and looked into."""

from collections.abc import Iterator, Sequence

from overhaul.problems.checks.fleet_timing import postponed_table
from overhaul.problems.files.as_tables import problem_tables
from overhaul.problems.files.key_labels import labelled
from overhaul.problems.fleet import fleet_of
from overhaul.problems.model import OBJECTIVES, Model, Trajectory, model_of, trajectories
from overhaul.results.breakdown import breakdown
from overhaul.results.changes_told import changes_table
from overhaul.results.decision.page import decision
from overhaul.results.labels import stated, title
from overhaul.results.listings import run_table
from overhaul.results.plan import FrontData, Plan
from overhaul.results.selection import leading_plan
from overhaul.results.summary import (
    bounds_table,
    findings,
    highlights_table,
    named_highlights,
    regularity_table,
    savings_table,
)
from overhaul.results.writers.figures.cost_curve import cost_curve_figure
from overhaul.results.writers.figures.gallery import charts, fixed_figures, hover_names
from overhaul.results.writers.figures.schedule import plan_label
from overhaul.results.writers.html.fleet_report import fleet_view
from overhaul.results.writers.html.packing import packed
from overhaul.results.writers.html.page import render
from overhaul.results.writers.html.plan_details import choice_label, details
from overhaul.results.writers.html.plotly_script import with_plotly
from overhaul.translation import tr

_CELLS_AT_ONCE = 100_000_000  # Repairs × spans × plans, which sets the memory that trajectories take.


def report_bytes(front: FrontData) -> bytes:
    return with_plotly(report_without_plotly(front))


def report_without_plotly(front: FrontData) -> str:
    chosen, changing = named_highlights(front), charts(front)
    if len(stated(front.problem, OBJECTIVES)) == 1:
        del changing["front"]
    plans = [*filter(None, [front.current, front.off_front]), *front]
    if is_fleet := bool(front.problem.units):
        views = {plan.number: fleet_view(front, plan, changing) for plan in plans}
    else:
        views = {
            plan.number: {
                "charts": {name: chart.values(plan, trajectory) for name, chart in changing.items()},
                "details": details(front, plan, trajectory),
            }
            for plan, trajectory in _with_trajectories(model_of(front.problem), plans)
        }
    spending = breakdown(front.problem, leading_plan(front))
    return render(
        "fleet_report.html" if is_fleet else "report.html",
        postponed=postponed_table(fleet_of(front.problem)) if is_fleet else None,
        title=title(front.problem),
        sentences=findings(front),
        decision=decision(front),
        overview=filter(None, [highlights_table(front), savings_table(front), regularity_table(front)]),
        changes=changes_table(front.problem, leading_plan(front)),
        spending=spending,
        spending_title=tr("{plan}: where the money goes", plan=plan_label(leading_plan(front))),
        cost_curve=cost_curve_figure(spending),
        choices={plan.number: choice_label(front.problem, plan) for plan in plans},
        highlights=chosen,
        leading=leading_plan(front),
        front=front,
        figures={name: chart.frame for name, chart in changing.items()} | fixed_figures(front),
        bounds=bounds_table(front),
        inputs=[table for table in (*map(labelled, problem_tables(front.problem)), run_table(front)) if table.rows],
        packed=packed({"names": hover_names(front), "views": views}),
    )


def _with_trajectories(model: Model, plans: Sequence[Plan]) -> Iterator[tuple[Plan, Trajectory]]:
    size = max(1, _CELLS_AT_ONCE // (len(model.repairs) * model.grid.steps))
    for start in range(0, len(plans), size):
        batch = plans[start : start + size]
        yield from zip(batch, trajectories(model, [plan.schedule for plan in batch]), strict=True)
