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
            message = f"there is no asset {quoted(change.asset)}.{suggestion(change.asset, records.asset.names)}"
            raise InputError(Fault(message, field="meter_change"))
        own = np.flatnonzero(records.asset.codes == code)
        later = own[_after(records.take(own), change)]
        if not later.size:
            raise InputError(Fault(f"{quoted(change.asset)} has no reading after that date.", field="meter_change"))
        age = records.age.copy()
        age[later] += change.usage
        note = (
            f"{exact(change.usage)} is added to the readings of {quoted(change.asset)} "
            f"from row {records.row_number(later[np.argmin(records.day[later])])} on, for its changed meter."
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
        message = (
            f"the meter of {quoted(asset)} falls from {exact(records.age[old])} on {shown_day(records.day[old])} "
            f"(row {records.row_number(old)}) to {exact(records.age[new])} on {shown_day(records.day[new])}. "
            f"If a reading or a date is wrong, correct it. If the meter was changed, give --meter-change "
            f"{as_typed(asset, 'USAGE')}, where USAGE is the old meter's last reading less the new one's first. "
            "Do the same for any asset whose meter was changed before its first row, where no fall shows it."
        )
        if "asset" not in records.table:
            message += " If the rows are several machines', name their column with --column asset=HEADING."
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
        message = f"there is no reading here, so it is estimated from the date (rows like it: {len(filled):,} in all)."
        warn(records.fault(message, filled[0], "age"))
    return replace(records, age=age)


def warn_of_leaps(records: Records, before: Ints, after: Ints) -> None:
    """An extra digit in an asset's last reading, or a missing one in its first, makes no fall."""
    usage, days = records.age[after] - records.age[before], records.day[after] - records.day[before]
    if (days > 0).sum() < 10:
        return
    usual = np.quantile(usage[days > 0] / days[days > 0], 0.75)
    for step in np.flatnonzero((usage > _LEAP * usual * np.maximum(days, 30)) & (usual > 0))[:10]:
        message = (
            f"the meter of {quoted(records.asset_name(after[step]))} gains {readable(usage[step])} in "
            f"{days[step]:.0f} days, since row {records.row_number(before[step])}. Check both readings."
        )
        warn(records.fault(message, after[step], "age"))


def _timeline(records: Records) -> Timeline:
    return Timeline(records.asset.codes, records.day, records.age, len(records.asset.names))
