"""The plan that a new one replaces. `optimize` adds it to a problem; no file of a user's holds it."""

from collections.abc import Iterable

from overhaul.input_model import Amount, Count, InputModel, Positive
from overhaul.problems.schema.times import Date


class PreviousVisit(InputModel):
    at: Positive  # From the start of the new plan.
    scope: tuple[str, ...]
    unit: str = ""
    date: Date | None = None  # As the old work plan has it.
    frozen_point: Count | None = None  # The grid point that stands for it, if every new plan must keep it.


class PreviousPlan(InputModel):
    visits: tuple[PreviousVisit, ...] = ()  # Those within the new plan, each unit's in order.
    past_visits: Count = 0  # How many others are dated on or before the new start.
    moved_days: Amount = 0.0  # By how much the new plan starts later.
    freeze_days: Amount = 0.0
    # Where the frozen visits are not enough to keep the limits, others may be added. One machine has the name "".
    units_with_additions: tuple[str, ...] = ()

    @property
    def frozen(self) -> list[PreviousVisit]:
        return [visit for visit in self.visits if visit.frozen_point is not None]

    def visits_by_unit(self, names: Iterable[str]) -> dict[str, list[PreviousVisit]]:
        visits: dict[str, list[PreviousVisit]] = {name: [] for name in names}
        for visit in self.visits:
            visits[visit.unit].append(visit)
        return visits
