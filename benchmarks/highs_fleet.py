"""What HiGHS finds by itself for a whole fleet: each element is a path through its states, and the depot ties them.

It knows the limits that the benchmark fleets have. The evaluator checks what it returns.
"""

import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse

from overhaul.arrays import Floats, Ints
from overhaul.optimizer.proof.fleet.relaxation import relax_fleet
from overhaul.optimizer.proof.relaxation import Relaxation
from overhaul.problems.fleet import Fleet, evaluate_fleet, grid_fleet_schedule
from overhaul.problems.model import Evaluation, GridTables, Model
from overhaul.problems.model.ageing import Condition
from overhaul.problems.model.grid_tables import OwnWear

_MOST_ARCS = 1_000_000  # Past this, HiGHS needs gigabytes and does not finish its first linear programme.


class FleetProgramme:
    """Where all depths would make too many states, only each element's deepest repair is offered."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet, self.depot = fleet, fleet.depot
        self.costs: list[Floats] = []  # [column, objective], in blocks.
        self.is_whole: list[bool] = []
        self.entries: list[list[np.ndarray]] = []
        self.sides: list[tuple[float, float]] = []
        paths = sum(len(unit.model.ageing) for unit in fleet.units)
        self.has_all_depths = paths * self.depot.steps**3 / 3 <= _MOST_ARCS
        self.is_tried = paths * self.depot.steps**2 <= _MOST_ARCS
        self.repairs = list(self._add_units()) if self.is_tried else []  # [unit][repair, point]: columns.

    def solve(self, weights: Floats, seconds: float) -> Evaluation | None:
        rows, columns, values = map(np.concatenate, zip(*self.entries, strict=True))
        matrix = sparse.csr_array((values, (rows, columns)), shape=(len(self.sides), len(self.is_whole)))
        found = optimize.milp(
            1e4 * np.vstack(self.costs) @ weights,
            integrality=self.is_whole,
            bounds=optimize.Bounds(0, 1),
            constraints=optimize.LinearConstraint(matrix, *np.transpose(self.sides)),
            options={"time_limit": seconds, "mip_rel_gap": 1e-6},
        )
        if found.x is None:
            return None
        units = zip(self.fleet.units, self.repairs, strict=True)
        depths = [unit.model.repairs.to_depths(np.pad(found.x[own] > 0.5, ((0, 0), (0, 1)))) for unit, own in units]
        return evaluate_fleet(self.fleet, [grid_fleet_schedule(self.fleet, depths)])[0]

    def _add_units(self) -> Iterator[Ints]:
        depot, relaxed, points = self.depot, relax_fleet(self.fleet), np.arange(self.depot.steps)
        bays = self._rows(depot.room)
        months = self._rows([depot.monthly_labour] * len(depot.months))
        years = self._rows([depot.yearly_budget] * len(depot.years))
        for unit, relaxation, type_index in zip(self.fleet.units, relaxed.units, relaxed.type_of, strict=True):
            kind, worth = relaxed.types[type_index], np.ones((depot.steps, 3))
            worth[:, 0] = relaxation.task_worth
            tasks = self._columns(relaxation.task_cost[:, None, :3] * worth, is_whole=True)  # [task, point]
            self._put(months[depot.month], tasks, kind.person_hours[:, None])
            self._put(years[depot.year], tasks, kind.money[:, None])
            for task, repair in np.argwhere(relaxation.users[kind.visit :]):
                self._put(self._rows(0 * points), tasks[[repair, kind.visit + task]], [[1], [-1]])

            # stays[k, point]: a visit at that point holds its bay for more than k steps.
            longer = np.zeros((depot.steps_held(kind.most_hours) - 1, depot.steps, 3))
            stays = np.vstack([tasks[kind.visit], self._columns(longer, is_whole=True)])
            self._put(enough := self._rows(0 * points), tasks, kind.hours[:, None] / depot.step_hours)
            self._put(enough, stays, -1)
            for shorter, next_longer in itertools.pairwise(stays):
                self._put(self._rows(0 * points), [next_longer, shorter], [[1], [-1]])
            no_overlap = self._rows(np.ones(depot.steps))
            for later, columns in enumerate(stays[: depot.steps]):
                self._put([bays[later:], no_overlap[later:]], columns[: depot.steps - later], 1)

            caps = self._rows(np.where([points >= relaxation.first_capped] * 2, 1, np.inf))  # [start or end, step]
            for element in range(len(unit.model.ageing)):
                self._add_path(unit.model, relaxation, element, tasks, caps)
            yield tasks[: kind.visit]

    def _add_path(self, model: Model, relaxation: Relaxation, element: int, tasks: Ints, caps: Ints) -> None:
        """An arc is one step from one state, with a repair or none at its start. A state knows its last deepest one."""
        ageing, points = model.ageing[element], model.grid.points
        wear, deepest = OwnWear(model.wear[element], GridTables(model).load_per_rate), relaxation.depths[element]
        repairs = np.append(0, relaxation.repairs[element, :deepest])  # [depth]
        offered = np.arange(deepest + 1) if self.has_all_depths else np.array([0, deepest])
        states, nodes = np.array([[*ageing.first, 0]]), self._rows([1], least=1)
        for point in range(self.depot.steps):
            state, depth = (each.ravel() for each in np.meshgrid(np.arange(len(states)), offered))
            last = np.where(depth == deepest, point, states[state, 2]).astype(int)
            is_allowed = (depth == 0) | (relaxation.allowed[repairs[depth], point] & (point > 0))
            is_kept = is_allowed & (point < relaxation.due[repairs[deepest], last])
            state, depth, last = state[is_kept], depth[is_kept], last[is_kept]
            after = ageing.after(Condition(*states[state, :2].T), points[point], ageing.restorations[depth])
            (before, first_load), (until, last_load) = (wear.at(after.birth, at) for at in points[point : point + 2])
            costs = np.outer(until - before, relaxation.failure_cost[element, :3])
            costs[:, 0] *= relaxation.failure_worth[point]
            if (is_last := point == self.depot.steps - 1) and model.settings.charge_wear:
                costs += np.outer(model.worn_share(element, after), relaxation.wear_cost[element, :3])
            arcs = self._columns(costs, is_whole=False)
            self._put(nodes[state], arcs, 1)
            self._put(caps[:, point, None], arcs, [first_load, last_load])
            done = self._rows(np.zeros(deepest), least=0)
            self._put(done, tasks[repairs[1:], point], -1)
            self._put(done[depth[depth > 0] - 1], arcs[depth > 0], 1)
            if not is_last:
                states, reached = np.unique(np.column_stack([*after, last]).round(9), axis=0, return_inverse=True)
                nodes = self._rows(np.zeros(len(states)), least=0)
                self._put(nodes[reached.ravel()], arcs, -1)

    def _columns(self, costs: Floats, *, is_whole: bool) -> Ints:
        first = len(self.is_whole)
        self.costs.append(costs.reshape(-1, 3))
        self.is_whole += [is_whole] * len(self.costs[-1])
        return np.arange(first, len(self.is_whole)).reshape(costs.shape[:-1])

    def _rows(self, most: ArrayLike, least: float = -np.inf) -> Ints:
        first = len(self.sides)
        self.sides += [(least, each) for each in np.ravel(most)]
        return np.arange(first, len(self.sides)).reshape(np.shape(most))

    def _put(self, row: ArrayLike, column: ArrayLike, value: ArrayLike) -> None:
        self.entries.append([array.ravel() for array in np.broadcast_arrays(row, column, value)])
