"""What a visit pays for its bay, as a straight line in its hours.

A visit holds its bay for whole steps, so its true price is a staircase in its hours. The elements plan alone and can
only share a sum, so they are charged a line that stays under the staircase: so much a visit, and so much an hour.
"""

import numpy as np

from overhaul.arrays import Floats
from overhaul.optimizer.proof.fleet.relaxation import TypeRelaxation
from overhaul.problems.fleet import Depot
from overhaul.problems.model import SLACK


class BayLine:
    """For a visit at each point, the line that is highest at `typical_hours`. Any typical hours give a valid line."""

    def __init__(self, depot: Depot, kind: TypeRelaxation, prices: Floats, typical_hours: float) -> None:
        """`prices` are of a bay in each step."""
        shortest, longest = np.minimum(depot.steps_held([kind.least_hours, kind.most_hours]), depot.steps)
        # The outer corner of each stair, after a first one at no hours.
        held = np.array([shortest, *range(shortest, longest + 1)])
        hours = np.array([0.0, *held[1:-1] * depot.step_hours * SLACK**2, kind.most_hours or 1.0])
        points, running = np.arange(depot.steps), np.append(0, prices.cumsum())
        ends = np.minimum(points + held[:, None], depot.steps)  # [corner, point]
        stairs = running[ends] - running[points]

        # The lowest chord over the typical hours lies on the best line.
        typical = min(typical_hours, hours[-1] / SLACK)
        left, right = np.argwhere((hours <= typical)[:, None] & (hours > typical)).T
        slopes = (stairs[right] - stairs[left]) / (hours[right] - hours[left])[:, None]
        best = (stairs[left] + slopes * (typical - hours[left, None])).argmin(axis=0)
        # The price of the visit itself is shared among the elements, which is valid only if it is not negative.
        averages = stairs[1:] / hours[1:, None]
        self._starts_at_0 = averages.min(axis=0) < slopes[best, points]
        self.per_hour = np.where(self._starts_at_0, averages.min(axis=0), slopes[best, points])
        self.per_visit = (stairs - hours[:, None] * self.per_hour).min(axis=0).clip(min=0)

        touched = np.where(self._starts_at_0, [0 * best, 1 + averages.argmin(axis=0)], [left[best], right[best]])
        self._hours, self._ends = hours[touched], ends[touched, points]

    def bays_held(self, visits: Floats, hours: Floats) -> Floats:
        """[step]: as the line sees it, given the number of visits at each point and their hours."""
        long = (hours - visits * self._hours[0]) / (self._hours[1] - self._hours[0])
        counts = np.array([np.where(self._starts_at_0, 0.0, visits - long), long])
        leaving = np.bincount(self._ends.ravel(), counts.ravel(), minlength=len(visits))
        return (counts.sum(axis=0) - leaving[: len(visits)]).cumsum()
