"""Likely mistakes in today's practice. Every saving is measured against it."""

from collections.abc import Iterator

from overhaul.problems.checks.wording import NoEffect, few, usage_number
from overhaul.problems.model import SLACK, Model, current_schedule, evaluate
from overhaul.problems.model.practice import cycle_position, level_spans
from overhaul.tables.text import quoted
from overhaul.translation import tr

_TOLERANCE = 0.1  # Of a level's interval: no depot keeps its cycle exactly.


def practice_mistakes(model: Model) -> Iterator[str]:
    problem, settings = model.problem, model.settings
    if not problem.current:
        if settings.cycle != "merged" or settings.cycle_position is not None:
            yield tr("cycle and cycle_position describe today's practice, but there is no table 'current'.")
        return
    if late := [quoted(level.level) for level, _, due in level_spans(problem) if due * SLACK >= settings.horizon]:
        yield NoEffect(tr("in today's practice, {late} never falls due before the horizon.", late=few(late)))
    if broken := evaluate(problem, current_schedule(problem)).broken_limits:
        yield tr("today's practice breaks {broken}.", broken=few(list(broken)))
    if settings.cycle != "rolling":
        yield from _against_history(model)
    elif settings.cycle_position is not None:
        yield tr("cycle_position is not used, since cycle is 'rolling'.")


def _against_history(model: Model) -> Iterator[str]:
    problem, repairs, position = model.problem, model.repairs, cycle_position(model.problem)
    in_cycle = [
        (repairs.position[name], ago, level.every)
        for level, ago, _ in level_spans(problem)
        for name in problem.members(level.elements)
    ]
    by_element: dict[int, list[tuple[int, float, float]]] = {}
    for entry in in_cycle:
        by_element.setdefault(repairs.element[entry[0]], []).append(entry)
    differing, unrecorded = [], []
    for repair in dict.fromkeys(repair for repair, _, _ in in_cycle):
        element = repairs.element[repair]
        deep_enough = [entry for entry in by_element[element] if repairs.depth[entry[0]] >= repairs.depth[repair]]
        expected, slack = min(ago for _, ago, _ in deep_enough), _TOLERANCE * min(every for *_, every in deep_enough)
        stated, name = model.history.last(repair).ago, quoted(repairs.names[repair])
        # Where this cycle has not done the repair yet, any earlier one agrees with it.
        is_older = stated > expected + slack and expected * SLACK < position
        if not model.history.of_element[element]:
            unrecorded += [name] * is_older
        elif is_older or stated < expected - slack:
            differing.append(
                tr(
                    "{name} ({stated} ago, not {expected})",
                    name=name,
                    stated=usage_number(stated),
                    expected=usage_number(expected),
                )
            )
    if differing:
        yield (
            tr(
                "today's cycle is taken to be {position} along, but history or since_repair says otherwise of "
                "{differing}. If the cycle is elsewhere, set cycle_position, or cycle = rolling, in format 2.",
                position=usage_number(position),
                differing=few(differing),
            )
        )
    if unrecorded:
        yield (
            tr(
                "today's cycle has already repaired {unrecorded}, but with no history or since_repair the plan takes "
                "it as never repaired since new. That overstates the savings.",
                unrecorded=few(unrecorded),
            )
        )
