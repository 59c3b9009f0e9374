"""What a column of usage counts from: new, the last failure, or nothing at all, being the hours of a job."""

from dataclasses import replace

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.errors import InputError
from overhaul.logs import meters, roles
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.labels import BLANK, Labels
from overhaul.logs.options import BETWEEN_FAILURES, SINCE_NEW, LogOptions
from overhaul.logs.records import Records
from overhaul.logs.roles import heading_says
from overhaul.logs.timeline import consecutive, per_asset
from overhaul.tables.layout import warn
from overhaul.tables.numbers import exact
from overhaul.tables.text import quoted
from overhaul.tables.typed import raise_faults
from overhaul.translation import tr, translatable

_MANY_FALLS = 0.2  # Of all steps. Times between failures fall at half of them, and a meter at very few.
_CHOICES = translatable(
    "If each is the life of a new part, give --ages between-failures --on-failure renewal. If they are times between "
    "failures that were patched, give --ages between-failures --on-failure minimal. If they do count from new, give "
    "--ages since-new."
)


def holds_job_hours(records: Records, options: LogOptions) -> bool:
    """Whether a column headed just "hours" is how long each job took: short, and unrelated to the dates."""
    if "age" in options.columns or options.ages or "hours" in records.table or not records.has_histories:
        return False
    if not heading_says(records.table.headers["age"], r"^(?:hours|hrs|time|години|год|час)\b(?! to| betw| до| між)"):
        return False
    before, after = meters.steps(records, records.series)
    hours, waits = records.age[after], 24 * (records.day[after] - records.day[before])
    if len(hours) < 5 or np.mean(hours <= records.age[before]) < _MANY_FALLS:
        return False
    ranks = [np.argsort(np.argsort(values)).astype(float) for values in (hours, waits)]
    return bool(np.median(hours) < np.median(waits) / 20 and np.corrcoef(ranks[0], ranks[1])[0, 1] < 0.7)


def as_usage_since_new(records: Records, options: LogOptions) -> Records:
    """For records with a column of usage, in which some asset has several rows."""
    heading = records.table.headers["age"]
    if options.ages == BETWEEN_FAILURES or (not options.ages and heading_says(heading, roles.BETWEEN)):
        if not options.ages and not options.on_failure:
            raise InputError(
                records.table.fault(tr("these are times between failures. {choices}", choices=tr(_CHOICES)), name="age")
            )
        return _from_gaps(
            records, options.on_failure or ("renewal" if heading_says(heading, roles.LIFE) else "minimal")
        )
    records = meters.with_meter_changes(records, options.meter_changes)
    if records.has_days:
        earlier, later = meters.steps(records, records.asset.codes)
        if not (records.age[later] < records.age[earlier]).any():
            meters.warn_of_leaps(records, earlier, later)
            return meters.with_gaps_filled(records)
    if not options.ages and options.may_ask and (counted := _from_last_repair(records)):
        return counted
    before, after, share = _dated_falls(records) if records.has_days else _undated_falls(records)
    if share >= _MANY_FALLS and options.ages != SINCE_NEW and not heading_says(heading, roles.METER):
        if heading_says(heading, roles.LIFE):
            note = tr("The heading says that these are lives. If the failures were patched, give --on-failure minimal.")
            return _from_gaps(records if options.on_failure else records.noting(note), options.on_failure or "renewal")
        message = tr(
            "the ages of {asset_name} go from {age} down to {later_age}, and others do likewise, so they may not "
            "count from new.",
            asset_name=quoted(records.asset_name(after[0])),
            age=exact(records.age[before[0]]),
            later_age=exact(records.age[after[0]]),
        )
        if options.may_ask:
            if options.on_failure == "renewal" and not records.has_days:
                return _from_gaps(records, "renewal")
            raise InputError(records.fault(f"{message} {tr(_CHOICES)}", after[0], "age"))
        if not roles.is_listed(records.table.headers.get("asset", ""), "asset"):
            return _from_gaps(records, "renewal")
    if after.size and not (records.has_days and options.may_ask):
        if options.ages != SINCE_NEW:
            message = tr(
                "the ages of {asset_name} are out of order here. They are taken to count from new, and are sorted. "
                "That is wrong if they are times between failures, or if a meter was changed.",
                asset_name=quoted(records.asset_name(after[0])),
            )
            warn(records.fault(message, after[0], "age"))
        return replace(records, day=np.full(len(records.day), np.nan))
    return _on_own_meters(records, before, after) if records.has_days else records


