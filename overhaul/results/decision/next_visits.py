"""The first few visits of a plan, with their dates, odometer readings and scopes."""

from overhaul.problems.evaluating import machine_schedules
from overhaul.problems.schema import Problem
from overhaul.results.labels import heading, listed
from overhaul.results.plan import Plan
from overhaul.results.work_plan import WorkPlan
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr

_MOST_VISITS, _MOST_FLEET_VISITS, _MOST_NAMES = 5, 8, 16


def next_visits_table(problem: Problem, plan: Plan) -> Table:
    most = _MOST_FLEET_VISITS if problem.units else _MOST_VISITS
    machines = [(model, own) for model, own in machine_schedules(problem, plan.schedule) if own]
    machines.sort(key=lambda pair: pair[1][0].at / pair[0].grid.horizon)
    rows: list[dict[str, Cell]] = []
    for model, schedule in machines[:most]:
        own, unit = model.problem, {tr("Unit"): model.problem.name} if problem.units else {}
        odometer = max(element.age for element in own.elements)
        work = WorkPlan(own, Plan(plan.number, schedule, plan.evaluation, plan.levels))
        for facts, visit in zip(work.visits[:most], schedule, strict=False):
            day = {tr("Date"): facts["date"]} if "date" in facts else {}
            reading = {heading(problem.settings, "odometer"): round(odometer + visit.at, 9)}
            rows.append(day | unit | reading | {tr("Scope"): _scope(own, visit.scope, facts.get("level"))})
    if problem.units:
        rows = sorted(rows, key=lambda row: str(row[tr("Date")]))[:most]
    title = (
        tr("The visits")
        if len(rows) == len(plan.visits)
        else tr("The next {count} of {visits_count:,} visits", count=len(rows), visits_count=len(plan.visits))
    )
    return Table(title, list(rows[0]) if rows else [], [list(row.values()) for row in rows])


def _scope(problem: Problem, scope: tuple[str, ...], level: str | None) -> str:
    names = tr("All elements") if len(scope) > 2 and set(scope) == set(problem.names) else listed(scope, _MOST_NAMES)
    return f"{level}: {names}" if level else names
