"""What one schedule costs, beside today's practice."""

from dataclasses import asdict
from typing import Any

from overhaul.problems.checks.fleet_timing import postponements_listed
from overhaul.problems.evaluating import AnySchedule, widened
from overhaul.problems.fleet import FleetBreach, fleet_breaches
from overhaul.problems.model import Evaluation
from overhaul.problems.schema import Problem
from overhaul.results.breakdown import Breakdown, breakdown
from overhaul.results.fleet.tables import breaches_table, spending_table, units_table
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.labels import title
from overhaul.results.plan import Plan, current_plan, unnumbered_plan
from overhaul.results.sentences import caveats, outcome, plan_findings
from overhaul.results.summary import plan_tables
from overhaul.studies.answer import Answer
from overhaul.translation import tr


def evaluation_answer(problem: Problem, schedule: AnySchedule, *, with_dependents: bool = False) -> Answer:
    plan, current = unnumbered_plan(problem, schedule), current_plan(problem)
    premises = []
    if with_dependents:
        as_given, plan = plan, unnumbered_plan(problem, widened(problem, schedule))
        premises.append(_widening(problem, as_given, plan))
    spending = breakdown(problem, plan)
    values = _values(plan.evaluation, len(plan.visits)) | postponements_listed(problem) | spending.values()
    tables = [*plan_tables(problem, plan, current), spending.table()]
    first, *others = plan_findings(problem, plan, current)
    if problem.units:
        work = FleetWorkPlan(problem, plan)
        values["units"] = {name: _values(own.plan.evaluation, len(own.plan.visits)) for name, own in work.units.items()}
        values["breaches"] = [_breach_values(found) for found in fleet_breaches(work.fleet, work.plan.schedule)]
        more = (spending_table(work), units_table(work), breaches_table(work.fleet, work.plan))
        tables += [table for table in more if table.rows]
    return Answer(
        name="evaluation",
        title=title(problem),
        sentences=[*premises, first, spending.sentence(), *others, *caveats(problem, [plan.evaluation])],
        values=values | ({"current": _values(current.evaluation, len(current.visits))} if current else {}),
        tables=tables,
        figures=lambda: _figures(spending),
        premises=premises,
    )


def _widening(problem: Problem, as_given: Plan, plan: Plan) -> str:
    added = sum(len(wide.scope) - len(own.scope) for wide, own in zip(plan.visits, as_given.visits, strict=True))
    return tr(
        "Each scope is widened to the elements that its own can damage under cascade = {cascade}. Repairs added: "
        "{added:,}. As it was given, the schedule {outcome}.",
        cascade=problem.settings.cascade,
        added=added,
        outcome=outcome(problem.settings, as_given),
    )


def _figures(spending: Breakdown) -> list[Any]:
    from overhaul.results.writers.figures.cost_curve import cost_curve_figure

    return [cost_curve_figure(spending)]


def _values(evaluation: Evaluation, visits: int) -> dict[str, Any]:
    values = asdict(evaluation) | {"broken_limits": list(evaluation.broken_limits), "visits": visits}
    return {key: value for key, value in values.items() if value is not None}


def _breach_values(found: FleetBreach) -> dict[str, Any]:
    days = dict(zip(("from", "to"), map(str, found.days or ()), strict=False))
    breach = found.breach
    return {"limit": breach.limit, "value": breach.value, "allowed": breach.allowed, "units": list(found.units)} | days
