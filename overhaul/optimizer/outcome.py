"""What the search reports: while it runs, and when it has ended."""

from dataclasses import dataclass
from typing import Literal

from overhaul.optimizer.options import Options

Triple = tuple[float, float, float]  # Money, time and eco.
StopReason = Literal["converged", "time_limit", "generations", "interrupted"]


@dataclass(frozen=True)
class Progress:
    phase: Literal["compiling", "searching", "proving"]
    generation: int = 0
    seconds: float = 0.0
    fraction: float = 0.0  # Of this phase; a guess where the run stops by itself.
    points: tuple[Triple, ...] = ()  # The front so far, thinned.


@dataclass(frozen=True)
class Milestone:
    """The best value of each objective after a generation, and the hypervolume as a share of the final one."""

    generation: int
    money: float
    time: float
    eco: float
    hypervolume: float


@dataclass(frozen=True)
class Run:
    """How a front was found. It holds no clock reading: the same seed and generations give the same files."""

    options: Options
    generations: int
    stopped_by: StopReason
    history: tuple[Milestone, ...] = ()


@dataclass(frozen=True)
class Bound:
    """No feasible schedule on the grid has less of `objective` than `bound`. Where there is none, `note` says why."""

    objective: str
    best: float
    bound: float | None
    note: str = ""

    @property
    def gap_percent(self) -> float | None:
        if self.bound is None:
            return None
        return 100 * (self.best - self.bound) / self.best if self.best else 0.0
