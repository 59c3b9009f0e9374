"""How the front improves from generation to generation, and when it has stopped."""

from dataclasses import dataclass, field
from typing import NamedTuple

import moocore
import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.outcome import Milestone, Triple
from overhaul.optimizer.weights import lattice, scale_of, weighted_sums

_LEAST_PATIENCE, _PATIENCE_SHARE = 25, 1 / 3
_SUM_TOLERANCE, _HYPERVOLUME_TOLERANCE = 1e-4, 5e-3
_MOST_MILESTONES = 200


class Reading(NamedTuple):
    """After one generation. While nothing is feasible, `loss` is the least violation and the rest is 0."""

    loss: float  # The mean over many weightings of the best weighted sum.
    hypervolume: float = 0.0
    money: float = 0.0
    time: float = 0.0
    eco: float = 0.0


@dataclass
class Convergence:
    """The scale and the reference point are fixed by the first feasible front, so that readings compare."""

    scale: Triple | None = None
    reference: Triple | None = None
    readings: list[Reading] = field(default_factory=list)

    def record(self, points: Floats, least_violation: float) -> None:
        if not len(points):
            self.readings.append(Reading(least_violation))
            return
        if self.scale is None:
            self.scale = tuple(scale_of(points).tolist())
            worst, spread = points.max(axis=0) / self.scale, np.ptp(points, axis=0) / self.scale
            self.reference = tuple((worst + 0.2 * spread + 0.01).tolist())
        scaled = points / self.scale
        loss = weighted_sums(scaled, lattice(6)).min(axis=1).mean()
        hypervolume = moocore.hypervolume(scaled, ref=np.array(self.reference))
        self.readings.append(Reading(float(loss), float(hypervolume), *points.min(axis=0).tolist()))

    def fraction(self) -> float:
        """How much of the patience has passed with no gain worth having: at 1, the front has stopped improving."""
        latest, quiet = self.readings[-1], 0
        patience = max(_LEAST_PATIENCE, _PATIENCE_SHARE * len(self.readings))
        for earlier in reversed(self.readings[:-1]):
            level = earlier.loss <= latest.loss * (1 + _SUM_TOLERANCE)
            if not level or earlier.hypervolume < latest.hypervolume * (1 - _HYPERVOLUME_TOLERANCE):
                break
            quiet += 1
        return min(quiet / patience, 1.0)

    def milestones(self) -> tuple[Milestone, ...]:
        final = self.readings[-1].hypervolume
        feasible = [(number, reading) for number, reading in enumerate(self.readings, start=1) if reading.hypervolume]
        shown = np.unique(np.linspace(0, len(feasible) - 1, min(len(feasible), _MOST_MILESTONES)).round().astype(int))
        return tuple(
            Milestone(number, reading.money, reading.time, reading.eco, reading.hypervolume / final)
            for number, reading in (feasible[index] for index in shown)
        )
