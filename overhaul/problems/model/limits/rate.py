"""The cap on the failure rate."""

from collections.abc import Iterator

import numpy as np

from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.limits.base import Breach, Constraints, Limit
from overhaul.problems.model.rules import grace
from overhaul.problems.model.trajectory import Trajectory


class RateCap(Limit):
    """It is not held against a span that starts within `grace_days`, and it is held after the `handover` too."""

    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        capped = trajectory.points[:-1] * SLACK >= grace(self.model.calendar)
        peak = np.maximum(trajectory.start_rate, trajectory.end_rate)[capped].max(initial=0)
        yield from self.excess("max_failure_rate", peak, "peak_rate")
        if self.settings.handover and trajectory.handover_rate > (cap := self.most("max_failure_rate")) * SLACK:
            yield Breach("handover", trajectory.handover_rate, cap, "peak_rate")

    def constrain(self, constraints: Constraints) -> None:
        constraints.max_rate = self.most("max_failure_rate")
        constraints.first_capped = int((self.grid.points[:-1] * SLACK < grace(self.model.calendar)).sum())
        constraints.caps_handover = self.settings.handover > 0 and constraints.max_rate < np.inf
