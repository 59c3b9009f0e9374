"""Why no schedule is feasible: which limit is in the way, how near one can come, and whether that is proven."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR

import numpy as np

from overhaul.errors import InfeasibleError
from overhaul.optimizer.proof.branching import Branching, compile_bound
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.limit_obstacles import budget_obstacles, over_budget, rate_obstacles
from overhaul.optimizer.proof.reasons import PROVEN, Obstacle, apart, listed, refuse, when
from overhaul.optimizer.proof.relaxation import ROOM, relax
from overhaul.optimizer.proof.rule_obstacles import rule_obstacles
from overhaul.optimizer.proof.visit_obstacles import visit_obstacles
from overhaul.problems.model import OBJECTIVES, Breach, GridTables, Model, Schedule, breaches, trajectories
from overhaul.problems.model.limits.base import limit_name
from overhaul.tables.numbers import exact, readable
from overhaul.translation import tr

_PROOF_SECONDS = 3.0
_BUDGETS = [f"max_{name}" for name in OBJECTIVES]


def obstacles(tables: GridTables, on_compile: Callable[[float], None] = lambda _: None) -> list[Obstacle]:
    """What quick arguments show to be impossible. A later argument takes the earlier ones' limits as possible."""
    return plain_obstacles(tables) or [*budget_obstacles(tables, on_compile)]


def plain_obstacles(tables: GridTables) -> list[Obstacle]:
    """Those that need no bound on a total."""
    return [*rate_obstacles(tables), *rule_obstacles(tables)] or [*visit_obstacles(tables)]


def refuse_if_impossible(tables: GridTables, on_compile: Callable[[float], None] = lambda _: None) -> None:
    """Raise `InfeasibleError` where a quick argument shows that no schedule on the grid is feasible."""
    refuse(obstacles(tables, on_compile))


def explain(
    tables: GridTables, nearest: Schedule, *, cyclic: bool, on_compile: Callable[[float], None] = lambda _: None
) -> InfeasibleError:
    """The error for a search that found nothing feasible, after a short try at proving that nothing is."""
    model, trajectory = tables.model, trajectories(tables.model, [nearest])[0]
    broken = list(breaches(model, trajectory))
    limits = tuple(dict.fromkeys(breach.limit for breach in broken))
    shortfalls = listed([_shortfall(model, breach) for breach in broken])
    attempt = [tr("The nearest attempt breaks:"), *shortfalls] if broken else []
    if advice := _prove_infeasible(tables, broken, trajectory.failures.sum() / model.grid.horizon, on_compile):
        return InfeasibleError("\n".join([tr(PROVEN), *attempt, advice]), limits, proven=True)
    verdict = tr("The search found no schedule that keeps every limit. It is not proven that there is none.")
    advice = tr("Try a longer search or another seed, or ease the limits.")
    if cyclic:
        verdict = tr("The search found no cyclic schedule that keeps every limit. It is not proven that there is none.")
        advice = tr("Try a longer search or schedules that are not cyclic, or ease the limits.")
    return InfeasibleError("\n".join([verdict, *attempt, advice]), limits, proven=False)


def _prove_infeasible(
    tables: GridTables, broken: list[Breach], typical_rate: float, on_compile: Callable[[float], None]
) -> str | None:
    """What to change, if it can be proven in a few seconds that no schedule is feasible."""
    if not broken:
        return None
    relaxation, budgets = relax(tables, typical_rate), tables.constraints.budgets
    compile_bound(relaxation, on_compile)
    clock = Clock(_PROOF_SECONDS)
    # Where only a budget is broken, a bound on its objective also tells how far the budget must rise.
    objective = _BUDGETS.index(broken[0].limit) if len(broken) == 1 and broken[0].limit in _BUDGETS else None
    proof = Branching(tables.model, relaxation, objective, known=1.0 if objective is None else broken[0].value)
    for _ in proof.turns(clock):
        if not clock.left:
            break
    if proof.bound == np.inf:
        return tr("Ease the limits. The attempt's figures are enough, and less may do.")
    if objective is None:
        return None
    is_over = proof.bound > budgets[objective] * ROOM
    return over_budget(tables.model.settings, broken[0].limit, budgets[objective], proof.bound) if is_over else None


def _shortfall(model: Model, breach: Breach) -> str:
    if breach.limit == "closed" and breach.at is not None:
        return tr("closed: its visit at {at} falls in a closed span.", at=when(model, breach.at))
    if breach.limit == "booked" and breach.at is not None:
        return tr("booked: it does not do all that is booked for {at}.", at=when(model, breach.at))
    # Rounded away from the limit, so that the attempt would keep a limit of the figure shown.
    over = breach.value > breach.allowed
    value = apart(breach.value, breach.allowed, ROUND_CEILING if over else ROUND_FLOOR)
    limit, allowed = limit_name(breach.limit), exact(breach.allowed)
    if not breach.allowed:
        return tr("{limit}: {value} against a limit of {allowed}.", limit=limit, value=value, allowed=allowed)
    share = readable(100 * abs(breach.value / breach.allowed - 1), digits=2)
    if over:
        return tr(
            "{limit}: {value} against a limit of {allowed}, {share} % over.",
            limit=limit,
            value=value,
            allowed=allowed,
            share=share,
        )
    return tr(
        "{limit}: {value} against a limit of {allowed}, {share} % under.",
        limit=limit,
        value=value,
        allowed=allowed,
        share=share,
    )
