"""Names for a fleet's visits that are short enough for a cell of the year's schedule."""

from itertools import groupby

from overhaul.problems.fleet import Stay, UnitModel
from overhaul.results.fleet.work_plan import FleetWorkPlan

_LONGEST = 48  # Characters of a scope in a cell. If any is longer, all are given by numbers.


class ScopeLabels:
    """A visit that does just what a level of today's practice does has that level's name. Others list their repairs."""

    def __init__(self, work: FleetWorkPlan) -> None:
        self._units = work.fleet.units
        self._levels = {kind: _levels(unit) for kind, unit in {unit.type: unit for unit in self._units}.items()}
        listed = {stay.visit.scope for stay in work.load.stays if self._level(stay) is None}
        used = {name for scope in listed for name in scope}
        self.numbers: dict[str, int] = {}  # The key, where numbers stand for repairs.
        if any(len(", ".join(scope)) > _LONGEST for scope in listed):
            self.numbers = {name: k for k, name in enumerate(work.problem.repair_names, start=1) if name in used}

    def of(self, stay: Stay) -> str:
        if level := self._level(stay):
            return level
        scope = stay.visit.scope
        return f"#{_ranges([self.numbers[name] for name in scope])}" if self.numbers else ", ".join(scope)

    def _level(self, stay: Stay) -> str | None:
        return self._levels[self._units[stay.unit].type].get(stay.visit.scope)


def _levels(unit: UnitModel) -> dict[tuple[str, ...], str]:
    """Each level by its own scope, and by that with all lower levels' too. The lowest name for a scope is kept."""
    found: dict[tuple[str, ...], str] = {}
    lower: list[str] = []
    for level in sorted(unit.problem.current, key=lambda level: level.every):
        own = unit.problem.members(level.elements)
        lower += own
        for scope in [lower] if unit.problem.settings.cycle == "nested" else [list(own), lower]:
            found.setdefault(unit.model.repairs.scope(scope), level.level)
    return found


def _ranges(numbers: list[int]) -> str:
    """Rising numbers, with three or more in a row as a range."""
    parts: list[str] = []
    for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        texts = [str(number) for _, number in run]
        parts += [f"{texts[0]}\N{EN DASH}{texts[-1]}"] if len(texts) > 2 else texts
    return ", ".join(parts)
