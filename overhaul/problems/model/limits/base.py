"""What a limit is, and the few forms in which the search and the proof know limits."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.model import OBJECTIVES, Model
from overhaul.problems.model.totals import Total
from overhaul.problems.model.trajectory import Trajectory
from overhaul.translation import tr


class Breach(NamedTuple):
    limit: str
    value: float
    allowed: float
    quantity: str = ""  # What the two figures are, as a key of `Evaluation`, or "interval".
    at: float | None = None  # For a limit that one visit breaks or lacks: that visit's usage.


def limit_name(limit: str) -> str:
    """For people. A limit is known to programs as its setting, or as "SETTING of NAME"."""
    setting, has_owner, owner = limit.partition(" of ")
    return tr("{setting} of {name}", setting=setting, name=owner) if has_owner else limit


class Budget(NamedTuple):
    limit: str
    total: Total
    most: float


class Constraints:
    """All the limits on the grid. A new one holds none."""

    def __init__(self, model: Model) -> None:
        shape = len(model.repairs), model.grid.steps
        self.allowed = np.ones(shape, dtype=bool)  # [repair, point]
        self.required = np.zeros(shape, dtype=bool)  # [repair, point]: this repair or a deeper one.
        # [repair, the point where it or a deeper one was last done, 0 for none]: the last point within reach. The
        # horizon is within reach only if the handover is too.
        self.due = np.full(shape, model.grid.steps)
        self.gap = 1  # The fewest steps between two visits, and before the first.
        self.max_rate = self.max_visit_time = np.inf
        self.first_capped = 0  # `max_rate` holds in the steps from this one on,
        self.caps_handover = False  # and perhaps at `Model.end`.
        self.budgets = np.full(len(OBJECTIVES), np.inf)
        self.other_budgets: list[Budget] = []


class Limit(ABC):
    def __init__(self, model: Model) -> None:
        self.model, self.settings, self.grid = model, model.settings, model.grid

    @abstractmethod
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]: ...

    @abstractmethod
    def constrain(self, constraints: Constraints) -> None: ...

    def most(self, setting: str) -> float:
        return np.inf if (stated := getattr(self.settings, setting)) is None else stated

    def excess(self, setting: str, value: float, quantity: str) -> Iterator[Breach]:
        if value > self.most(setting) * SLACK:
            yield Breach(setting, float(value), self.most(setting), quantity)
