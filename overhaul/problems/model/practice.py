"""The visits of a repeating cycle of levels, such as today's practice."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from overhaul.errors import Fault, InputError
from overhaul.problems.model.grid import tidy
from overhaul.problems.model.history import History
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.model.schedule import MAX_VISITS, Schedule, Visit, make_schedule
from overhaul.problems.schema import Level, Problem
from overhaul.translation import tr


def current_schedule(problem: Problem) -> Schedule:
    """Today's practice, from where the equipment is in its cycle."""
    cycles = {"merged": _merged, "nested": _nested, "rolling": _rolling}
    return _schedule(
        problem, problem.current, cycles[problem.settings.cycle](problem, problem.current, cycle_position(problem))
    )


def cyclic_schedule(problem: Problem, levels: Iterable[Level]) -> Schedule:
    """Each level on its multiples, counted from the start of the plan."""
    levels = tuple(levels)
    return _schedule(problem, levels, _merged(problem, levels, 0.0))


def cycle_position(problem: Problem) -> float:
    """By default the greatest age, so that used equipment does not begin its cycle again."""
    stated = problem.settings.cycle_position
    return max(element.age for element in problem.elements) if stated is None else stated


def level_spans(problem: Problem) -> Iterator[tuple[Level, float, float]]:
    """Each level of today's practice, the usage since it last fell due, and the usage until it next does."""
    position, cycle = cycle_position(problem), problem.settings.cycle
    history, span = History(problem, Repairs(problem)), None
    for level in sorted(problem.current, key=lambda level: -level.every) if cycle == "nested" else problem.current:
        if cycle == "rolling":
            yield level, (ago := _longest_ago(history, level)), level.every - ago
            continue
        part = _part(span, level.every) if cycle == "nested" and span else level.every
        position_in_span = position - part * math.floor(position / part + 1e-9)
        yield level, max(position_in_span, 0.0), part - position_in_span
        if cycle == "nested":
            position, span = position_in_span, part


def _part(span: float, every: float) -> float:
    """The length of the fewest equal parts of a span that are no longer than `every`."""
    return span / max(math.ceil(span / every - 1e-6), 1)


def _longest_ago(history: History, level: Level) -> float:
    return max(history.last(history.repairs.position[name]).ago for name in history.problem.members(level.elements))


def _schedule(problem: Problem, levels: Iterable[Level], visits: Iterator[Visit]) -> Schedule:
    horizon = problem.settings.horizon
    for level in levels:
        if horizon / level.every - 1e-9 > MAX_VISITS:
            message = tr(
                "{every:.12g} gives level {level!r} more than {max_visits:,} visits.",
                every=level.every,
                level=level.level,
                max_visits=MAX_VISITS,
            )
            raise InputError(Fault(message, table="current", field="every"))
    return make_schedule(problem, (visit for visit in visits if 1e-9 < visit.at / horizon < 1 - 1e-9))


def _multiples(origin: float, every: float, first: float, last: float) -> list[float]:
    """The usages `every` apart from `origin` that reach from `first` to `last`, and just beyond both."""
    turns = range(math.floor((first - origin) / every), math.ceil((last - origin) / every) + 1)
    return [tidy(origin + turn * every) for turn in turns]


def _merged(problem: Problem, levels: Iterable[Level], position: float) -> Iterator[Visit]:
    for level in levels:
        for at in _multiples(0.0, level.every, position, position + problem.settings.horizon):
            yield Visit(at - position, problem.members(level.elements))


def _nested(problem: Problem, levels: Iterable[Level], position: float) -> Iterator[Visit]:
    """Each lower level cuts every span between higher visits into the fewest equal parts no longer than its own."""
    levels, end = sorted(levels, key=lambda level: -level.every), position + problem.settings.horizon
    cuts: list[float] = []
    for place, level in enumerate(levels):
        found = [] if cuts else _multiples(0.0, level.every, position, end)
        for early, late in pairwise(cuts):
            if early < end and late > position:
                part = _part(late - early, level.every)
                inside = _multiples(early, part, max(early, position), min(late, end))
                found += [at for at in inside if early + part / 2 < at < late - part / 2]
        scope = tuple(name for lower in levels[place:] for name in problem.members(lower.elements))
        yield from (Visit(at - position, scope) for at in found)
        cuts = sorted(cuts + found)


def _rolling(problem: Problem, levels: Iterable[Level], _: float) -> Iterator[Visit]:
    """Each level counts from the longest-ago of its repairs."""
    history = History(problem, Repairs(problem))
    for level in levels:
        scope = problem.members(level.elements)
        first = level.every - _longest_ago(history, level)
        first = first if first > 1e-9 * level.every else problem.grid_step
        yield from (Visit(at, scope) for at in _multiples(first, level.every, first, problem.settings.horizon))