def _from_last_repair(records: Records) -> Records | None:
    """If the usage falls after most planned repairs, and nowhere else, it counts from the last one. It is added up."""
    if np.isnan(records.age).any() or (records.asset.codes == BLANK).any() or (records.event == REPAIR).sum() < 3:
        return None
    before, after = consecutive(records.series, np.nan_to_num(records.day))
    fell, follows_repair = records.age[after] < records.age[before], records.event[before] == REPAIR
    if fell.sum() < 3 or not follows_repair[fell].all() or fell[follows_repair].mean() < 0.5:
        return None
    done = np.zeros(len(records.age))
    done[after] = records.age[before] * follows_repair
    note = tr("The usage starts again after each planned repair, so it is taken to count from the last one.")
    return by_element(records.noting(note, age=records.age + _running_totals(records, done), knows_ages=False))


def _running_totals(records: Records, values: Floats) -> Floats:
    """Within each element of each asset, in order of date or else of the rows."""
    order = np.lexsort((records.day, records.series))
    is_first, totals = np.diff(records.series[order], prepend=-1) != 0, np.cumsum(values[order])
    result = np.empty(len(order))
    result[order] = totals - (totals - values[order])[is_first][np.cumsum(is_first) - 1]
    return result


def _dated_falls(records: Records) -> tuple[Ints, Ints, float]:
    before, after = meters.steps(records, records.series)
    fell = records.age[after] < records.age[before]
    return before[fell], after[fell], float(fell.mean()) if fell.size else 0.0


def _undated_falls(records: Records) -> tuple[Ints, Ints, float]:
    """With no dates the evidence is the order of the rows, which may be either way round."""
    rows = np.flatnonzero((records.event == FAILURE) & (records.asset.codes != BLANK))
    before, after = (rows[side] for side in consecutive(records.series[rows]))
    change = records.age[after] - records.age[before]
    fell = change < 0
    _, series = np.unique(records.series, return_inverse=True)
    oldest, closed = (
        per_asset(np.fmax, series, ages, series.max() + 1)
        for ages in (records.age, np.where(records.event == RUNNING, records.age, np.nan))
    )
    is_descending = fell.sum() > 2 and not (change > 0).any()
    if not fell.any() or is_descending or (closed == oldest)[series[after]].all():
        return before[:0], after[:0], 0.0
    return before[fell], after[fell], float(fell.mean())


def _on_own_meters(records: Records, before: Ints, after: Ints) -> Records:
    """Ages that rise within each element, but often fall from one element to the next, are each element's own.

    Any other fall is refused.
    """
    earlier, later = meters.steps(records, records.asset.codes)
    fell = records.age[later] < records.age[earlier]
    is_meter = heading_says(records.table.headers["age"], roles.METER)
    if not is_meter and fell.mean() >= _MANY_FALLS / 2 and fell.sum() > len(after):
        raise_faults(meters.fall_faults(records, before, after))
        return by_element(records)
    raise InputError(*meters.fall_faults(records, earlier[fell], later[fell]))


def by_element(records: Records) -> Records:
    """Make each element of each asset an asset of its own, since its ages are."""
    if len(records.element.names) < 2 or (records.element.codes == BLANK).any():
        return records
    named = records.asset.codes != BLANK
    _, first, codes = np.unique(records.series[named], return_index=True, return_inverse=True)
    assets = Labels.blank(len(named)).codes
    assets[named] = codes
    names = [records.asset.names[code] for code in records.asset.codes[named][first]]
    return replace(records, asset=Labels(assets, names), shares_meter=False)


def as_lives(records: Records) -> Records:
    """A part that was taken out at a planned repair was still running."""
    note = tr("Each row is the life of a new part, to its failure or until it was last seen running.")
    size, event = len(records.age), np.where(records.event == REPAIR, RUNNING, records.event)
    return records.noting(note, asset=Labels.blank(size), kind=Labels.blank(size), event=event, on_failure="renewal")


def _from_gaps(records: Records, on_failure: str) -> Records:
    if on_failure == "renewal":
        return as_lives(records)
    raise_faults(records.faults(np.isnan(records.age), "age", tr("an age is needed here.")))
    age = np.where(records.asset.codes == BLANK, records.age, _running_totals(records, records.age))
    note = tr("The ages are times between events. They are added up, and each asset's first one counts from new.")
    entry_age = np.nan_to_num(records.entry_age)
    return by_element(
        records.noting(note, age=age, entry_age=entry_age, last_ok_age=records.last_ok_age + age - records.age)
    )
