"""Branch and bound: split the schedules by whether a task is done at a point, and always tighten the weakest node."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.compiling import reporting_compilation
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.decisions import barring, requiring, undecided
from overhaul.optimizer.proof.lagrangian import maximise_bound
from overhaul.optimizer.proof.paths import OPEN, REQUIRED
from overhaul.optimizer.proof.prices import Prices, first_prices, goal_of, scratch_for
from overhaul.optimizer.proof.relaxation import Relaxation
from overhaul.problems.model import OBJECTIVES, SLACK, Model, evaluate, grid_schedule

_FIRST_STEP_SIZES, _LATER_STEP_SIZES = np.geomspace(3, 0.02, 1000), np.geomspace(1.5, 0.1, 30)
_STATES_A_TURN = 50_000_000  # A tenth of a second's work, or less.
_LABEL_STATES = 3_000  # About what one step of a labelled path costs, in states.
_VISIT_PRIORITY = 30  # Against 1 for the dearest other task. To settle the visits first closed gaps soonest.
_MOST_BYTES = 300e6


@dataclass(order=True)
class Node:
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
        self.model, self.known, self.goal = model, known, goal_of(relaxation, objective, 1 / known)
        self.waived = set() if objective is None else {f"max_{OBJECTIVES[objective]}"}
        self.relaxation = relaxation._replace(per_budget=relaxation.per_budget * (self.goal.weights == 0))
        # With no objective, only the multipliers count, and any bound above 0 is a contradiction.
        self.enough, self.at_end = (1e-12, np.inf) if objective is None else (1 / SLACK, 1 / SLACK)
        self.work, self.ranks = scratch_for(relaxation), itertools.count(0, -1)
        self.nodes = [Node(0.0, next(self.ranks), undecided(relaxation), first_prices(self.relaxation))]

        # With no objective, the long tasks matter most: they are what limits on a visit's time turn on.
        costs = relaxation.task_cost[:, OBJECTIVES.index("time") if objective is None else objective]
        self.priority = costs / (costs.max() or 1) + 0.01
        self.priority[len(relaxation.allowed)] = _VISIT_PRIORITY

    @property
    def bound(self) -> float:
        """What is proven so far, less a margin for rounding."""
        least = self.nodes[0].bound if self.nodes else np.inf
        return float(least if least < self.enough else self.at_end) * self.known / SLACK

    def turns(self, clock: Clock) -> Iterator[float]:
        """The bound after each turn, until no more can be proven. The caller keeps the time; `clock` sets the speed."""
        step_sizes, root = _FIRST_STEP_SIZES, self.nodes[0]
        assert root.prices
        most_nodes = _MOST_BYTES / (root.decided.nbytes + sum(array.nbytes for array in root.prices) / 2)
        while self.nodes and self.nodes[0].prices and self.nodes[0].bound < self.enough:
            node = self.nodes[0]
            if not (node.decided[: len(self.relaxation.allowed)] == OPEN).any():
                node.bound, node.prices = self._true_value(node.decided), None
                heapq.heapreplace(self.nodes, node)
                yield self.bound
                continue
            assert node.prices
            prices, bound = node.prices.copy(), node.bound
            for reached in self._tighten(node.decided, prices, step_sizes, clock):
                bound = max(bound, reached)
                if node is root:
                    root.bound = bound
                yield self.bound
            heapq.heappop(self.nodes)
            if bound < self.enough:
                # When memory is short, new nodes start from prices that are already held.
                kept = prices if len(self.nodes) < most_nodes else node.prices
                for child in self._children(node.decided):
                    heapq.heappush(self.nodes, Node(bound, next(self.ranks), child, kept))
            if len(self.nodes) > 10 * most_nodes:
                return
            step_sizes = _LATER_STEP_SIZES

    def _tighten(self, decided: Ints, prices: Prices, step_sizes: Floats, clock: Clock) -> Iterator[float]:
        """The bound after each turn. Step sizes are skipped as needed to reach the finest before time runs out."""
        self.work.use.fill(0)
        seconds, start, bound = clock.left or 1.0, 0, -np.inf
        rounds = rounds_a_turn(self.relaxation)
        while start < len(step_sizes) and bound < self.enough:
            if (
                not self.goal.weights.any()
            ):  # Only the multipliers' ratios matter then, and their floor would blur those.
                prices.multipliers[:] /= prices.multipliers.sum() or 1.0
            turn = step_sizes[start : start + rounds]
            bound = maximise_bound(self.relaxation, self.goal, decided, prices, turn, self.enough, self.work)
            yield bound
            start = max(start + rounds, int(len(step_sizes) * (1 - clock.left / seconds)))

    def _children(self, decided: Ints) -> tuple[Ints, Ints]:
        """Bar, and require, the open task that matters most of those that the paths do often but not always."""
        use = self.work.use / (self.work.use.max() or 1)
        score = (use**2 * (1 - use) + 1e-3 * use + 1e-6) * self.priority[:, None]
        task, point = np.unravel_index(np.where(decided == OPEN, score, -1).argmax(), decided.shape)
        choice = self.relaxation, decided, int(task), int(point)
        return barring(*choice), requiring(*choice)

    def _true_value(self, decided: Ints) -> float:
        problem, repairs = self.model.problem, self.model.repairs
        result = evaluate(problem, grid_schedule(problem, repairs.to_depths(decided[: len(repairs)] == REQUIRED)))
        value = float(self.goal.weights[: len(OBJECTIVES)] @ result.objectives)
        return np.inf if set(result.broken_limits) - self.waived else value


def rounds_a_turn(relaxation: Relaxation) -> int:
    steps, memoryless = relaxation.allowed.shape[1], int(relaxation.is_memoryless.sum())
    states = memoryless * steps + 4 * len(relaxation.links) + _LABEL_STATES * (len(relaxation.repairs) - memoryless)
    return int(np.clip(_STATES_A_TURN // (steps * states), 1, len(_LATER_STEP_SIZES)))


def quick_bound(relaxation: Relaxation, total: int, rounds: int | None = None) -> float:
    """The bound on a total after a few rounds, by default one turn's, with no multiplier on any limit."""
    step_sizes = _LATER_STEP_SIZES[: rounds_a_turn(relaxation) if rounds is None else rounds]
    goal, prices = goal_of(relaxation, total), first_prices(relaxation, with_limits=False)
    bound = maximise_bound(relaxation, goal, undecided(relaxation), prices, step_sizes, np.inf, scratch_for(relaxation))
    return bound / SLACK


def compile_bound(relaxation: Relaxation, on_compile: Callable[[float], None] = lambda _: None) -> None:
    """Load the compiled code before a clock is started. `on_compile` is told how far any compiling has got."""
    with reporting_compilation(on_compile):
        quick_bound(relaxation, 0, rounds=0)
