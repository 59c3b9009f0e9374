"""The span over which each asset was observed, which a log of jobs does not state."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.logs.events import RUNNING
from overhaul.logs.labels import BLANK
from overhaul.logs.mid_life import begins_in_mid_life
from overhaul.logs.options import FIRST_ROW, NEW, LogOptions
from overhaul.logs.records import Records, Windows, day_number, shown_day
from overhaul.logs.timeline import Timeline, per_asset
from overhaul.tables.layout import warn
from overhaul.translation import tr

_NEARLY_NEW = 0.05  # Of an asset's last reading. A reading estimated for a date is no more exact than this.


def with_windows(records: Records, options: LogOptions) -> Records:
    """Find each asset's window, and drop the rows after `until`."""
    since = day_number(options.since) if isinstance(options.since, datetime) else None
    until = day_number(options.until) if options.until else None
    if (since or until) and np.isnan(records.day).any():
        row = int(np.argmax(np.isnan(records.day)))
        raise InputError(records.fault(tr("--since DATE and --until DATE need a date in every row."), row, "date"))
    if not records.has_histories and not (records.asset.names and until):
        return _cut_lives(records, since, until)
    assets, size = records.asset.codes, len(records.asset.names)
    timeline = Timeline(assets, records.day, records.age, size, in_days=records.is_dated)
    first, end = (per_asset(reduction, assets, records.age, size) for reduction in (np.fmin, np.fmax))
    records, entry, is_known, by_first_row = _beginnings(records, timeline, first, end, since, options)
    last_day, is_closed = timeline.last_day, np.isin(np.arange(size), assets[records.event == RUNNING])
    if until is not None:
        records, end, last_day = _cut_histories(records, timeline, is_closed, until)
    elif not is_closed.all():
        _warn_of_open_ends(records, np.flatnonzero(~is_closed), end)
        records = records.noting(tr("Where no row closes an asset's history, it ends at the asset's last row."))
    if since is not None and not (end > entry).any():
        raise InputError(
            records.table.fault(tr("nothing was observed after {day}, which --since gives.", day=shown_day(since)))
        )
    return replace(records, windows=Windows(entry, end, is_known, last_day, timeline.daily_usage, by_first_row))


def _beginnings(
    records: Records, timeline: Timeline, first: Floats, end: Floats, since: float | None, options: LogOptions
) -> tuple[Records, Floats, np.ndarray, bool]:
    size, named = len(first), records.asset.codes != BLANK
    first_day = float(np.nanmin(records.day)) if records.has_days else None
    silent = None
    if first_day is not None and not np.isnan(ages := timeline.age_on(min(first_day, since or first_day))).any():
        silent = np.clip(ages, 0, first)
        silent[(silent < _NEARLY_NEW * end) & (not records.is_dated)] = 0
    is_prepared = not np.isnan(records.entry_age).all() or (records.count[records.event == RUNNING] > 1).any()
    if not records.knows_ages or options.since == FIRST_ROW or (since and first_day and since <= first_day):
        is_mid_life = True
    elif options.since == NEW or is_prepared or not named.any():
        is_mid_life = False
    else:
        is_mid_life = begins_in_mid_life(records.take(named), first, end, silent, options)
    is_new = (
        silent == 0
        if silent is not None and records.knows_ages and options.since != FIRST_ROW
        else np.zeros(size, bool)
    )
    is_known = is_new | (not is_mid_life)
    if since is not None:
        entry = np.where(is_new & (since <= (first_day or 0)), 0, np.nan_to_num(timeline.age_on(since)).clip(0))
        entry = np.minimum(entry, first) if since <= (first_day or 0) else entry
        records = records.noting(
            tr(
                "Observation begins on {day}, or when an asset was new if that is later.",
                day=shown_day(since),
            )
        )
    else:
        entry = np.where(is_known, 0, first)
    if not is_known.all():
        records = records.noting(
            tr(
                "The log begins in mid-life for {count:,} of {total:,} assets: nothing is known of what happened to "
                "them before it. If it is in fact whole, give --since new.",
                count=(~is_known).sum(),
                total=size,
            )
            if records.knows_ages
            else tr("The log gives no ages since new, so each element's age is unknown until its first logged renewal.")
        )
    elif since is None and not is_prepared:
        records = records.noting(tr("Each asset is taken to be observed from new. If it was not, give --since."))
    return records, entry, is_known, since is None


def _cut_histories(
    records: Records, timeline: Timeline, is_closed: np.ndarray, until: float
) -> tuple[Records, Floats, Floats]:
    last_day = np.where(is_closed, np.minimum(timeline.last_day, until), until)
    is_late = records.day >= np.floor(until) + 1
    if is_late.all():
        raise InputError(
            records.table.fault(tr("every row is after {day}, which --until gives.", day=shown_day(until)))
        )
    kept = records.take(~is_late)
    end = np.fmax(timeline.age_on(last_day), per_asset(np.fmax, kept.asset.codes, kept.age, len(last_day))).clip(0)
    kept = kept.noting(
        tr(
            "Observation ends on {day}. Later rows are left out: {count:,} in all.",
            day=shown_day(until),
            count=is_late.sum(),
        )
    )
    if not records.is_dated:
        kept = kept.noting(tr("Each asset's usage on that day is estimated from its readings."))
    return kept, np.nan_to_num(end), last_day


def _cut_lives(records: Records, since: float | None, until: float | None) -> Records:
    if since is None and until is None:
        return records
    if not records.is_dated:
        message = tr("--since DATE and --until DATE need histories, or lives given by 'in_service' and 'date'.")
        raise InputError(records.table.fault(message))
    if until is not None:
        is_late = records.day >= np.floor(until) + 1
        age, event = np.where(is_late, until - records.origin, records.age), np.where(is_late, RUNNING, records.event)
        records = records.noting(tr("Observation ends on {day}.", day=shown_day(until)), age=age, event=event)
    if since is not None:
        entry_age = np.fmax(records.entry_age, np.maximum(since - records.origin, 0))
        records = records.noting(tr("Observation begins on {day}.", day=shown_day(since)), entry_age=entry_age)
    return records.take(records.age >= np.nan_to_num(records.entry_age))


def _warn_of_open_ends(records: Records, unclosed: np.ndarray, end: Floats) -> None:
    row = int(np.flatnonzero((records.asset.codes == unclosed[0]) & (records.age == end[unclosed[0]]))[-1])
    remedy = tr("give the log's last day with --until DATE") if records.has_days else tr("add a row with the event S")
    message = tr(
        "no row ends the history of asset {asset_name} (assets like it: {count:,} in all), so it is taken to end at "
        "its last row. If it ran on, the failure rate comes out too high: {remedy}.",
        asset_name=records.asset_name(row),
        count=len(unclosed),
        remedy=remedy,
    )
    warn(records.fault(message, row, "asset"))
