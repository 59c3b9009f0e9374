"""The Pareto front: the schedules among which no objective can gain unless another loses.

The methods of `Front` are the way in for Python users. A writer is imported only when a method calls for it,
so a search does not wait for pandas, plotly or XlsxWriter.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from overhaul.files import PathLike, write_files
from overhaul.results.advice import recommended
from overhaul.results.plan import FrontData, Plan
from overhaul.results.selection import pick
from overhaul.translation import in_problems_language

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


@dataclass(frozen=True, repr=False)
class Front(FrontData):
    """Plans in order of money, numbered from 1."""

    @property
    def recommended(self) -> Plan | None:
        """The cheapest plan found that is no worse than today in anything. Off the front, its number is -1."""
        return recommended(self)

    @in_problems_language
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

        With neither `prefer` nor `weights`, the best is the cheapest where a limit is given, and otherwise the
        balanced one. Raises `InfeasibleError` if no plan is within the limits.

        Args:
            number: The plan's number, from 1. No other argument may be given with it.
            prefer: "cheapest", "quickest", "greenest", "balanced" or "recommended".
            weights: Of money, time and eco, by name or in that order. Each objective is scaled to its range.
            max_money: The most that the plan may cost over the horizon.
            max_time: The most hours that it may take over the horizon.
            max_eco: The most eco impact that it may have over the horizon.
            max_failure_rate: The highest that its peak failure rate may be.
        """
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

    @in_problems_language
    def figures(self, *, number: int | None = None) -> "dict[str, Figure]":
        """The report's figures by name, for a notebook.

        Args:
            number: The plan that they show; by default, the balanced one.
        """
        from overhaul.results.writers.figures.gallery import figures

        return figures(self, number)

    @in_problems_language
    def export(self, folder: PathLike, *, force: bool = False) -> None:
        """Write the workbook, the report, the CSV files and run.json.

        Args:
            folder: Where to write them. It is made if it does not exist.
            force: Replace the files of an earlier run.
        """
        from overhaul.results.writers.export import export

        export(self, Path(folder), force=force)

    @in_problems_language
    def export_plan(
        self,
        plan: Plan,
        path: PathLike,
        *,
        start: date | None = None,
        usage_per_year: float | None = None,
        working_days: str | None = None,
        force: bool = False,
    ) -> None:
        """Write one plan as a work plan.

        Args:
            plan: From `pick`, or any other plan of this front.
            path: The file. Its extension sets the format: .xlsx, .html, .csv, .json, .yaml, .toml or .ics.
            start: The date at usage 0. It only labels the visits of a problem that has no `start` of its own.
            usage_per_year: Sets only the dates; by default, the problem's.
            working_days: Such as "mon-fri". Dates are printed on these days. By default, the problem's setting.
            force: Replace the file if it exists.
        """
        from overhaul.results.writers.work_plan_files import work_plan_bytes

        content = work_plan_bytes(
            self.problem, plan, Path(path).suffix, start=start, usage_per_year=usage_per_year, working_days=working_days
        )
        write_files({Path(path): content}, force=force)


def load_front(folder: PathLike) -> Front:
    """The front of an earlier run.

    Args:
        folder: The folder that `Front.export` or `overhaul optimize` wrote, or its run.json.
    """
    from overhaul.results.run_folder import read_run

    return Front(**vars(read_run(folder)))
