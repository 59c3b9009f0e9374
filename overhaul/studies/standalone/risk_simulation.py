"""What a way of timing repairs costs over the horizon, by simulation, in today's prices.

A failure is followed by the same repair as a planned one, and starts the next interval. Whichever way repairs are
timed, one that would leave the unit too old for the rule's `min_interval` is a replacement instead.
"""

from collections.abc import Callable

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.studies.standalone.risk_rule import Rule

_MOST_CYCLES, _MOST_DRAWS = 20_000, 20_000_000
_TRIAL_CYCLES = 200
_WAIT_HAZARDS = np.append(0.0, np.geomspace(1e-6, 40, 2000))
_COUNTED = ("failures", "planned_repairs", "replacements")


class Simulation:
    def __init__(self, rule: Rule, horizon: float) -> None:
        self.rule, self.given, self.horizon = rule, rule.given, horizon
        # Lives and waits are drawn by interpolation in Λ, since solving for each would be too slow.
        shortest = 1e-5 * min(rule.first_interval, self.given.fixed_interval or horizon, horizon)
        self._ages = np.append(0.0, np.geomspace(shortest, horizon, 1500))
        self._hazards = np.maximum.accumulate(np.minimum(rule.life.cumulative(self._ages), 1e6))
        self._waits = self.given.wait.to_law().age_at(_WAIT_HAZARDS) if self.given.wait else 0 * _WAIT_HAZARDS

    def run(self, interval: Callable[[Floats], Floats]) -> dict[str, float]:
        """Means over the runs. `interval` gives the usage to the next planned repair, from the effective age."""
        given = self.given
        failures, repairs, replacements, replaced_as_planned = counts = self._count(interval)
        costs = failures * given.consequence + replacements * (given.replacement_cost or 0)
        costs += (repairs - replaced_as_planned) * (given.planned_cost or 0)
        return {
            "cost": float(costs.mean()),
            "standard_error": float(costs.std(ddof=1) / np.sqrt(given.runs)),
            **dict(zip(_COUNTED, counts.mean(axis=1).tolist(), strict=False)),
        }

    def _count(self, interval: Callable[[Floats], Floats]) -> Floats:
        """[4, run]: failures, planned repairs, replacements, and those replacements that were planned repairs."""
        rule, runs, random = self.rule, self.given.runs, np.random.default_rng(self.given.seed)
        counts, clock, since_new = np.zeros((4, runs)), np.zeros(runs), np.zeros(runs)
        most_cycles = min(_MOST_CYCLES, _MOST_DRAWS // runs)
        for cycle in range(1, most_cycles + 1):
            age = rule.age_after_repair(since_new)
            planned = interval(age) + np.interp(random.standard_exponential(runs), _WAIT_HAZARDS, self._waits)
            life = self._life_left(age, random.standard_exponential(runs))
            failed, lasted = life < planned, np.minimum(life, planned)
            clock, since_new = clock + lasted, since_new + lasted
            if not (inside := clock < self.horizon).any():
                return counts
            worn = rule.age_after_repair(since_new) > rule.oldest
            counts += inside & np.array([failed, ~failed, worn, worn & ~failed])
            since_new[worn] = 0
            if cycle > _TRIAL_CYCLES and clock.mean() / cycle * most_cycles < self.horizon / 10:
                break  # At this rate the horizon would not be reached.
        message = "so many repairs fall within it that the simulation would take too long. Shorten it, or lower runs."
        raise InputError(Fault(message, field="horizon"))

    def _life_left(self, age: Floats, exposure: Floats) -> Floats:
        """A unit that has run is known to have lasted to its effective age; a new one may fail at once."""
        survived = np.where(age > 0, np.interp(age, self._ages, self._hazards), 0.0)
        return np.maximum(np.interp(survived + exposure, self._hazards, self._ages, right=np.inf) - age, 0)
