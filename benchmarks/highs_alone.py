"""What HiGHS finds by itself, given the mixed-integer programme that the proof relaxes."""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from overhaul.arrays import Floats
from overhaul.optimizer.proof.clock import Clock
from overhaul.optimizer.proof.relaxation import Relaxation, relax
from overhaul.problems.model import SLACK, GridTables, Model, Schedule, evaluate, grid_schedule, model_of
from overhaul.problems.schema import Problem

MOST_STATES = 1_000_000  # Past this, HiGHS needs gigabytes and does not finish its first linear programme.


def is_tried(model: Model) -> bool:
    """The programme's states are last repairs, which is all that a memoryless element has."""
    states = len(model.ageing) * model.grid.steps**2 / 2
    return states <= MOST_STATES and all(ageing.is_memoryless for ageing in model.ageing)


def solve(problem: Problem, weights: Sequence[float], seconds: float) -> Schedule | None:
    """HiGHS's best schedule for a weighted sum of money, time and eco; None if it has none that keeps the limits.

    Under `shift_model = system` the programme is only a straight-line approximation.
    """
    clock, model = Clock(seconds), model_of(problem)
    if not is_tried(model):
        return None
    programme = Programme(relax(GridTables(model)))
    highs = programme.solver(np.asarray(weights, dtype=float))
    highs.setOptionValue("time_limit", clock.left)
    highs.run()
    if not highs.getSolution().value_valid:
        return None
    schedule = grid_schedule(problem, np.array(highs.getSolution().col_value)[programme.repair] > 0.5)
    return None if evaluate(problem, schedule).broken_limits else schedule


class Programme:
    """A variable for "element i was last repaired at s during step g", and for "shared task k is done at point g"."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, (self.elements, steps) = relaxation, relaxation.allowed.shape
        self.points = points = np.arange(steps)
        live = (relaxation.allowed | (points == 0))[:, :, None] & (points[:, None] <= points)
        live &= points < relaxation.due[:, :, None]
        self.element, self.s, self.step = np.nonzero(live)
        entries, cell = relaxation.wear.entries, relaxation.wear.offsets[self.element, self.s] + self.step
        self.start = entries[cell]
        self.end = entries[np.where(self.step == steps - 1, self.element * steps + self.s, cell + 1)]
        # Whatever cannot occur points at one last column, which is held at 0.
        self.never = len(self.s) + (len(relaxation.users) - self.elements) * steps
        self.state = np.where(live, live.cumsum().reshape(live.shape) - 1, self.never)
        self.repair = np.where(points > 0, self.state[:, points, points], self.never)
        self.task = np.vstack([self.repair, np.arange(len(self.s), self.never).reshape(-1, steps)])

    def solver(self, weights: Floats) -> highspy.Highs:
        highs, costs, columns = highspy.Highs(), self._costs(), self.never + 1
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 1e-6)
        highs.addVars(columns, np.zeros(columns), np.append(np.ones(self.never), 0))
        objective = costs[:, :3] @ weights
        unit = np.median(objective[objective > 0]) if (objective > 0).any() else 1.0
        highs.changeColsCost(columns, np.arange(columns), objective / unit)
        whole = np.unique(self.task)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        for matrix, least, most in [*self._logic(), *((rows, -np.inf, SLACK) for rows in self._limits(costs))]:
            sides = np.full(matrix.shape[0], least), np.full(matrix.shape[0], most)
            highs.addRows(matrix.shape[0], *sides, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return highs

    def _costs(self) -> Floats:
        """[column, total]."""
        relaxation, costs = self.relaxation, np.zeros((self.never + 1, len(self.relaxation.per_budget)))
        failures = self.end["failures"] - self.start["failures"]
        costs[: len(failures)] = failures[:, None] * relaxation.failure_cost[self.element]
        costs[: len(failures), 0] *= relaxation.failure_worth[self.step]
        costs[: len(failures)] += self._at_horizon(relaxation.worn)[:, None] * relaxation.wear_cost[self.element]
        costs[self.task, 0] += relaxation.task_cost[:, :1] * relaxation.task_worth
        costs[self.task, 1:] += relaxation.task_cost[:, None, 1:]
        return costs

    def _at_horizon(self, values: Floats) -> Floats:
        """From [element, last repair] to [state], with 0 before the last step."""
        return values[self.element, self.s] * (self.step == self.points[-1])

    def _logic(self) -> Iterator[tuple[sparse.csr_array, float, float]]:
        """An element is in one state; it can only stay in a state that it was in; its repair needs its operations."""
        yield self._rows(self.element * len(self.points) + self.step, np.arange(len(self.s))), 1.0, 1.0
        booked = self.repair[self.relaxation.required]
        yield self._rows(np.arange(len(booked)), booked), 1.0, 1.0
        stays = np.flatnonzero(self.step > self.s)
        before = self.state[self.element[stays], self.s[stays], self.step[stays] - 1]
        task, user = self.relaxation.links.T
        pairs = np.column_stack([np.append(stays, self.repair[user]), np.append(before, self.task[task])])
        yield self._rows(np.arange(len(pairs))[:, None], pairs, [1.0, -1.0]), -np.inf, 0.0

    def _limits(self, costs: Floats) -> Iterator[sparse.csr_array]:
        """Rows that may come to 1 at most."""
        relaxation = self.relaxation
        for load in (self.start["load"], self.end["load"]):
            yield self._rows(self.step, np.arange(len(load)), load * (self.step >= relaxation.first_capped))
        yield self._rows(0, np.arange(len(self.s)), self._at_horizon(relaxation.handover_load))
        windows = np.lib.stride_tricks.sliding_window_view(self.task[self.elements], relaxation.gap)
        yield self._rows(np.arange(len(windows))[:, None], windows)
        yield self._rows(self.points, self.task, relaxation.task_cost[:, 1:2] * relaxation.per_visit_time)
        yield sparse.csr_array((costs * relaxation.per_budget).T)

    def _rows(self, row: ArrayLike, column: ArrayLike, value: ArrayLike = 1.0) -> sparse.csr_array:
        rows, columns, values = (array.ravel() for array in np.broadcast_arrays(row, column, value))
        return sparse.csr_array((values, (rows, columns)), shape=(rows.max(initial=-1) + 1, self.never + 1))
