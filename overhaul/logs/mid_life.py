"""Whether a log begins when its assets were already in use, so that their first years are missing from it."""

import numpy as np
from scipy import optimize

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.options import LogOptions
from overhaul.logs.records import Records
from overhaul.logs.timeline import consecutive
from overhaul.tables.layout import warn
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted
from overhaul.translation import tr

_DECISIVE = 7.0  # A log-likelihood ratio: odds of about a thousand to one.
_LONGER = 1.5


def begins_in_mid_life(
    records: Records, first: Floats, end: Floats, silent: Floats | None, options: LogOptions
) -> bool:
    """Each asset's age at its `first` row, at its `end`, and on the log's first day (`silent`; None without dates)."""
    renews = (records.event == REPAIR) | ((records.event == FAILURE) & (records.on_failure == "renewal"))
    if renews.any() and _first_renewals_are_missing(records, renews):
        return True
    ages = records.age[records.event == FAILURE]
    if silent is None:
        busy = np.bincount(records.asset.codes[records.event != RUNNING], minlength=len(first)) >= 3
        if not renews.any() and _first_rows_are_late(records, first, end):
            return True
        is_doubtful = busy.sum() > 1 and first[busy].sum() > 2 * _LONGER * (end - first)[busy].sum()
    else:
        if silent.sum() < (end - silent).sum() / 10:
            return False
        if _surprise(records.age[records.event != RUNNING], silent, end) > _DECISIVE:
            return True
        if not renews.any() and _weibull(ages, silent, end)[0] - _weibull(ages, 0 * silent, end)[0] > _DECISIVE - 2:
            return True
        is_doubtful = silent.sum() > _LONGER * (end - silent).sum() and len(ages) > 2
    if is_doubtful:
        _ask(records, first, options)
    return False


def _first_renewals_are_missing(records: Records, renews: np.ndarray) -> bool:
    """Whether many histories begin far later than their element ever goes between two renewals."""
    series, elements, rows = records.series, records.element.codes + 1, np.flatnonzero(renews)
    before, after = (rows[side] for side in consecutive(series[rows], records.age[rows]))
    size = len(records.element.names) + 1
    longest = np.zeros(size)
    np.maximum.at(longest, elements[after], records.age[after] - records.age[before])
    is_shown = (np.bincount(elements[after], minlength=size) >= 3) & (longest > 0)
    _, which = np.unique(series, return_inverse=True)
    first, element = np.full(which.max() + 1, np.inf), np.zeros(which.max() + 1, dtype=np.int64)
    np.minimum.at(first, which, records.age)
    element[which] = elements
    judged = is_shown[element] & (np.bincount(which, renews) > 0)
    return bool(judged.any() and np.mean((first > _LONGER * longest[element])[judged]) >= 0.25)


def _surprise(ages: Floats, silent: Floats, end: Floats) -> float:
    """Minus the log of the chance that every event befell an asset after the log's first day, and none before it.

    Of all the assets that reached an event's age, any might have had it. This needs no law.
    """
    reached, unseen = (len(end) - np.searchsorted(np.sort(limits), ages) for limits in (end, silent * 0.9))
    return float(np.log(np.maximum(reached, 1) / np.maximum(reached - unseen, 1)).sum())


def _first_rows_are_late(records: Records, first: Floats, end: Floats) -> bool:
    """Whether the failures after each asset's first row imply many before it, and reject the law fitted from new."""
    failed = records.event == FAILURE
    later = records.age[failed & (records.age > first[records.asset.codes])]
    if len(later) < 10:
        return False
    best, shape = _weibull(later, first, end)
    from_new = _weibull(records.age[failed], 0 * first, end)[1]
    unit = end.max()
    expected = len(later) * np.mean((first / unit) ** shape) / ((end / unit) ** shape - (first / unit) ** shape).sum()
    return bool(expected > 3 and best - _weibull_profile(from_new, later, first, end) > _DECISIVE / 2)


def _weibull(ages: Floats, entry: Floats, end: Floats) -> tuple[float, float]:
    """The greatest log-likelihood of a Weibull process, and its shape."""
    found = optimize.minimize_scalar(lambda x: -_weibull_profile(np.exp(x), ages, entry, end), bounds=(-2, 5))
    return -found.fun, float(np.exp(found.x))


def _weibull_profile(shape: float, ages: Floats, entry: Floats, end: Floats) -> float:
    ages, unit = ages[ages > 0], end.max()
    exposure = max(((end / unit) ** shape - (entry / unit) ** shape).sum(), 1e-300)
    return float(len(ages) * (np.log(shape) - np.log(exposure)) + (shape - 1) * np.log(ages / unit).sum())


def _ask(records: Records, first: Floats, options: LogOptions) -> None:
    asset = int(np.argmax(first))
    row = int(np.flatnonzero((records.asset.codes == asset) & (records.age == first[asset]))[0])
    doubt = tr(
        "the first row of {names} is at an age of {first}, far from zero. Either nothing happened before, or the log "
        "begins in mid-life.",
        names=quoted(records.asset.names[asset]),
        first=readable(first[asset]),
    )
    if options.may_ask and not options.ages:
        advice = tr(
            "If it begins in mid-life, give --since DATE, or --since first-row. If it is whole, give --since new."
        )
        raise InputError(records.fault(f"{doubt} {advice}", row, "age"))
    warn(
        records.fault(
            tr("{doubt} It is taken to be whole. If it is not, give each asset's 'entry_age'.", doubt=doubt), row, "age"
        )
    )
