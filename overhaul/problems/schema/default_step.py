"""How fine a grid can be searched, and a default step that suits the rules."""

import math
from collections.abc import Iterable

MOST_WASTE = 1 / 20
_MOST_STEPS = 2_000
_MOST_CELLS = 150_000_000  # Elements × steps². The search's tables take up to 12 bytes for each.


def most_steps(elements: int) -> int:
    return min(_MOST_STEPS, int((_MOST_CELLS / max(elements, 1)) ** 0.5))


def waste(interval: float, step: float) -> float:
    """The share of a rule's interval that is lost when visits fall on multiples of the step."""
    return max(1 - math.floor(interval / step * (1 + 1e-9)) * step / interval, 0.0)


def refined_step(step: float, horizon: float, elements: int, intervals: Iterable[float]) -> float:
    """The largest 1, 2 or 5 × 10ⁿ up to `step` that wastes little of any interval, or else that wastes least."""
    intervals, power = {interval for interval in intervals if interval < horizon}, math.floor(math.log10(step))
    finer = (float(f"{digit}e{power - down}") for down in range(3) for digit in (5, 2, 1))
    steps = [step, *(each for each in finer if each < step and horizon / each <= most_steps(elements))]
    return min(steps, key=lambda each: max([MOST_WASTE, *(round(waste(one, each), 9) for one in intervals)]))
