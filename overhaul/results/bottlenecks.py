"""When the depot holds a fleet's plan back, and what one more bay would save."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from overhaul.problems.fleet import Depot, Load, fleet_of, load_of
from overhaul.problems.fleet.limits import runs
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schema import Problem
from overhaul.problems.schema.settings import DEPOT_LIMITS
from overhaul.results.comparison import Difference, difference_text
from overhaul.results.labels import listed, percent
from overhaul.results.plan import FleetPlan, FrontData
from overhaul.translation import tr, translatable

NEARLY_ALL = 0.95  # Of a month's labour or a year's money. Visits are too large to use them to the end.
_FULL = {
    "bays": translatable(
        "In {plan}, every bay is taken on {days:,} of {all:,} days, for longest from {first} to {last}."
    ),
    "min_in_service": translatable(
        "In {plan}, no further unit may leave service on {days:,} of {all:,} days, for longest from {first} to {last}."
    ),
}


class Bottleneck(NamedTuple):
    limit: str
    first: date
    last: date
    used: float
    allowed: float

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


def bottlenecks(depot: Depot, load: Load) -> Iterator[Bottleneck]:
    inside, least = load.in_depot, depot.min_in_service
    for limit, used, allowed, is_full in (
        ("bays", inside, depot.bays, depot.has_bay_limit & (inside >= depot.bays)),
        ("min_in_service", depot.units - inside, least, (least > 0) & (depot.units - inside <= least)),
    ):
        for steps in runs(is_full * (allowed + 1)):
            worst = used[steps].max() if limit == "bays" else used[steps].min()
            yield Bottleneck(limit, *depot.days_of(steps), int(worst), int(allowed[steps.start]))
    for month, hours in enumerate(load.labour.tolist()):
        if hours >= NEARLY_ALL * depot.monthly_labour:
            yield Bottleneck("monthly_labour", *depot.days_of_month(month), hours, depot.monthly_labour)
    for year, money in enumerate(load.spending.tolist()):
        if money >= NEARLY_ALL * depot.yearly_budget:
            yield Bottleneck("yearly_budget", *depot.days_of_year(year), money, depot.yearly_budget)


def bottleneck_sentences(problem: Problem, plan: FleetPlan, name: str) -> list[str]:
    """Of the plan called `name`. Nothing where the depot has no limit."""
    fleet = fleet_of(problem)
    depot, found = fleet.depot, list(bottlenecks(fleet.depot, load_of(fleet, plan.schedule)))
    by_limit = {limit: [each for each in found if each.limit == limit] for limit in DEPOT_LIMITS}
    sentences, share = [], percent(100 * NEARLY_ALL)
    for limit, wording in _FULL.items():
        if spans := by_limit[limit]:
            _, first, last, _, _ = max(spans, key=lambda span: span.days)
            days, every = sum(span.days for span in spans), (depot.last_day - depot.start).days + 1
            sentences.append(tr(wording, plan=name, days=days, all=every, first=first, last=last))
    if months := [f"{each.first:%Y-%m}" for each in by_limit["monthly_labour"]]:
        sentences.append(
            tr(
                "In {name}, at least {share} of monthly_labour is used in {months}.",
                name=name,
                share=share,
                months=listed(months),
            )
        )
    if years := [str(each.first.year) for each in by_limit["yearly_budget"]]:
        sentences.append(
            tr(
                "In {name}, at least {share} of yearly_budget is spent in {years}.",
                name=name,
                share=share,
                years=listed(years),
            )
        )
    if not found and (problem.capacity or any(getattr(problem.settings, key) is not None for key in DEPOT_LIMITS)):
        sentences.append(tr("In {name}, the depot never reaches any of its limits.", name=name))
    return sentences


def bay_sentences(front: FrontData) -> list[str]:
    if front.bay_saving is None:
        return []
    settings, savings = front.problem.settings, []
    for objective, saved in zip(OBJECTIVES, front.bay_saving, strict=True):
        if saved > 1e-9 * (best := min(getattr(plan.evaluation, objective) for plan in front)) > 0:
            savings.append(difference_text(settings, objective, Difference(saved, 100 * saved / best)))
    if not savings:
        return [tr("The search found nothing that one more bay would save.")]
    return [
        tr(
            "With one more bay, the search saved {savings}. A saving is against the best schedule for its objective, "
            "over the whole plan, and before the cost of the bay.",
            savings=listed(savings),
        )
    ]
