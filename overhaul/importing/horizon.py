"""A horizon and a step that suit the intervals and lives in a log."""

import math
from collections.abc import Sequence

from overhaul.importing.basis import rounded
from overhaul.problems.schema.default_step import most_steps
from overhaul.tables.durations import YEAR

_MOST_YEARS, _MOST_STEPS, _STEPS_IN_AN_INTERVAL = 5, 140, 6
_STEPS = (1, 2, 7, 14, 28, 56, 91)  # Whole weeks keep every visit on one weekday.


def calendar_settings(intervals: Sequence[float], usage_per_year: float, elements: int) -> dict[str, int]:
    """Long enough for two of the longest intervals, and fine enough for the shortest."""
    days = [interval / usage_per_year * YEAR for interval in intervals]
    length = YEAR * min(math.ceil(2 * max(days) / YEAR), _MOST_YEARS)
    most = min(_MOST_STEPS, most_steps(elements) - 1)
    step = next(
        (step for step in _STEPS if length / step <= most and step >= min(7, min(days) / _STEPS_IN_AN_INTERVAL)), 91
    )
    if step > min(days) / 2:  # Short intervals matter more than a long horizon.
        step = max([1, *(step for step in _STEPS if step <= min(days) / 2)])
        length = min(length, step * most)
    return {"days": step * max(round(length / step), 1), "step_days": step}


def usage_horizon(intervals: Sequence[float]) -> float:
    return rounded(min(3 * max(intervals), 100 * min(intervals)), 2)
