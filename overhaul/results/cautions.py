"""What a plan's totals do not show: that it runs the equipment down, or why it has no visit."""

from overhaul.problems.checks.rate_peaks import laws_in_use
from overhaul.problems.checks.warnings import has_rising_rate
from overhaul.problems.evaluating import machine_models
from overhaul.problems.model import SLACK, model_of, trajectories
from overhaul.problems.schema import Problem
from overhaul.results.labels import percent
from overhaul.results.plan import Plan
from overhaul.translation import tr

_LAST_PART = 1 / 5  # Of the horizon.
_LITTLE = 1 / 15  # Of the spending on visits: a third of an even share.
_FEWEST_VISITS = 3  # With fewer, any fifth may be empty by chance.


def cautions(problem: Problem, plan: Plan, name: str) -> list[str]:
    """About the plan called `name`."""
    if not plan.visits:
        return [_why_no_visit(problem)] if plan.number else []
    return [] if problem.units else _running_down(problem, plan, name)


def _why_no_visit(problem: Problem) -> str:
    horizon = max(model.grid.horizon for model in machine_models(problem))
    oldest_unit = max((unit.age for unit in problem.units), default=0)
    if any(has_rising_rate(spec, age + oldest_unit + horizon) for _, spec, age in laws_in_use(problem)):
        return tr(
            "No planned repair is advised: within this horizon, none prevents enough failures to pay for itself. "
            "Check that the costs of failures are stated in full."
        )
    return tr(
        "No planned repair is advised, because no failure rate rises with age: under such a law, as the exponential "
        "is, a repaired element fails as often as an old one. If elements do wear, give them a law with a shape."
    )


def _running_down(problem: Problem, plan: Plan, name: str) -> list[str]:
    settings = problem.settings
    if settings.charge_wear or settings.handover or len(plan.visits) < _FEWEST_VISITS:
        return []
    trajectory = trajectories(model_of(problem), [plan.schedule])[0]
    money, is_late = trajectory.visit_cost[:, 0], trajectory.visits_at > (1 - _LAST_PART) * settings.horizon
    peaks_last = trajectory.end_rate[-1] * SLACK >= trajectory.peak_rate > trajectory.start_rate.min() * SLACK
    if not peaks_last or money[is_late].sum() >= _LITTLE * money.sum():
        return []
    return [
        tr(
            "Towards the horizon, {name} runs the equipment down: the last fifth has {share} of its spending on "
            "visits, and the failure rate is highest at the end. If the equipment stays in service, set charge_wear "
            "or handover, in format 2.",
            name=name,
            share=percent(100 * money[is_late].sum() / money.sum()),
        )
    ]
