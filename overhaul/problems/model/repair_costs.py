"""The work that a scope takes, and what that work costs."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import scipy

from overhaul.arrays import Bools, Floats
from overhaul.problems.schema import Element, Operation, Problem, Repair

_MOST_DENSE = 20_000  # Up to this size a sparse matrix is slower, and loading its module takes long.


class Work(NamedTuple):
    """Amounts of work, one for each scope asked about."""

    materials: Floats
    hours: Floats
    person_hours: Floats
    eco: Floats
    longest: Floats  # The hours of the repair that takes longest, with all the operations it needs.
    volumes: Floats  # [..., resource]


class RepairCosts:
    """Operations split into those paid for each repair (`own`) and those paid once a scope (`shared`).

    The columns of both are the first four fields of `Work`, and then each resource's volume. The first repairs are the
    elements' own, so an element's index serves for its repair too.
    """

    def __init__(self, problem: Problem) -> None:
        self.settings = problem.settings
        position = {name: index for index, name in enumerate(problem.repair_names)}
        self.bare = np.array([_amounts(repair, {}, problem) for repair in problem.all_repairs])  # With no operation.
        self.own = self.bare.copy()
        shared, users = [], []
        for operation in problem.operations:
            amounts = _amounts(operation, operation.resources, problem)
            needs = np.zeros(len(position), dtype=bool)
            needs[[position[name] for name in problem.users(operation)]] = True
            if operation.shared and needs.sum() > 1:
                shared.append(amounts)
                users.append(needs)
            else:
                self.own[needs] += amounts
        self.shared = np.array(shared).reshape(-1, self.own.shape[1])
        self.users = np.array(users, dtype=bool).reshape(-1, len(position))  # [shared operation, repair]
        turned = self.users.T.astype(float)  # The same turned over, for quick products.
        self.needs = turned if turned.size <= _MOST_DENSE else scipy.sparse.csr_array(turned)
        self.alone = self.own + self.needs @ self.shared
        self.hours_alone = self.alone[:, 1]

        # [element, objective]: what a failure adds to the work of mending it, and the part of that money for standing.
        self.failure_extras = np.array(
            [[e.failure_cost, e.failure_hours, e.failure_eco] for e in problem.elements], dtype=float
        )
        self.failure_standing = self.failure_extras[:, 1] + self.hours_alone[: len(problem.elements)]
        self.failure_downtime = self.settings.failure_downtime_cost * self.failure_standing
        self.failure_extras[:, 0] += self.failure_downtime

    def work(self, scopes: Bools, among: list[int] | slice = slice(None)) -> Work:
        """The work of each row of `scopes`, whose columns are the repairs `among`."""
        present, needs = scopes.astype(float), self.needs[among]
        used = np.flatnonzero(needs.sum(axis=0))
        amounts = present @ self.own[among] + (present @ needs[:, used] > 0) @ self.shared[used]
        return work_of(amounts, (present * self.hours_alone[among]).max(axis=-1))

    def objectives(self, work: Work) -> Floats:
        """Money, time and eco of the work itself, along a last axis."""
        time = {"serial": work.hours, "labour": work.person_hours, "parallel": work.longest}
        money = work.materials + work.person_hours * self.settings.labour_rate
        return np.stack([money, time[self.settings.time_measure], work.eco], axis=-1)

    def lone_visit_cost(self) -> Floats:
        """[repair, objective]: a planned visit that does nothing else."""
        return self.visit_cost(work_of(self.alone, self.hours_alone))

    def standing_hours(self, work: Work) -> Floats:
        return work.longest if self.settings.time_measure == "parallel" else work.hours

    def visit_cost(self, work: Work) -> Floats:
        """Money, time and eco of the work as a planned visit, before discounting. It is linear in the work."""
        cost = self.objectives(work)
        cost[..., 0] += self.settings.planned_downtime_cost * self.standing_hours(work)
        return cost


def work_of(amounts: Floats, longest: Floats | None = None) -> Work:
    """`Work` from rows such as those of `RepairCosts.own`."""
    materials, hours, person_hours, eco = (amounts[..., column] for column in range(4))
    return Work(
        materials, hours, person_hours, eco, np.zeros_like(hours) if longest is None else longest, amounts[..., 4:]
    )


def _amounts(task: Element | Repair | Operation, used: Mapping[str, float], problem: Problem) -> list[float]:
    prices = {resource.name: resource.price for resource in problem.resources} if used else {}
    eco = task.eco + sum(prices[name] * volume for name, volume in used.items())
    volumes = [used.get(resource.name, 0.0) for resource in problem.resources]
    return [float(task.cost), task.hours, task.hours * task.crew, eco, *volumes]
