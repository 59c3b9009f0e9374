"""All that the log tells of one element."""

from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Ints
from overhaul.fitting.groups import Group
from overhaul.importing.basis import Basis
from overhaul.importing.jobs import Jobs
from overhaul.importing.laws import ElementLaw, element_law
from overhaul.importing.practice import Interval, intervals_of
from overhaul.importing.repairs import ElementRepairs, element_repairs, problem_name
from overhaul.laws.spec import LawSpec
from overhaul.logs.records import Records
from overhaul.tables.numbers import readable
from overhaul.translation import tr

ONLY_ELEMENT = "Equipment"


class ImportedElement(NamedTuple):
    name: str
    group: Group
    law: ElementLaw
    repairs: ElementRepairs
    intervals: dict[int, Interval]

    @property
    def deepest(self) -> int | None:
        return max(reversed(self.law.restorations), key=self.law.restorations.__getitem__, default=None)

    def row(self) -> dict[str, Any]:
        return {"name": self.name} | self.law.fields | self.repairs.fields | self.rule(self.name)

    def repair_rows(self) -> list[dict[str, Any]]:
        return [row | self.rule(row["name"]) for row in self.repairs.others]

    def rule(self, repair: str) -> dict[str, float]:
        """An assumed law is no ground for stretching today's interval."""
        if self.law.is_assumed and self.deepest in self.intervals and self.repairs.names[self.deepest] == repair:
            return {"max_interval": self.intervals[self.deepest].every}
        return {}

    def typical_spans(self) -> list[float]:
        """Today's intervals, or else the median life."""
        if self.intervals:
            return [interval.every for interval in self.intervals.values()]
        median = float(LawSpec.model_validate(self.law.fields).to_law().age_at(np.log(2)))
        return [median] if 0 < median < np.inf else []


def imported_element(log: Records, jobs: Jobs, group: Group, rows: Ints, basis: Basis) -> ImportedElement:
    name = problem_name(group.element or ONLY_ELEMENT)
    law = element_law(log, group, name, basis)
    for note in group.notes:
        basis.add(name, "law", f"{note[0].upper()}{note[1:]}")
    repairs = element_repairs(log, jobs, name, rows, law.restorations, basis)
    element = ImportedElement(name, group, law, repairs, intervals_of(group, list(law.restorations)))
    for kind, repair in repairs.names.items():
        if (interval := element.intervals.get(kind)) is None:
            basis.warn(
                repair, "current", tr("The log shows no whole interval of this repair, so today's practice lacks it.")
            )
        elif kind not in repairs.shared:
            low, high = map(readable, np.quantile(interval.gaps, [0.1, 0.9]))
            text = tr(
                "The median of its intervals ({count:,} in all). Four in five are from {low} to {high}.",
                count=len(interval.gaps),
                low=low,
                high=high,
            )
            basis.add(repair, "current", text)
        if element.rule(repair):
            basis.add(
                repair, "max_interval", tr("Today's interval, so that the plan does not stretch it on an assumed law.")
            )
    return element
