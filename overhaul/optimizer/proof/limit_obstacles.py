"""Caps and budgets that are below a floor which no schedule can get under."""

from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR

import numpy as np

from overhaul.optimizer.proof.branching import compile_bound, quick_bound
from overhaul.optimizer.proof.reasons import Obstacle, apart, spacing
from overhaul.optimizer.proof.relaxation import ROOM, relax
from overhaul.problems.model import OBJECTIVES, SLACK, GridTables
from overhaul.problems.model.rate_floor import handover_floor, lowest_rates, rate_floor
from overhaul.problems.schema import Settings
from overhaul.tables.numbers import exact
from overhaul.translation import tr


def rate_obstacles(tables: GridTables) -> Iterator[Obstacle]:
    model, cap = tables.model, tables.constraints.max_rate
    if cap < np.inf and (floor := rate_floor(model)) > cap * ROOM:
        limits, advice = ["max_failure_rate"], tr("Raise the cap, or try a smaller {spacing}.", spacing=spacing(model))
        at_start = lowest_rates(model, np.zeros((len(model.ageing), 1)), np.zeros(1)).item()
        if at_start > cap * ROOM and not tables.constraints.first_capped:
            advice = tr(
                "The rate is {at_start} at the very start. Raise the cap, or check the laws and the ages. If the "
                "equipment is in arrears, set grace_days.",
                at_start=apart(at_start, cap),
            )
        elif rate_floor(model, heed_closed=False) <= cap * ROOM:
            limits, advice = (
                [*limits, "closed"],
                tr("It gets there in a closed span. Raise the cap, or shorten the span."),
            )
        reason = tr(
            "max_failure_rate is {cap}, but however much is repaired, the peak rate is at least {floor}. {advice}",
            cap=exact(cap),
            floor=apart(floor, cap, ROUND_FLOOR),
            advice=advice,
        )
        yield Obstacle(tuple(limits), reason)
    elif tables.constraints.caps_handover and (floor := handover_floor(model)) > cap * ROOM:
        closed = ("closed",) * (handover_floor(model, heed_closed=False) <= cap * ROOM)
        reason = tr(
            "max_failure_rate is {cap}, but after a handover of {handover} with no visit, the rate is at least "
            "{floor}. Raise the cap, or shorten the handover.",
            cap=exact(cap),
            handover=exact(model.settings.handover),
            floor=apart(floor, cap, ROUND_FLOOR),
        )
        advice = tr(" A closed span keeps the last visit from coming later.") if closed else ""
        yield Obstacle(("max_failure_rate", "handover", *closed), reason + advice)


def budget_obstacles(tables: GridTables, on_compile: Callable[[float], None]) -> Iterator[Obstacle]:
    budgets = _budgets(tables)
    if all(most == np.inf for _, most in budgets):
        return
    relaxation = relax(tables)
    compile_bound(relaxation, on_compile)
    steps = tables.model.grid.steps
    no_duties = relaxation._replace(due=np.full_like(relaxation.due, steps), required=relaxation.required & False)
    for total, (limit, most) in enumerate(budgets):
        # An infinite bound is the other limits' doing, which the search's nearest attempt will show better.
        if most < np.inf and most * ROOM < (least := quick_bound(relaxation, total)) < np.inf:
            duties = _duties(tables) if quick_bound(no_duties, total) <= most * ROOM else []
            blame = tr(" These demand repairs: {duties}.", duties=", ".join(duties)) if duties else ""
            yield Obstacle((limit, *duties), over_budget(tables.model.settings, limit, most, least) + blame)


def over_budget(settings: Settings, limit: str, most: float, least: float) -> str:
    """The reason, where a total that may be `most` is proven to be at least `least`."""
    if limit == "min_availability" and (wanted := settings.min_availability) is not None:
        hours = most * SLACK / (1 - wanted / SLACK)  # The calendar's, of which `most` may be spent standing.
        reached = apart(max(0.0, 1 - least / hours), wanted, ROUND_CEILING)
        return tr(
            "min_availability is {wanted}, but a schedule that keeps the other limits reaches at most {reached}. "
            "Lower it, or leave it out to see what is possible.",
            wanted=exact(wanted),
            reached=reached,
        )
    shown = apart(least, most, ROUND_FLOOR)
    if limit in ("max_failures", "max_visits"):
        return tr(
            "{limit} is {most}, but a schedule that keeps the other limits has at least {shown}. Raise it, or leave "
            "it out to see what is possible.",
            limit=limit,
            most=exact(most),
            shown=shown,
        )
    return tr(
        "{limit} is {most}, but a schedule that keeps the other limits needs at least {shown}, failures included. "
        "Raise it, or leave it out to see what is possible.",
        limit=limit,
        most=exact(most),
        shown=shown,
    )


def _budgets(tables: GridTables) -> list[tuple[str, float]]:
    """Each limit's name and figure, in the order of the relaxation's totals."""
    constraints = tables.constraints
    objectives = [(f"max_{name}", float(most)) for name, most in zip(OBJECTIVES, constraints.budgets, strict=True)]
    return objectives + [(budget.limit, budget.most) for budget in constraints.other_budgets]


def _duties(tables: GridTables) -> list[str]:
    """The limits that demand some repair within the plan."""
    model, constraints = tables.model, tables.constraints
    rules = [rule for rule in model.rules if constraints.due[rule.repair, 0] < model.grid.steps]
    return [f"max_interval of {rule.name}" for rule in rules] + ["booked"] * bool(constraints.required.any())
