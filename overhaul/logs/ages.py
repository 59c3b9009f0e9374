"""Each row's age, from a column of usage or from dates."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from overhaul.errors import InputError
from overhaul.logs import counting, meters, roles
from overhaul.logs.events import REPAIR, RUNNING
from overhaul.logs.labels import BLANK, Labels
from overhaul.logs.layout import Layout
from overhaul.logs.options import BETWEEN_FAILURES, SINCE_NEW, LogOptions
from overhaul.logs.records import Records, day_number, shown_day
from overhaul.logs.timeline import consecutive, per_asset
from overhaul.tables.text import quoted
from overhaul.translation import tr

_LEAST_AGE, _GREATEST_AGE = 1e-50, 1e50
ONLY_ASSET = "the machine"


def with_ages(records: Records, layout: Layout, options: LogOptions) -> Records:
    table = records.table
    if "asset" not in table and _is_one_machine(records, layout, options):
        asset = Labels(np.zeros(len(records.age), dtype=np.int64), [ONLY_ASSET])
        records = records.noting(tr("No column names an asset, so all the rows are one machine's."), asset=asset)
    if "age" in table and counting.holds_job_hours(records, options):
        for by_role in (table.values, table.positions, table.headers, table.units, layout.by_role):
            by_role["hours"] = by_role.pop("age")  # type: ignore[assignment]
    return _from_usage(records, options) if "age" in table else _from_dates(records, layout, options)


def _is_one_machine(records: Records, layout: Layout, options: LogOptions) -> bool:
    """Rows with no asset are separate lives, one machine's history, or many machines under an unknown heading."""
    table = records.table
    named = [column for column in layout.unknown if column.has_repeated_names and column not in layout.event_columns]
    is_job_log = records.has_days and not (records.event == RUNNING).any()
    if named and is_job_log and options.may_ask and "asset" not in options.columns:
        message = tr(
            "no column is known to name the machine. If one of {named} does, give --column asset=HEADING. If none "
            "does, give --column asset= with no heading.",
            named=", ".join(quoted(c.heading) for c in named),
        )
        raise InputError(table.fault(message))
    if options.ages == BETWEEN_FAILURES:
        return options.on_failure != "renewal"
    if not records.has_days:
        return False
    has_repairs = bool((records.event == REPAIR).any())
    if "age" in table:
        as_one = replace(records, asset=Labels(np.zeros(len(records.age), dtype=np.int64), [ONLY_ASSET]))
        is_meter = roles.heading_says(table.headers["age"], roles.METER) or bool(options.meter_changes)
        rises = not meters.falls(as_one, as_one.asset.codes)[1].size or bool(options.meter_changes)
        return has_repairs or (is_meter and rises and (records.event == RUNNING).sum() <= 1)
    return has_repairs or ("in_service" not in table and len(records.age) > 1)


def _from_usage(records: Records, options: LogOptions) -> Records:
    table = records.table
    for name in ("age", "entry_age", "last_ok_age"):
        values = getattr(records, name)
        table.faults += records.faults(values < 0, name, tr("{cell} is negative, and an age cannot be."))
        extreme = (values > _GREATEST_AGE) | ((values > 0) & (values < _LEAST_AGE))
        table.faults += records.faults(
            extreme, name, tr("{cell} is too large or too small to be an age. Use another unit.")
        )
    for date, age in (("entry_date", "entry_age"), ("last_ok_date", "last_ok_age")):
        if date in table and age not in table and roles.is_listed(table.headers[date], date):
            table.faults.append(
                table.fault(tr("beside 'age', give {age!r} in place of this date.", age=age), name=date)
            )
    records = replace(records, unit=table.units["age"])
    if not table.faults and records.has_histories and (np.bincount(records.series).max() > 1 or records.has_days):
        records = counting.as_usage_since_new(records, options)
    table.faults += records.faults(np.isnan(records.age), "age", tr("an age is needed here."))
    return records


def _from_dates(records: Records, layout: Layout, options: LogOptions) -> Records:
    table, records = records.table, replace(records, is_dated=True, unit="days")
    renews = (records.event == REPAIR).any() or options.on_failure == "renewal"
    new_on = options.since if options.ages == SINCE_NEW and isinstance(options.since, datetime) else None
    if "date" not in table or not ("in_service" in table or (records.has_histories and (renews or new_on))):
        table.check(table.fault(_what_is_missing(records, layout)))
    if options.meter_changes:
        table.faults.append(table.fault(tr("--meter-change needs a column of usage, and this log has only dates.")))
    if "entry_age" in table:
        table.faults.append(table.fault(tr("beside dates, give 'entry_date' in place of this age."), name="entry_age"))
    table.faults += records.faults(
        np.isnan(records.day), "date", tr("a date is needed here: that of the event, or of the last look.")
    )
    if "in_service" in table:
        records = _with_origins(records, options)
        table.faults += records.faults(
            np.isnan(records.origin), "in_service", tr("the date of entering service is needed here.")
        )
        table.faults += records.faults(
            records.day < records.origin, "date", tr("{cell} is before the date of entering service.")
        )
    elif new_on:
        origin = np.full(len(records.day), day_number(new_on))
        records = records.noting(
            tr("Every asset is taken to be new on {day}.", day=shown_day(origin[0])), origin=origin
        )
        table.faults += records.faults(
            records.day < origin, "date", tr("{cell} is before the date of entering service.")
        )
    else:
        table.check()
        records = replace(records, origin=np.full(len(records.day), records.day.min()), knows_ages=False)
    entry_age, last_ok_age = (np.maximum(days - records.origin, 0) for days in (records.entry_age, records.last_ok_age))
    return replace(records, age=records.day - records.origin, entry_age=entry_age, last_ok_age=last_ok_age)


def _with_origins(records: Records, options: LogOptions) -> Records:
    """The date of entering service need be on only one row. It may be the asset's, the element's or each part's."""
    named = records.asset.codes != BLANK
    before, after = consecutive(records.series[named], records.day[named])
    origin, day = records.origin[named], records.day[named]
    if after.size and np.mean(origin[after] >= np.floor(day[before])) > 0.8 and options.on_failure != "minimal":
        return counting.as_lives(records)
    for attempt in (records, counting.by_element(records)):
        assets, size = attempt.asset.codes, len(attempt.asset.names)
        first, last = (np.append(per_asset(way, assets, records.origin, size), np.nan) for way in (np.fmin, np.fmax))
        if not (first < last).any():
            break
    return replace(attempt, origin=np.where((first == last)[assets], first[assets], records.origin))


def _what_is_missing(records: Records, layout: Layout) -> str:
    message = tr("a column 'age' is needed, or else both 'date' and 'in_service'.")
    for role, holds, meaning in (
        ("age", "number", tr("the usage, such as an odometer")),
        ("in_service", "date", tr("the date of entering service")),
    ):
        if headings := ", ".join(quoted(column.heading) for column in layout.unknown if column.holds == holds):
            message += tr(
                " Only if one of {headings} is {meaning}, give --column {role}=HEADING.",
                headings=headings,
                meaning=meaning,
                role=role,
            )
    if "date" in records.table and records.has_histories:
        message += tr(
            " If each failed part was replaced, give --on-failure renewal. If all the assets were new on one day, "
            "give --since DATE --ages since-new."
        )
    return message
