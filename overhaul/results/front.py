"""The Pareto front: the schedules among which no objective can gain unless another loses.

The methods of `Front` are the way in for Python users. Each imports the module that does its work only when it is
called, so a search does not wait for pandas, plotly or XlsxWriter.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from overhaul.files import PathLike, write_files
from overhaul.optimizer.outcome import Bound, Run, Triple
from overhaul.problems.model.evaluation import Evaluation, evaluate_all
from overhaul.problems.model.model import OBJECTIVES
from overhaul.problems.model.schedule import Schedule, cyclic_schedule
from overhaul.problems.schema import Level, Problem
from overhaul.results.labels import counted
from overhaul.tables.numbers import readable

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


@dataclass(frozen=True, repr=False)
class Plan:
    """A schedule of the front, with what it costs. A cyclic one also has its levels."""

    number: int
    schedule: Schedule
    evaluation: Evaluation
    levels: tuple[Level, ...] = ()

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {readable(getattr(self.evaluation, name))}" for name in OBJECTIVES)
        return f"<Plan {self.number}: {counted(len(self.schedule), 'visit')}, {values}>"


@dataclass(frozen=True, repr=False)
class Front:
    """Plans in order of money, numbered from 1."""

    problem: Problem
    plans: tuple[Plan, ...]
    run: Run
    bounds: tuple[Bound, ...] = ()
    free_points: tuple[Triple, ...] = ()  # For a cyclic front: the free front that it is measured against.

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, index: int) -> Plan:
        return self.plans[index]

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def __repr__(self) -> str:
        name = f" for {self.problem.name!r}" if self.problem.name else ""
        return f"<Front of {counted(len(self), 'schedule')}{name}>"

    @cached_property
    def current(self) -> Plan | None:
        """Today's practice as a plan numbered 0, if the problem states it. It may break limits."""
        return current_plan(self.problem)

    def pick(
        self,
        *,
        number: int | None = None,
        prefer: str | None = None,
        weights: Mapping[str, float] | Sequence[float] | None = None,
        max_money: float | None = None,
        max_time: float | None = None,
        max_eco: float | None = None,
        max_failure_rate: float | None = None,
    ) -> Plan:
        """One plan: by its number, or the best of those within the limits.

        Best is as `prefer` says (cheapest, quickest, greenest or balanced), or by the `weights` of money, time and
        eco, each scaled to its range on the front. With neither, it is the cheapest where a limit is given, and
        otherwise the balanced one. Raises `InfeasibleError` if no plan is within the limits.
        """
        from overhaul.results.choosing import pick

        limits = {
            "max_money": max_money,
            "max_time": max_time,
            "max_eco": max_eco,
            "max_failure_rate": max_failure_rate,
        }
        return pick(self, number, prefer, weights, {name: most for name, most in limits.items() if most is not None})

    def to_frame(self) -> "pd.DataFrame":
        """The rows of front.csv, and what each saves where the problem states today's practice."""
        import pandas as pd

        from overhaul.results.listings import front_table

        table = front_table(self, savings=True)
        return pd.DataFrame(list(table.rows), columns=list(table.columns))

    def figures(self, *, number: int | None = None) -> "dict[str, Figure]":
        """The report's figures by name, for a notebook. They show the plan with that number, or the balanced one."""
        from overhaul.results.figures.gallery import figures

        return figures(self, number)

    def export(self, folder: PathLike, *, force: bool = False) -> None:
        """Write the workbook, the report, the CSV files and run.json. `force` replaces an earlier run's."""
        from overhaul.results.export import export

        export(self, Path(folder), force=force)

    def export_plan(
        self,
        plan: Plan,
        path: PathLike,
        *,
        start: date | None = None,
        usage_per_year: float | None = None,
        force: bool = False,
    ) -> None:
        """Write one plan as a work plan, in the format of the path's extension.

        Visits get dates if `start` is given. `usage_per_year` is by default the problem's, and sets only the dates.
        """
        from overhaul.results.work_plan_files import work_plan_bytes

        content = work_plan_bytes(self, plan, Path(path).suffix, start=start, usage_per_year=usage_per_year)
        write_files({Path(path): content}, force=force)


def current_plan(problem: Problem) -> Plan | None:
    if not problem.current:
        return None
    schedule = cyclic_schedule(problem, problem.current)
    return Plan(0, schedule, evaluate_all(problem, [schedule])[0], problem.current)
