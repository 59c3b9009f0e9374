"""Random lives in which mending a failure also restores the dependents that it damaged, as their own repairs do.

An element's age then depends on the others' failures, so the lives are followed together, failure by failure.
"""

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Floats, Ints
from overhaul.problems.model import Model, Schedule
from overhaul.problems.model.cascades import dependency_links
from overhaul.studies.ages import clock_at_start
from overhaul.studies.lives import Cascade, LifeTable, batches, planned_part


def draw_restoring_lives(model: Model, schedule: Schedule, runs: int, random: Generator) -> Floats:
    """As `draw_lives`."""
    equipment, totals = _Equipment(model, random), np.tile(planned_part(model, schedule), (runs, 1))
    for batch in batches(runs, len(model.ageing)):
        totals[batch] += equipment.live(schedule, len(batch))
    return totals


class _Ages:
    """[life, element]"""

    def __init__(self, model: Model, lives: int) -> None:
        clocks = [clock_at_start(model, element) for element in range(len(model.ageing))]
        self.is_proportional = np.array([clock.is_proportional for clock in clocks])
        self.effective = np.tile([clock.age for clock in clocks], (lives, 1))
        self.since_new = np.tile([clock.since_new for clock in clocks], (lives, 1))
        self.since_renewal = np.full_like(self.effective, np.inf)  # By a failure of its own.

    def add(self, lives: Ints, usage: Floats) -> None:
        for ages in (self.effective, self.since_new, self.since_renewal):
            ages[lives] += usage[:, None]

    def repair(self, lives: Ints, restoration: Floats) -> None:
        """`restoration` is by element, or by life and element. It is 0 for those that are left alone."""
        base = np.where(self.is_proportional, self.effective[lives], self.since_new[lives])
        self.effective[lives] = np.minimum(self.effective[lives], (1 - restoration) * base)
        self.since_new[lives] *= restoration < 1


class _Equipment:
    def __init__(self, model: Model, random: Generator) -> None:
        self.model, self.random, elements = model, random, model.problem.elements
        links, oldest = dependency_links(model.problem), model.grid.horizon + max(element.age for element in elements)
        self.cascades = [Cascade(model, links, element) for element in range(len(elements))]
        self.system = LifeTable(model.system.law, oldest) if model.system else None
        with_laws = [] if model.system else [index for index, element in enumerate(elements) if element.law]
        self.tables = {index: LifeTable(elements[index].to_law(), oldest) for index in with_laws}

    def live(self, schedule: Schedule, count: int) -> Floats:
        """[life, 4]: what failures and wear add."""
        model, repairs, everyone = self.model, self.model.repairs, np.arange(count)
        ages, totals, start = _Ages(model, count), np.zeros((count, 4)), 0.0
        for end, scope in (*schedule, (model.grid.horizon, ())):
            lives, now = everyone, np.full(count, start)
            while len(lives):
                usage, failing = self._next_failure(ages, lives)
                fails = now + usage < end
                ages.add(lives, np.where(fails, usage, end - now))
                lives, now = lives[fails], (now + usage)[fails]
                totals[lives] += self._mend(ages, lives, failing[fails], now)
            done, restoration = [repairs.position[name] for name in scope], np.zeros(len(self.cascades))
            restoration[repairs.element[done]] = repairs.restoration[done]
            ages.repair(everyone, restoration)
            start = end
        if model.settings.charge_wear:
            at_horizon = ages.effective.copy()
            ages.repair(everyone, repairs.restoration[repairs.deepest])
            totals[:, :3] += np.minimum((at_horizon - ages.effective) / model.lives, 1) @ model.wear_cost
        return totals

    def _next_failure(self, ages: _Ages, lives: Ints) -> tuple[Floats, Ints]:
        """For each life: the usage until then, and which element fails."""
        if self.system:
            shares = self.model.age_shares
            usage = self.system.draw_left(ages.effective[lives] @ shares, self.random)
            return usage, self.random.choice(len(shares), len(lives), p=shares)
        own = np.minimum(ages.effective[lives], ages.since_renewal[lives])
        left = np.full(own.shape, np.inf)
        for element, table in self.tables.items():
            left[:, element] = table.draw_left(own[:, element], self.random)
        return left.min(axis=1), left.argmin(axis=1)

    def _mend(self, ages: _Ages, lives: Ints, failing: Ints, at: Floats) -> Floats:
        """[life, 4]: what each failure adds."""
        costs, restoration = np.ones((len(lives), 4)), np.zeros((len(lives), len(self.cascades)))
        for element in np.unique(failing).tolist():
            cascade, own = self.cascades[element], np.flatnonzero(failing == element)
            damaged, dependents = (
                cascade.draw_damage(len(own), self.random),
                np.array(cascade.reached[1:], dtype=np.int64),
            )
            costs[own, :3] = cascade.cost_of(damaged)
            restoration[own[:, None], dependents] = damaged[1:].T * self.model.repairs.restoration[dependents]
            if self.model.problem.elements[element].on_failure == "renewal":
                ages.since_renewal[lives[own], element] = 0
        ages.repair(lives, restoration)
        costs[:, 0] *= self.model.discount(at)
        return costs
