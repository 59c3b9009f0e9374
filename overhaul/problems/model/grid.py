"""The points in usage at which rates are checked and the search puts visits."""

import math
from functools import cached_property

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.problems.schema import Problem, Settings
from overhaul.translation import tr

SLACK = 1 + 1e-9  # A limit holds to this factor.
MAX_STEPS = 100_000


def tidy(usage: float) -> float:
    """Drop the rounding noise of a sum or product, so that 3 × 0.1 and 0.3 are one usage."""
    return float(f"{usage:.14g}")


class Grid:
    """Points 0 to `steps`. The last is the horizon, so the last step may be shorter; visits fall strictly between."""

    def __init__(self, settings: Settings, step: float | None = None) -> None:
        self.horizon, self.step = settings.horizon, step or settings.grid_step
        if self.horizon / self.step > MAX_STEPS:
            message = tr(
                "{step:.12g} cuts the horizon into more than {max_steps:,} steps. Use a coarser step.",
                step=self.step,
                max_steps=MAX_STEPS,
            )
            raise InputError(Fault(message, table="settings", field="step"))
        self.steps = max(1, math.ceil(self.horizon / self.step - 1e-9))
        # The fewest steps that `min_interval` allows between two visits, and before the first.
        self.gap = max(1, math.ceil(min(settings.min_interval / self.step / SLACK, 2 * MAX_STEPS)))

    @classmethod
    def of(cls, problem: Problem) -> "Grid":
        return cls(problem.settings, problem.grid_step)

    @cached_property
    def points(self) -> Floats:
        return np.array(list(map(self.usage_at, range(self.steps + 1))))

    def usage_at(self, point: int) -> float:
        return tidy(point * self.step) if point < self.steps else self.horizon

    def snap(self, usage: float) -> float:
        """The grid point that `usage` stands for, if only rounding parts them; else `usage` itself."""
        if not 0 < usage < self.horizon:
            return usage
        nearest = float(self.points[min(round(usage / self.step), self.steps)])
        return nearest if math.isclose(usage, nearest, rel_tol=1e-12) else tidy(usage)
