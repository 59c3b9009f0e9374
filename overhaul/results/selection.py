"""Choosing one plan from a front."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InfeasibleError, InputError, suggestion
from overhaul.problems.model import OBJECTIVES, SLACK, Breach
from overhaul.results.advice import advice
from overhaul.results.labels import LIMITED, PLAN_NAMES, breach_text, figure_name, listed
from overhaul.results.plan import FrontData, Plan
from overhaul.tables.numbers import exact, is_number
from overhaul.translation import tr

BEST_AT = dict(zip(OBJECTIVES, ("cheapest", "quickest", "greenest"), strict=True))
PREFERENCES = (*BEST_AT.values(), "balanced")
RECOMMENDED = "recommended"

Weights = Mapping[str, float] | Sequence[float]


def highlights(front: FrontData) -> dict[str, Plan]:
    """The cheapest, the quickest, the greenest and the balanced plan. One plan may be several of them."""
    return {prefer: pick(front, prefer=prefer) for prefer in PREFERENCES}


def best_at_name(objective: str) -> str:
    """Within a sentence: "cheapest" for money."""
    return tr(PLAN_NAMES[BEST_AT[objective]]).lower()


def leading_plan(front: FrontData) -> Plan:
    """The one that outputs open with: the recommended plan or the nearest to it, or else the balanced one."""
    found = advice(front)
    return found.plan if found else pick(front)


def pick(
    front: FrontData,
    number: int | None = None,
    prefer: str | None = None,
    weights: Weights | None = None,
    limits: Mapping[str, float] | None = None,
) -> Plan:
    """See `Front.pick`. `limits` has keys of `LIMITED`."""
    limits = limits or {}
    if faults := list(_faults(front, number, prefer, weights, limits)):
        raise InputError(*faults)
    if number is not None:
        return front[int(number) - 1]
    if prefer == RECOMMENDED:
        return _recommended(front, limits)

    losses = _losses(front)
    prefer = prefer or ("cheapest" if limits else "balanced")
    distance = np.linalg.norm(losses, axis=1)
    if weights is not None:
        shares = np.array([_by_name(weights).get(objective, 0) for objective in OBJECTIVES])
        scores = losses @ (shares / shares.max())
    else:
        scores = distance if prefer == "balanced" else losses[:, PREFERENCES.index(prefer)]

    allowed = [index for index, plan in enumerate(front) if not (limits and _breaches(plan, limits))]
    if not allowed:
        raise _none_within(front, limits)
    return front[min(allowed, key=lambda index: (scores[index], distance[index]))]


def _recommended(front: FrontData, limits: Mapping[str, float]) -> Plan:
    if (found := advice(front)) is None:
        raise InputError(tr("a plan is recommended against today's practice, and the problem has no table 'current'."))
    plan, worse = found
    if worse:
        raise InfeasibleError(
            tr(
                "no plan is recommended, since none was found that is no worse than today's practice in anything. The "
                "nearest is worse in {worse}. To take it, give its number, {number}.",
                worse=listed([figure_name(key) for key in worse]),
                number=plan.number,
            )
        )
    if broken := _breaches(plan, limits):
        missed = listed([breach_text(front.problem.settings, breach) for breach in broken])
        raise InfeasibleError(
            tr("the recommended plan breaks {missed}.", missed=missed), limits=tuple(each.limit for each in broken)
        )
    return plan


def _losses(front: FrontData) -> Floats:
    """[plan, objective]: 0 for the best on the front, 1 for the worst; 0 throughout where only rounding parts them."""
    points = np.array([plan.evaluation.objectives for plan in front])
    best, worst = points.min(axis=0), points.max(axis=0)
    return (points - best) / np.where(worst > best * SLACK, worst - best, np.inf)


def _breaches(plan: Plan, limits: Mapping[str, float]) -> list[Breach]:
    found = (
        Breach(limit, getattr(plan.evaluation, LIMITED[limit]), most, LIMITED[limit]) for limit, most in limits.items()
    )
    return [breach for breach in found if breach.value > breach.allowed * SLACK]


def _none_within(front: FrontData, limits: Mapping[str, float]) -> InfeasibleError:
    nearest = min(front, key=lambda plan: max(b.value / (b.allowed or 1) for b in _breaches(plan, limits)))
    broken = _breaches(nearest, limits)
    wanted = listed([f"{limit} {exact(most)}" for limit, most in limits.items()])
    missed = listed([breach_text(front.problem.settings, breach) for breach in broken])
    return InfeasibleError(
        tr(
            "no schedule of this front keeps {wanted}. The nearest, schedule {number}, breaks {missed}. Ease the "
            "limit, or put it in the problem's settings and optimise again.",
            wanted=wanted,
            number=nearest.number,
            missed=missed,
        ),
        limits=tuple(breach.limit for breach in broken),
    )


def _by_name(weights: Weights) -> Mapping[str, float]:
    return weights if isinstance(weights, Mapping) else dict(zip(OBJECTIVES, weights, strict=True))


def _faults(
    front: FrontData, number: int | None, prefer: str | None, weights: Weights | None, limits: Mapping[str, float]
) -> Iterator[str]:
    if number is not None and number not in range(1, len(front) + 1):
        yield tr(
            "there is no schedule {number!r}: this front's are numbered 1 to {count}.", number=number, count=len(front)
        )
    if number is not None and (prefer is not None or weights is not None or limits):
        yield tr("a number already names one schedule, so give no preference, weights or limits with it.")
    if prefer is not None and weights is not None:
        yield tr("give a preference or weights, not both.")
    if prefer is not None and prefer not in (known := (*PREFERENCES, RECOMMENDED)):
        yield tr(
            "{prefer!r} is not a preference.{hint} They are {known}.",
            prefer=prefer,
            hint=suggestion(prefer, known),
            known=listed(known),
        )
    if weights is not None:
        yield from _weight_faults(weights)
    for limit, most in limits.items():
        if not _is_amount(most):
            yield tr("{limit} is {most!r}, but must be a number, 0 or more.", limit=limit, most=most)


def _weight_faults(weights: Weights) -> Iterator[str]:
    if not isinstance(weights, Mapping) and len(weights) != len(OBJECTIVES):
        yield tr(
            "give three weights, for {objectives}, not {count}.", objectives=listed(OBJECTIVES), count=len(weights)
        )
        return
    for name, weight in _by_name(weights).items():
        if name not in OBJECTIVES:
            yield tr(
                "{name!r} is not an objective.{hint} They are {objectives}.",
                name=name,
                hint=suggestion(name, OBJECTIVES),
                objectives=listed(OBJECTIVES),
            )
        elif not _is_amount(weight):
            yield tr("the weight of {name} is {weight!r}, but must be a number, 0 or more.", name=name, weight=weight)
    if not any(_by_name(weights).values()):
        yield tr("at least one weight must be above 0.")


def _is_amount(value: float) -> bool:
    return is_number(value) and 0 <= value < math.inf
