"""Today's intervals between planned repairs, as the log shows them."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.fitting.groups import Group
from overhaul.importing.basis import rounded
from overhaul.logs.events import FAILURE


class Interval(NamedTuple):
    every: float
    gaps: Floats


def intervals_of(group: Group, kinds: list[int]) -> dict[int, Interval]:
    """For each of `kinds`, given the lightest first: the median usage since the last repair at least as deep."""
    found, histories = {}, group.histories
    for place, kind in enumerate(kinds):
        if histories is None:
            break
        restarts = [np.isin(histories.kind, kinds[place:])]
        if group.model.failure_renews:  # The count may start again at a failure, or run on. The steadier one is right.
            restarts.append(restarts[0] | (histories.event == FAILURE))
        readings = [_gaps(group, kind, marked) for marked in restarts]
        if readings[0].size:
            gaps = min(
                readings, key=lambda gaps: np.median(np.abs(gaps / np.median(gaps) - 1)) if gaps.size else np.inf
            )
            found[kind] = Interval(rounded(float(np.median(gaps)), 3), gaps)
    return found


def _gaps(group: Group, kind: int, restarts: np.ndarray) -> Floats:
    histories = group.histories
    assert histories is not None
    last = histories.age_at_last(restarts)
    if histories.records.knows_ages:
        last = np.where(np.isnan(last) & histories.windows.is_known[histories.asset], 0, last)
    gaps = (histories.age - last)[histories.kind == kind]
    return gaps[gaps > 0]
