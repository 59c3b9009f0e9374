"""Two ways to cross free schedules."""

from overhaul.encodings.genome import Sequence


def cut_at(mother: Sequence, father: Sequence, point: int, steps: int) -> Sequence:
    """The mother's visits before the point and the father's from it on. Cutting by usage keeps both in phase."""
    early = [stop for stop in mother.stops() if stop[0] < point]
    return Sequence.from_stops(early + [stop for stop in father.stops() if stop[0] >= point], steps)


def swap_elements(mother: Sequence, father: Sequence, elements: int, steps: int) -> Sequence:
    """The mother's schedule, but with the father's repairs of the elements in the bitmask.

    Each moves to the nearest of the mother's visits. Left where they were, they would double the set-up work.
    """
    own = mother.stops()
    given = [(point, scope & elements) for point, scope in father.stops()]
    if own:
        given = [(min(own, key=lambda stop: abs(stop[0] - point))[0], scope) for point, scope in given if scope]
    return Sequence.from_stops([(point, scope & ~elements) for point, scope in own] + given, steps)
