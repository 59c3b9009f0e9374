"""Why no schedule is feasible: which limit is in the way, how near one can come, and whether that is proven."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof.branching import Branching, compile_bound, quick_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.relaxation import ROOM, relax
from overhaul.problems.model import OBJECTIVES, Breach, GridTables, Model, Schedule, breaches, trajectories
from overhaul.problems.model.rate_floor import lowest_rates, rate_floor
from overhaul.tables.numbers import DIGITS, exact, readable, rounded

_PROOF_SECONDS = 3.0
_MOST_LINES = 10
_BUDGETS = [f"max_{name}" for name in OBJECTIVES]
_PROVEN = "No schedule on this grid keeps every limit. This is proven."


class _Obstacle(NamedTuple):
    limits: tuple[str, ...]
    reason: str


def refuse_if_impossible(tables: GridTables) -> None:
    """Raise `InfeasibleError` where a quick argument shows that no schedule on the grid is feasible."""
    obstacles = [*_rate_obstacles(tables.model), *_interval_obstacles(tables)] or [*_budget_obstacles(tables)]
    if obstacles:
        limits = dict.fromkeys(limit for obstacle in obstacles for limit in obstacle.limits)
        lines = [_PROVEN, *_listed([obstacle.reason for obstacle in obstacles])]
        raise InfeasibleError("\n".join(lines), tuple(limits), proven=True)


def explain(tables: GridTables, nearest: Schedule, *, cyclic: bool) -> InfeasibleError:
    """The error for a search that found nothing feasible, after a short try at proving that nothing is."""
    model, trajectory = tables.model, trajectories(tables.model, [nearest])[0]
    broken = list(breaches(model, trajectory))
    limits = tuple(breach.limit for breach in broken)
    attempt = ["The nearest attempt breaks:", *_listed([_shortfall(breach) for breach in broken])] if broken else []
    if advice := _prove_infeasible(tables, broken, trajectory.failures.sum() / model.grid.horizon):
        return InfeasibleError("\n".join([_PROVEN, *attempt, advice]), limits, proven=True)
    kind, other = ("cyclic schedule", "schedules that are not cyclic") if cyclic else ("schedule", "another seed")
    verdict = f"The search found no {kind} that keeps every limit. It is not proven that there is none."
    advice = f"Try a longer search or {other}, or ease the limits."
    return InfeasibleError("\n".join([verdict, *attempt, advice]), limits, proven=False)


def _rate_obstacles(model: Model) -> Iterator[_Obstacle]:
    cap = model.settings.max_failure_rate
    if cap is None or (floor := rate_floor(model)) <= cap * ROOM:
        return
    at_start = lowest_rates(model, np.zeros(1), np.zeros(1)).item()
    if at_start > cap * ROOM:
        advice = (
            f"The rate is {_apart(at_start, cap)} at the very start. Raise the cap, or check the laws and the ages."
        )
    else:
        advice = f"Raise the cap, or try a smaller {_spacing(model)}."
    reason = (
        f"max_failure_rate is {exact(cap)}, but however much is repaired, "
        f"the peak rate is at least {_apart(floor, cap, ROUND_FLOOR)}. {advice}"
    )
    yield _Obstacle(("max_failure_rate",), reason)


def _interval_obstacles(tables: GridTables) -> Iterator[_Obstacle]:
    model, grid, most = tables.model, tables.model.grid, tables.constraints.max_visit_time
    for ageing, time, due in zip(
        model.ageing, model.costs.lone_visit_cost()[:, 1], tables.constraints.due, strict=True
    ):
        name, interval = ageing.element.name, ageing.element.max_interval
        if interval is None or due[0] == grid.steps:
            continue
        limit, rule = f"max_interval of {name}", f"max_interval of {name!r} is {exact(interval)}"
        if time > most * ROOM:
            reason = (
                f"{rule}, so it must be repaired. That takes {_apart(time, most, ROUND_CEILING)}, "
                f"operations included, but max_visit_time is {exact(most)}. Raise that, or shorten the repair."
            )
            yield _Obstacle((limit, "max_visit_time"), reason)
        first = np.arange(grid.gap, due[0] + 1)
        if (due[first] < np.minimum(first + grid.gap, grid.steps)).all():  # No first repair leaves room for a second.
            closest, spacing = exact(grid.gap * grid.step), _spacing(model)
            reason = (
                f"{rule}, but with this {spacing} visits are at least {closest} apart. "
                f"Raise max_interval to {closest}, or use a smaller {spacing}."
            )
            yield _Obstacle((limit, "min_interval") if grid.gap > 1 else (limit,), reason)


def _budget_obstacles(tables: GridTables) -> Iterator[_Obstacle]:
    budgets = tables.constraints.budgets
    for objective in np.flatnonzero(np.isfinite(budgets)).tolist():
        # An infinite bound is the other limits' doing, which the search's nearest attempt will show better.
        if budgets[objective] * ROOM < (least := quick_bound(relax(tables), objective)) < np.inf:
            yield _Obstacle((_BUDGETS[objective],), _over_budget(budgets, objective, least))


def _prove_infeasible(tables: GridTables, broken: list[Breach], typical_rate: float) -> str | None:
    """What to change, if it can be proven in a few seconds that no schedule is feasible."""
    if not broken:
        return None
    relaxation, budgets = relax(tables, typical_rate), tables.constraints.budgets
    compile_bound(relaxation)
    clock = Clock(_PROOF_SECONDS)
    # Where only a budget is broken, a bound on its objective also tells how far the budget must rise.
    objective = _BUDGETS.index(broken[0].limit) if len(broken) == 1 and broken[0].limit in _BUDGETS else None
    proof = Branching(tables.model, relaxation, objective, known=1.0 if objective is None else broken[0].value)
    for _ in proof.turns(clock):
        if not clock.left:
            break
    if objective is None:
        return "Ease the limits. The attempt's figures are enough, and less may do." if proof.bound == np.inf else None
    return _over_budget(budgets, objective, proof.bound) if proof.bound > budgets[objective] * ROOM else None


def _over_budget(budgets: Floats, objective: int, least: float) -> str:
    budget = float(budgets[objective])
    return (
        f"{_BUDGETS[objective]} is {exact(budget)}, but a schedule that keeps the other limits needs at least "
        f"{_apart(least, budget, ROUND_FLOOR)}, failures included. Raise it, or leave it out to see what is possible."
    )


def _shortfall(breach: Breach) -> str:
    # Rounded away from the limit, so that the attempt would keep a limit of the figure shown.
    over = breach.value > breach.allowed
    value = _apart(breach.value, breach.allowed, ROUND_CEILING if over else ROUND_FLOOR)
    text = f"{breach.limit}: {value} against a limit of {exact(breach.allowed)}"
    if not breach.allowed:
        return f"{text}."
    return (
        f"{text}, {readable(100 * abs(breach.value / breach.allowed - 1), digits=2)} % {'over' if over else 'under'}."
    )


def _spacing(model: Model) -> str:
    """The setting that holds visits apart."""
    return "min_interval" if model.grid.gap > 1 else "step"


def _apart(value: float, limit: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """The value, in enough digits to show on which side of the limit it is."""
    if not np.isfinite(value):
        return readable(value)
    for digits in range(DIGITS, 13):
        shown = rounded(float(value), rounding, digits=digits)
        if np.sign(shown - limit) == np.sign(value - limit):
            break
    return readable(shown, digits=digits)


def _listed(reasons: list[str]) -> list[str]:
    more = [f"- and {len(reasons) - _MOST_LINES:,} more."] * (len(reasons) > _MOST_LINES)
    return [f"- {reason}" for reason in reasons[:_MOST_LINES]] + more
