"""Meters that were changed, and readings that cannot be right."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.errors import Fault, InputError, suggestion
from overhaul.logs.options import MeterChange, as_typed
from overhaul.logs.records import Records, day_number, shown_day
from overhaul.logs.timeline import Timeline, consecutive
from overhaul.tables.layout import warn
from overhaul.tables.limits import MAX_FAULTS
from overhaul.tables.numbers import exact, readable
from overhaul.tables.text import name_key, quoted
from overhaul.translation import tr

_LEAP = 10  # Times the asset's usual usage, over at least a month.


def steps(records: Records, groups: Ints) -> tuple[Ints, Ints]:
    """Each row that has a date and a reading, paired with the next such row of its group."""
    rows = np.flatnonzero(~np.isnan(records.day + records.age) & (records.asset.codes >= 0))
    before, after = consecutive(groups[rows], records.day[rows], records.age[rows])
    return rows[before], rows[after]


def falls(records: Records, groups: Ints) -> tuple[Ints, Ints]:
    before, after = steps(records, groups)
    fell = records.age[after] < records.age[before]
    return before[fell], after[fell]


def with_meter_changes(records: Records, changes: Sequence[MeterChange]) -> Records:
    """With no date, a change is at the asset's next fall, or else before its first row."""
    if "meter_offset" in records.table:
        records = replace(records, age=records.age + _offsets(records))
    by_key = {name_key(name): code for code, name in enumerate(records.asset.names)}
    for change in changes:
        if (code := by_key.get(name_key(change.asset), 0 if len(by_key) == 1 and not change.asset else None)) is None:
            message = tr(
                "there is no asset {asset}.{hint}",
                asset=quoted(change.asset),
                hint=suggestion(change.asset, records.asset.names),
            )
            raise InputError(Fault(message, field="meter_change"))
        own = np.flatnonzero(records.asset.codes == code)
        later = own[_after(records.take(own), change)]
        if not later.size:
            raise InputError(
                Fault(tr("{asset} has no reading after that date.", asset=quoted(change.asset)), field="meter_change")
            )
        age = records.age.copy()
        age[later] += change.usage
        note = tr(
            "{usage} is added to the readings of {asset} from row {row_number} on, for its changed meter.",
            usage=exact(change.usage),
            asset=quoted(change.asset),
            row_number=records.row_number(later[np.argmin(records.day[later])]),
        )
        records = records.noting(note, age=age)
    return records


def _after(own: Records, change: MeterChange) -> np.ndarray:
    if change.day:
        return own.day >= day_number(change.day)
    if not own.has_days:
        return np.arange(len(own.age)) > next(iter(np.flatnonzero(np.diff(own.age) < 0)), -1)
    fell = falls(own, own.asset.codes)[1]
    return own.day >= own.day[fell[0]] if fell.size else np.ones(len(own.age), dtype=bool)


def _offsets(records: Records) -> Floats:
    """An offset holds from its row on, until the asset has another."""
    stated = records.table.numbers("meter_offset")[records.index]
    order = np.lexsort((np.isnan(stated), records.day, records.asset.codes))
    restarts = ~np.isnan(stated[order]) | (np.diff(records.asset.codes[order], prepend=-2) != 0)
    offsets = np.empty(len(order))
    offsets[order] = np.nan_to_num(stated[order])[np.maximum.accumulate(np.where(restarts, np.arange(len(order)), 0))]
    return offsets


def fall_faults(records: Records, before: Ints, after: Ints) -> list[Fault]:
    faults = []
    for old, new in zip(before[:MAX_FAULTS], after[:MAX_FAULTS], strict=True):
        asset = records.asset_name(new)
        message = tr(
            "the meter of {asset} falls from {age} on {day} (row {row_number}) to {later_age} on {later_day}. If "
            "a reading or a date is wrong, correct it. If the meter was changed, give --meter-change {as_typed}, "
            "where USAGE is the old meter's last reading less the new one's first. Do the same for any asset whose "
            "meter was changed before its first row, where no fall shows it.",
            asset=quoted(asset),
            age=exact(records.age[old]),
            day=shown_day(records.day[old]),
            row_number=records.row_number(old),
            later_age=exact(records.age[new]),
            later_day=shown_day(records.day[new]),
            as_typed=as_typed(asset, "USAGE"),
        )
        if "asset" not in records.table:
            message += tr(" If the rows are several machines', name their column with --column asset=HEADING.")
        faults.append(records.fault(message, new, "age"))
    return faults


def with_gaps_filled(records: Records) -> Records:
    """A missing reading is estimated from its date and the asset's other readings."""
    missing = np.flatnonzero(np.isnan(records.age) & (records.asset.codes >= 0))
    if not missing.size:
        return records
    age = records.age.copy()
    age[missing] = np.maximum(_timeline(records).age_on(records.day[missing], records.asset.codes[missing]), 0)
    if (filled := missing[~np.isnan(age[missing])]).size:
        message = tr(
            "there is no reading here, so it is estimated from the date (rows like it: {count:,} in all).",
            count=len(filled),
        )
        warn(records.fault(message, filled[0], "age"))
    return replace(records, age=age)


def warn_of_leaps(records: Records, before: Ints, after: Ints) -> None:
    """An extra digit in an asset's last reading, or a missing one in its first, makes no fall."""
    usage, days = records.age[after] - records.age[before], records.day[after] - records.day[before]
    if (days > 0).sum() < 10:
        return
    usual = np.quantile(usage[days > 0] / days[days > 0], 0.75)
    for step in np.flatnonzero((usage > _LEAP * usual * np.maximum(days, 30)) & (usual > 0))[:10]:
        message = tr(
            "the meter of {asset_name} gains {usage} in {days:.0f} days, since row {row_number}. Check both readings.",
            asset_name=quoted(records.asset_name(after[step])),
            usage=readable(usage[step]),
            days=days[step],
            row_number=records.row_number(before[step]),
        )
        warn(records.fault(message, after[step], "age"))


def _timeline(records: Records) -> Timeline:
    return Timeline(records.asset.codes, records.day, records.age, len(records.asset.names))
