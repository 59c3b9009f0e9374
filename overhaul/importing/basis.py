"""What each imported figure rests on, and what a log cannot tell."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from overhaul.errors import InputWarning
from overhaul.tables.table import Table
from overhaul.tables.text import quoted
from overhaul.translation import tr, tr_in, translatable

NOT_IN_A_LOG = {
    "operations": translatable(
        "The log does not tell which work repairs share. Without shared operations, repairing elements together saves "
        "nothing."
    ),
    "dependencies": translatable(
        "The log does not tell which failures damage other elements. Each is taken to damage none."
    ),
    "eco": translatable("The log has no environmental figures, so they are all 0."),
    "max_failure_rate": translatable(
        "The log does not tell what cap on the failure rate you must keep, so there is none."
    ),
    "bays": translatable("The log does not tell how many machines the depot can take at once, so there is no limit."),
    "max_interval, max_days": translatable(
        "The log does not tell which intervals are required by a rule. Add those, or the plan may stretch them."
    ),
    "failure_downtime_cost, planned_downtime_cost": translatable(
        "The log does not tell what an hour of standing costs, so it is 0."
    ),
}


@dataclass
class Basis:
    rows: list[tuple[str, str, str]] = field(default_factory=list)

    def add(self, about: str, figure: str, text: str) -> None:
        self.rows.append((about, figure, text))

    def warn(self, about: str, figure: str, text: str) -> None:
        """For a figure that is assumed, which the user should replace."""
        self.add(about, figure, text)
        warnings.warn(f"{quoted(about)}: {text}" if about else text, InputWarning, stacklevel=2)

    def summaries(self, repairs: Mapping[str, Iterable[str]]) -> list[dict[str, str]]:
        """The rows about each element and its `repairs`, for the table `fitted`, which every file format keeps."""
        owners = {name: element for element, names in repairs.items() for name in (element, *names)}
        texts: dict[str, list[str]] = {element: [] for element in repairs}
        for about, figure, text in self.rows:
            if element := owners.get(about):
                place = figure if about == element else tr("{figure} of {about}", figure=figure, about=quoted(about))
                texts[element].append(text if figure == "law" else f"({place}) {text}")
        return [{"element": element, "summary": " ".join(found)} for element, found in texts.items()]

    def table(self) -> Table:
        """Its title is one that the reader of problems passes over."""
        return Table(tr_in("sheet", "notes"), (tr("About"), tr("Figure"), tr("What it rests on")), self.rows)


def rounded(number: float, digits: int = 6) -> float:
    return float(f"{number:.{digits}g}")
