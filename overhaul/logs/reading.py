"""From a file to checked `Records`."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from overhaul.arrays import Floats
from overhaul.logs import checks
from overhaul.logs.account import column_notes, event_notes
from overhaul.logs.ages import with_ages
from overhaul.logs.events import FAILURE, IGNORED, REPAIR, RUNNING, Events, find_events
from overhaul.logs.labels import BLANK, Labels
from overhaul.logs.layout import Layout, find_layout
from overhaul.logs.options import LogOptions
from overhaul.logs.records import Records, day_number
from overhaul.logs.roles import ROLES, unit_in
from overhaul.logs.windows import with_windows
from overhaul.logs.words import names_no_kind
from overhaul.tables.cells import text_of
from overhaul.tables.layout import warn
from overhaul.tables.reading import read_columns
from overhaul.tables.typed import TypedTable
from overhaul.translation import tr

_DATES = ("date", "in_service", "entry_date", "last_ok_date")
_SUBTOTAL = re.compile(r"(?:sub|grand )?total|разом|всього|усього|підсумок|итого|всего", re.IGNORECASE)


def read_records(source: Any, options: LogOptions | None = None) -> Records:
    """`source` is a path, a sheet, a list of rows or a DataFrame. Raises `InputError` for a log that is not clear."""
    options = options or LogOptions()
    return records_of(*open_log(source, options), options)


def open_log(source: Any, options: LogOptions) -> tuple[Layout, Events]:
    """The first steps, which leave their faults in the layout."""
    layout = find_layout(source, options)
    body, used = layout.body, [*layout.by_role.values(), *layout.event_columns]
    numeric = {column.position for column in layout.columns if column.holds == "number"}
    layout.units = body.take_units(numeric)
    body.keep_data([column.position for column in used or layout.columns])
    return layout, find_events(layout, options)


def records_of(layout: Layout, events: Events, options: LogOptions) -> Records:
    records = _rows(layout, events, options)
    table = records.table
    if layout.faults and not layout.by_role.keys() & {"age", "date"}:
        table.faults.append(
            table.fault(tr("a column 'age' is needed, or else 'date'. Name it with --column ROLE=HEADING."))
        )
        table.check()
    checks.warn_of_unused_columns(layout, records)
    records = with_ages(records, layout, options)
    table.check(
        *checks.row_faults(records), *checks.stray_date_faults(records) * (options.may_ask and not options.until)
    )
    checks.warn_of_slips(records)
    records = with_windows(records, options)
    return replace(records, notes=(*column_notes(layout), *event_notes(events), *records.notes))


def _rows(layout: Layout, events: Events, options: LogOptions) -> Records:
    event, words = events.codes, events.words
    if not (kept := (event != IGNORED) & ~_subtotals(layout, event)).all():
        layout.body.keep(np.flatnonzero(kept).tolist())
        event, words = event[kept], words.take(kept)
    table = _table(layout, options)
    if not len(table):
        table.check(table.fault(tr("there are no records in it.")))
    element, mode, asset = (_labels(table, role) for role in ("element", "mode", "asset"))
    day, origin, entry_day, last_ok_day = (_days(table, role) for role in _DATES)
    has_ages = "age" in table
    if has_ages and not (options.needs_dates or options.until or options.since):
        day = _without_date_faults(table, day, is_closed=bool((event == RUNNING).any()) or not asset.names)
    last_ok_age = _numbers(table, "last_ok_age") if has_ages else last_ok_day
    return Records(
        table,
        np.arange(len(table)),
        day,
        _numbers(table, "age"),
        _numbers(table, "entry_age") if has_ages else entry_day,
        np.where(event == FAILURE, last_ok_age, np.nan),
        np.full(len(table), np.nan) if has_ages else origin,
        event,
        np.nan_to_num(_numbers(table, "count"), nan=1.0),
        element,
        mode,
        asset,
        _kinds(_labels(table, "kind") if "kind" in table or "kind" in options.columns else words, event),
        on_failure=options.on_failure or "minimal",
    )


def _subtotals(layout: Layout, event: np.ndarray) -> np.ndarray:
    """A report's rows of totals have no event. They are dropped, together with the fault that they caused."""
    body, found = layout.body, np.zeros(len(event), dtype=bool)
    for index in np.flatnonzero(event == BLANK)[:10_000]:
        found[index] = bool(_SUBTOTAL.match(next(filter(None, map(text_of, body.sheet.rows[body.rows[index]])), "")))
    if found.any():
        first = body.rows[int(np.argmax(found))]
        warn(
            body.sheet.fault(
                tr("this row looks like a total, and is passed over (rows like it: {found}).", found=found.sum()), first
            )
        )
        if found.sum() == (event == BLANK).sum():
            layout.faults = [fault for fault in layout.faults if fault.field != "event"]
    return found


def _table(layout: Layout, options: LogOptions) -> TypedTable:
    skipped = ("event",) if options.needs_costs else ("event", "cost", "hours")
    wanted = [(ROLES[role], column) for role, column in layout.by_role.items() if role not in skipped]
    if options.needs_costs:
        wanted += [(replace(ROLES["cost"], name=f"cost {place}"), c) for place, c in enumerate(layout.more_costs, 2)]
    chosen = {
        column.position: (role, column.heading, layout.units.get(column.position) or unit_in(column.heading))
        for role, column in wanted
    }
    table = read_columns(layout.body, chosen, options.reading)
    table.faults[:0] = layout.faults
    if "event" in layout.by_role:
        table.positions["event"] = layout.by_role["event"].position
    return table


def _without_date_faults(table: TypedTable, day: Floats, *, is_closed: bool) -> Floats:
    """Where ages and closing rows say all that a fit needs, dates that cannot be read are no reason to refuse."""
    spared = _DATES if is_closed else _DATES[1:]
    has_bad_dates = any(fault.field == "date" for fault in table.faults)
    table.faults = [fault for fault in table.faults if fault.field not in spared]
    return np.full(len(day), np.nan) if has_bad_dates else day


def _labels(table: TypedTable, role: str) -> Labels:
    return Labels.of(table[role]) if role in table else Labels.blank(len(table))


def _numbers(table: TypedTable, role: str) -> Floats:
    return table.numbers(role) if role in table else np.full(len(table), np.nan)


def _days(table: TypedTable, role: str) -> Floats:
    if role not in table:
        return np.full(len(table), np.nan)
    days = {moment: day_number(moment) if moment else np.nan for moment in dict.fromkeys(table[role])}
    return np.fromiter(map(days.__getitem__, table[role]), float, len(table))


def _kinds(words: Labels, event: np.ndarray) -> Labels:
    """Words that say only "planned" are all one kind, with no name."""
    names = list(dict.fromkeys(["", *(word for word in words.names if not names_no_kind(word))]))
    code_of = {name: code for code, name in enumerate(names)}
    codes = np.array([*(code_of.get(word, 0) for word in words.names), 0])[words.codes]
    return Labels(np.where(event == REPAIR, codes, BLANK), names).in_use()
