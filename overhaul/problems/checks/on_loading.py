"""The checks that every command makes as it loads a problem."""

from overhaul.problems.checks.by_unit import merged_by_unit
from overhaul.problems.checks.rate_peaks import narrow_rate_peaks
from overhaul.problems.checks.timing import outside_the_plan, wasted_intervals
from overhaul.problems.fleet.unit_problems import unit_problems
from overhaul.problems.model import current_schedule
from overhaul.problems.schema import Problem


def doubts(problem: Problem) -> list[str]:
    """What deserves a warning. Raises `InputError` for a grid or a cycle that is too fine."""
    if problem.units:
        return merged_by_unit({own.name: doubts(own) for own in unit_problems(problem)})
    current_schedule(problem)
    return [*narrow_rate_peaks(problem), *wasted_intervals(problem), *outside_the_plan(problem)]
