"""Branch and bound: split the schedules by whether a task is done at a point, and always tighten the weakest part."""

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.lagrangian import Prices, ascend, first_prices, scratch_for
from overhaul.optimizer.proof.paths import BARRED, OPEN, REQUIRED
from overhaul.optimizer.proof.relaxation import Relaxation
from overhaul.problems.model.evaluation import evaluate
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import OBJECTIVES, Model
from overhaul.problems.model.schedule import grid_schedule

_FIRST_PACES, _LATER_PACES = np.geomspace(3, 0.02, 1000), np.geomspace(1.5, 0.1, 30)
_STATES_A_TURN = 50_000_000  # A tenth of a second's work, or less.
_VISIT_STAKE = 30  # Against 1 for the dearest other task. To settle the visits first closed gaps soonest.
_MOST_BYTES = 300e6


@dataclass(order=True)
class _Part:
    """The schedules that agree with `decided`, none of which is below `bound`."""

    bound: float
    rank: int  # Of equal bounds the newest goes first, which leads down to whole schedules.
    decided: Ints = field(compare=False)
    prices: Prices | None = field(compare=False)  # None once it is a single schedule, and `bound` its true value.


class Branching:
    """A lower bound on one objective under every limit but its own budget, worked on in short turns.

    `known` is a positive value that some schedule has. With no objective, the bound is infinite once it is proven
    that no schedule is feasible.
    """

    def __init__(self, model: Model, relaxation: Relaxation, objective: int | None = None, known: float = 1.0) -> None:
        self.model, self.known, self.weights = model, known, np.zeros(3)
        self.waived = set() if objective is None else {f"max_{OBJECTIVES[objective]}"}
        if objective is not None:
            self.weights[objective] = 1 / known
        self.relaxation = relaxation._replace(per_budget=relaxation.per_budget * (self.weights == 0))
        # With nothing to pay but tolls, which are refunded, any bound above 0 is a contradiction.
        self.enough, self.at_end = (1e-12, np.inf) if objective is None else (1 / SLACK, 1 / SLACK)
        self.work, self.ranks = scratch_for(relaxation), itertools.count(0, -1)
        self.parts = [_Part(0.0, next(self.ranks), undecided(relaxation), first_prices(self.relaxation))]

        # With no objective, the long tasks matter most: they are what limits on a visit's time turn on.
        costs = relaxation.task_cost[:, OBJECTIVES.index("time") if objective is None else objective]
        self.stakes = costs / (costs.max() or 1) + 0.01
        self.stakes[len(relaxation.allowed)] = _VISIT_STAKE

    @property
    def bound(self) -> float:
        """What is proven so far, less a margin for rounding."""
        least = self.parts[0].bound if self.parts else np.inf
        return float(least if least < self.enough else self.at_end) * self.known / SLACK

    def turns(self, clock: Clock) -> Iterator[float]:
        """The bound after each turn, until no more can be proven. The caller keeps the time; `clock` sets the pace."""
        paces, root = _FIRST_PACES, self.parts[0]
        assert root.prices
        most_parts = _MOST_BYTES / (root.decided.nbytes + sum(array.nbytes for array in root.prices) / 2)
        while self.parts and self.parts[0].prices and self.parts[0].bound < self.enough:
            part = self.parts[0]
            if not (part.decided[: len(self.relaxation.allowed)] == OPEN).any():
                part.bound, part.prices = self._true_value(part.decided), None
                heapq.heapreplace(self.parts, part)
                yield self.bound
                continue
            assert part.prices
            prices, bound = part.prices.copy(), part.bound
            for reached in self._ascents(part.decided, prices, paces, clock):
                bound = max(bound, reached)
                if part is root:
                    root.bound = bound
                yield self.bound
            heapq.heappop(self.parts)
            if bound < self.enough:
                # When memory is short, new parts start from prices that are already held.
                kept = prices if len(self.parts) < most_parts else part.prices
                for half in self._halves(part.decided):
                    heapq.heappush(self.parts, _Part(bound, next(self.ranks), half, kept))
            if len(self.parts) > 10 * most_parts:
                return
            paces = _LATER_PACES

    def _ascents(self, decided: Ints, prices: Prices, paces: Floats, clock: Clock) -> Iterator[float]:
        """The bound after each turn. Paces are skipped as needed to reach the finest before time runs out."""
        self.work.use.fill(0)
        seconds, start, bound = clock.left or 1.0, 0, -np.inf
        rounds = rounds_a_turn(self.relaxation)
        while start < len(paces) and bound < self.enough:
            if not self.weights.any():  # Only the tolls' ratios matter then, and their floor would blur those.
                prices.tolls[:] /= prices.tolls.sum() or 1.0
            turn = paces[start : start + rounds]
            bound = ascend(self.relaxation, self.weights, decided, prices, turn, self.enough, self.work)
            yield bound
            start = max(start + rounds, int(len(paces) * (1 - clock.left / seconds)))

    def _halves(self, decided: Ints) -> tuple[Ints, Ints]:
        """Bar, and require, the open task that matters most of those that the paths do often but not always."""
        use = self.work.use / (self.work.use.max() or 1)
        doubt = (use**2 * (1 - use) + 1e-3 * use + 1e-6) * self.stakes[:, None]
        task, point = np.unravel_index(np.where(decided == OPEN, doubt, -1).argmax(), decided.shape)
        users, gap = self.relaxation.users, self.relaxation.gap
        barred, required = decided.copy(), decided.copy()
        barred[~users[:, ~users[task]].any(axis=1), point] = BARRED  # With whatever cannot be done without it.
        required[:, max(0, point - gap + 1) : point + gap] = BARRED
        required[:, point] = decided[:, point]
        required[users[:, users[task]].all(axis=1), point] = REQUIRED  # With whatever it cannot be done without.
        return barred, required

    def _true_value(self, decided: Ints) -> float:
        problem = self.model.problem
        repairs = decided[: len(problem.elements)] == REQUIRED
        result = evaluate(problem, grid_schedule(problem, repairs))
        return np.inf if set(result.broken_limits) - self.waived else float(self.weights @ result.objectives)


def undecided(relaxation: Relaxation) -> Ints:
    """[task, point]: open wherever one of the task's users may be repaired."""
    allowed = relaxation.allowed
    possible = np.outer(relaxation.users[:, allowed.any(axis=1)].any(axis=1), allowed.any(axis=0))
    return np.where(possible, OPEN, BARRED).astype(np.int8)


def rounds_a_turn(relaxation: Relaxation) -> int:
    elements, steps = relaxation.allowed.shape
    return int(
        np.clip(_STATES_A_TURN // (steps * (elements * steps + 4 * len(relaxation.links))), 1, len(_LATER_PACES))
    )


def quick_bound(relaxation: Relaxation, objective: int, rounds: int | None = None) -> float:
    """The bound after a few rounds, by default one turn's, with no toll on any limit."""
    paces = _LATER_PACES[: rounds_a_turn(relaxation) if rounds is None else rounds]
    prices, work = first_prices(relaxation, tolled=False), scratch_for(relaxation)
    return ascend(relaxation, np.eye(3)[objective], undecided(relaxation), prices, paces, np.inf, work) / SLACK


def compile_ascent(relaxation: Relaxation) -> None:
    """Load the compiled code, or compile it, before a clock is started."""
    quick_bound(relaxation, 0, rounds=0)
