"""The best plans of several variants of one problem, for analyses that compare them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from overhaul.planning import optimize
from overhaul.problems.model import Schedule, evaluate_all
from overhaul.problems.schema import Problem, Settings
from overhaul.results.comparison import Difference, savings
from overhaul.results.labels import MEASURES, heading
from overhaul.results.listings import SEPARATOR
from overhaul.results.more_figures import FIGURES
from overhaul.results.plan import Plan
from overhaul.results.selection import highlights
from overhaul.tables.table import Table
from overhaul.translation import tr

OnSearch = Callable[[str], None]  # Told, in a phrase, which search is about to start.


@dataclass(frozen=True)
class Search:
    """How each variant is searched: `on_search`, and the options of `optimize`."""

    seed: int
    time_limit: float | None
    generations: int | None
    cyclic: bool
    jobs: int | None
    on_search: OnSearch | None

    def candidates(self, problem: Problem, phrase: str) -> list[Schedule]:
        """The highlighted schedules of the problem's front."""
        if self.on_search:
            self.on_search(phrase)
        options = {name: value for name, value in vars(self).items() if name != "on_search"}
        front = optimize(problem, **options)
        return [plan.schedule for plan in highlights(front).values()]


def plans_under(problem: Problem, schedules: Iterable[Schedule]) -> list[Plan]:
    """Schedules found for any variant, evaluated under this one. Visits past its horizon are dropped."""
    kept = [tuple(visit for visit in visits if visit.at < problem.settings.horizon) for visits in schedules]
    distinct = list(dict.fromkeys(kept))
    return [Plan(0, *pair) for pair in zip(distinct, evaluate_all(problem, distinct), strict=True)]


def best_plan(plans: Iterable[Plan], objective: str) -> Plan | None:
    """Of those that keep every limit.

    Each variant chooses among the plans found for all of them. Otherwise one search's luck would pass for the effect
    of what was varied.
    """
    feasible = (plan for plan in plans if not plan.evaluation.broken_limits)
    return min(feasible, key=lambda p: (getattr(p.evaluation, objective), p.evaluation.objectives), default=None)


def price_of(plan: Plan, best: Plan, objective: str) -> Difference:
    """What following `plan` adds to the best one."""
    saved = savings(best.evaluation, plan.evaluation)[objective]
    return Difference(0.0 - saved.amount, None if saved.percent is None else 0.0 - saved.percent)


def plan_values(plan: Plan) -> dict[str, Any]:
    return {
        **{measure: getattr(plan.evaluation, measure) for measure in MEASURES},
        "visits": len(plan.schedule),
        **{key: value for key in (*FIGURES, "resources") if (value := getattr(plan.evaluation, key)) is not None},
        "broken_limits": list(plan.evaluation.broken_limits),
        "schedule": [{"at": visit.at, "scope": list(visit.scope)} for visit in plan.schedule],
    }


def plans_table(settings: Settings, plans: Mapping[str, Plan]) -> Table:
    rows = [
        (name, number, visit.at, SEPARATOR.join(visit.scope))
        for name, plan in plans.items()
        for number, visit in enumerate(plan.schedule, start=1)
    ]
    return Table(tr("Visits"), (tr("Plan"), tr("Visit"), heading(settings, "at"), tr("Scope")), rows)
