"""Each repair's interval, today and as proposed."""

from collections import defaultdict
from itertools import pairwise

from overhaul.problems.checks.wording import usage_number
from overhaul.problems.evaluating import machine_schedules
from overhaul.problems.model import Model, Schedule
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.schema import Problem
from overhaul.results.plan import Plan
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, translatable

_MOST_ROWS = 40  # More do not fit on a sheet.
_NEVER = translatable("not planned")


def intervals_table(problem: Problem, plan: Plan) -> Table:
    """Of more repairs than fit, those that the plan does most often."""
    usages, gaps = defaultdict[str, list[float]](list), defaultdict[str, list[float]](list)
    for model, schedule in machine_schedules(problem, plan.schedule):
        for visit in schedule:
            for name in visit.scope:
                usages[name].append(visit.at)
        for name, own in _gaps(model, schedule).items():
            gaps[name] += own
    names = [problem.repair_names[repair] for repair in Repairs(problem).by_element]
    shown = set(sorted(names, key=lambda name: -len(usages[name]))[:_MOST_ROWS])
    today = _todays_intervals(problem)
    rows: list[list[Cell]] = [
        [name, *([today.get(name, tr(_NEVER))] if today else []), _proposed(problem, usages[name], gaps[name])]
        for name in names
        if name in shown
    ]
    title = tr("Intervals ({unit})", unit=problem.settings.unit) if problem.settings.unit else tr("Intervals")
    if len(rows) < len(names):
        title += tr(
            ": the {count} of {names_count:,} that are repaired most often", count=len(rows), names_count=len(names)
        )
    return Table(
        title,
        [tr("Repair") if problem.repairs else tr("Element"), *([tr("Today")] if today else []), tr("Proposed")],
        rows,
    )


def _todays_intervals(problem: Problem) -> dict[str, str]:
    """As the user stated them: that of the most frequent level that names the repair."""
    levels = sorted(problem.current, key=lambda level: -level.every)
    return {
        name: tr("every {every}", every=usage_number(level.every))
        for level in levels
        for name in problem.members(level.elements)
    }


def _gaps(model: Model, schedule: Schedule) -> dict[str, list[float]]:
    """For each repair: the usage before it since it, or a deeper one, was last done, wherever that is known."""
    repairs, done = model.repairs, defaultdict[int, list[tuple[float, int]]](list)
    for visit in schedule:
        for repair in map(repairs.position.__getitem__, visit.scope):
            done[repairs.element[repair]].append((visit.at, repair))
    gaps = {}
    for element, own in done.items():
        is_known = model.history.of_element[element] or not model.problem.elements[element].age
        for repair in {repair for _, repair in own}:
            before = [(-model.history.last(repair).ago, repair)] if is_known else []
            resets = [*before, *(each for each in own if repairs.depth[each[1]] >= repairs.depth[repair])]
            gaps[repairs.names[repair]] = [at - last for (last, _), (at, kind) in pairwise(resets) if kind == repair]
    return gaps


def _proposed(problem: Problem, usages: list[float], gaps: list[float]) -> str:
    if not usages:
        return tr(_NEVER)
    if len(usages) == 1 and not problem.units:
        return tr("once, {usage} from now", usage=usage_number(usages[0]))
    if not gaps:
        return tr("at most once a unit")
    least, most = (usage_number(gap, 3) for gap in (min(gaps), max(gaps)))
    return tr("every {every}", every=least) if least == most else tr("every {least} to {most}", least=least, most=most)
