"""A whole problem, checked."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import model_validator
from pydantic.json_schema import SkipJsonSchema

from overhaul.input_model import Conflict
from overhaul.problems.schema.conflicts import problem_conflicts
from overhaul.problems.schema.depot_conflicts import depot_conflicts
from overhaul.problems.schema.fleet_conflicts import fleet_conflicts
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.problems.schema.tables import FORMAT, ProblemTables
from overhaul.tables.text import quoted
from overhaul.translation import tr


class Problem(ProblemTables):
    """Equipment, its repairs and their limits. It cannot change. Get one from `load`."""

    previous: SkipJsonSchema[PreviousPlan | None] = None

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        """A later format is refused alone: its other keys may mean anything."""
        if not isinstance(data, Mapping) or "format" not in data:
            return data
        if (reason := format_fault(data["format"])) is not None:
            raise ValueError(reason)
        return {**data, "format": int(data["format"] or 1)}

    def _conflicts(self) -> Iterator[Conflict]:
        yield from problem_conflicts(self)
        yield from depot_conflicts(self)
        yield from fleet_conflicts(self)


def format_fault(stated: Any) -> str | None:
    if not isinstance(stated, bool) and stated in (None, *range(1, FORMAT + 1), *map(str, range(1, FORMAT + 1))):
        return None
    return tr(
        "format {stated} is not known: this version of Overhaul reads formats up to {format}. Is there a newer one?",
        stated=quoted(stated),
        format=FORMAT,
    )
