"""Which column says what happened, and what each of its words means."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from overhaul.arrays import Ints
from overhaul.errors import Fault
from overhaul.logs import roles, words
from overhaul.logs.contents import LogColumn
from overhaul.logs.labels import BLANK, Labels
from overhaul.logs.layout import Layout
from overhaul.logs.options import BETWEEN_FAILURES, LogOptions, as_typed
from overhaul.logs.roles import heading_says
from overhaul.logs.words import ANY_WORD, MEANINGS, NO, YES, word_key
from overhaul.tables.cells import CellReader, Misread
from overhaul.tables.columns import Column
from overhaul.tables.layout import warn
from overhaul.tables.text import folded, quoted
from overhaul.translation import tr

# Events at one age are taken in this order: a failure found at a planned repair came before it.
FAILURE, REPAIR, RUNNING, IGNORED = range(len(MEANINGS))
_MOST_WORDS = 12
_BREAKDOWN = r"break.?down|unplanned|unsched|emergenc|corrective|авар|неплан|позаплан"
# What "yes" and "no" mean under such a heading. A job that was no breakdown may have been anything.
_YES_AND_NO = (
    (r"censor|suspend|цензур", "running", "failure"),
    (_BREAKDOWN, "failure", None),
    (r"plan+ed|schedul|prevent|^pm$|план", "repair", "failure"),
)


@dataclass(frozen=True)
class Events:
    """Every row has one of `words`; an empty cell is the word "". An unknown word's meaning is None."""

    columns: tuple[LogColumn, ...]
    words: Labels
    meanings: list[str | None]
    misread: dict[int, str]  # The reason, by row.

    @property
    def codes(self) -> Ints:
        by_word = [BLANK if meaning is None else MEANINGS.index(meaning) for meaning in self.meanings]
        return np.array(by_word, dtype=np.int64)[self.words.codes]


def find_events(layout: Layout, options: LogOptions) -> Events:
    """The likeliest reading. It sets the layout's `event` and `kind`, and adds to its faults."""
    readings = sorted(_readings(layout, options), key=lambda events: _merit(events, options), reverse=True)
    is_stated = "event" in layout.by_role
    if not readings or not (is_stated or any(_merit(readings[0], options)[:2]) or not _all_fail(layout, options)):
        meaning = options.events.get(ANY_WORD) or ("failure" if _all_fail(layout, options) else None)
        events = Events((), Labels(np.zeros(len(layout.body.rows), np.int64), [""]), [meaning], {})
    else:
        events = readings[0]
        layout.by_role["event"] = events.columns[0]
        layout.ignored += events.columns[1:]
        layout.faults += _disagreements(layout, readings)
    if ANY_WORD in options.events:
        meanings: list[str | None] = [meaning or options.events[ANY_WORD] for meaning in events.meanings]
        events = Events(events.columns, events.words, meanings, events.misread)
    kinds = [column for column in layout.unused if _names_kinds(column, layout)]
    if kinds and "kind" not in (*layout.by_role, *options.columns):
        layout.by_role["kind"] = kinds[0]
    for word in options.events.keys() - {ANY_WORD, *map(word_key, events.words.names)}:
        warn(layout.fault(tr("no row has the event {word}, which --event names.", word=quoted(word))))
    layout.faults += _unknown_words(layout, events)
    return events


def _readings(layout: Layout, options: LogOptions) -> Iterator[Events]:
    columns = list(layout.event_columns)
    if "event" not in options.columns:
        columns += [
            other for other in layout.unused if other not in columns and _has_event_words(other, layout, options)
        ]
    plain = [_events_in(column, layout, options) for column in columns]
    yield from plain
    for flag in plain:  # A mark for breakdowns, and the type of each other job.
        if heading_says(flag.columns[0].heading, _BREAKDOWN) and {"failure", None} == set(flag.meanings):
            for types in (other for other in plain if _names_kinds(other.columns[0], layout)):
                shift = len(flag.meanings)
                codes = np.where(flag.codes == FAILURE, flag.words.codes, types.words.codes + shift)
                meanings = [*flag.meanings, *types.meanings]
                labels = Labels(codes, [*flag.words.names, *types.words.names])
                used = [meaning for meaning, count in zip(meanings, labels.counts(), strict=True) if count]
                yield Events(flag.columns + types.columns, labels.in_use(), used, flag.misread | types.misread)


def _events_in(column: LogColumn, layout: Layout, options: LogOptions) -> Events:
    reader = CellReader(layout.body.sheet, options.reading, [])
    cells: list[Any] = reader.read(Column("event"), layout.body.column(column.position))
    misread = {}
    if Misread in set(map(type, cells)):
        misread = {row: cell.reason for row, cell in enumerate(cells) if isinstance(cell, Misread)}
        cells = [None if row in misread else cell for row, cell in enumerate(cells)]
    codes, names = Labels.of(cells)
    labels = Labels(np.where(codes == BLANK, len(names), codes), [*names, ""]).in_use()
    keys = [word_key(word) for word in labels.names]
    meanings = [words.meaning_of(word) if word else None for word in labels.names]
    for pattern, yes, no in _YES_AND_NO:
        if heading_says(column.heading, pattern) and set(keys) <= {*YES, *NO, ""}:
            meanings = [yes if key in YES else no if key or NO.isdisjoint(keys) else None for key in keys]
            break
    if "failure" not in meanings and meanings.count("repair") > 1:  # Beside "PM", a bare "repair" mends a failure.
        meanings = [None if key in ("repair", "ремонт") else old for key, old in zip(keys, meanings, strict=True)]
    return Events((column,), labels, [options.events.get(k, m) for k, m in zip(keys, meanings, strict=True)], misread)


def _has_event_words(column: LogColumn, layout: Layout, options: LogOptions) -> bool:
    if not options.events.keys().isdisjoint(map(word_key, filter(None, column.texts))):
        return True
    known = [
        text for text in column.texts if len(text) > 1 and word_key(text) not in YES | NO and words.meaning_of(text)
    ]
    return column in layout.unknown and len(known) > len(column.texts) / 2


def _names_kinds(column: LogColumn, layout: Layout) -> bool:
    is_about_work = heading_says(column.heading, rf"{roles.WORK}|^(?:type|kind|вид|тип)$")
    is_a_type = heading_says(column.heading, r"type|kind|level|categor|class|\bвид|\bтип|рівень")
    return is_about_work and is_a_type and column in layout.event_columns


def _merit(events: Events, options: LogOptions) -> tuple[bool, float, bool, bool, bool]:
    is_named = not options.events.keys().isdisjoint(map(word_key, events.words.names))
    known, meanings = float(np.mean(events.codes != BLANK)) if events.words.names else 0, set(events.meanings) - {None}
    is_listed = roles.is_listed(events.columns[0].heading, "event") or heading_says(
        events.columns[0].heading, roles.WORK
    )
    has_failures = "failure" in meanings
    return is_named, known * (1 if has_failures else 0.01), len(events.columns) > 1, len(meanings) > 1, is_listed


def _all_fail(layout: Layout, options: LogOptions) -> bool:
    """Whether the log is plainly a list of failures."""
    is_between = options.ages == BETWEEN_FAILURES or heading_says(layout.heading("age"), roles.BETWEEN)
    has_types = any(_names_kinds(column, layout) for column in layout.event_columns)
    return not has_types and (is_between or heading_says(layout.heading("date"), roles.FAILURE_DATE))


def _disagreements(layout: Layout, readings: list[Events]) -> Iterator[Fault]:
    best, codes = readings[0], readings[0].codes
    for other in readings[1:] if folded(best.columns[0].heading) != "event" else ():
        is_whole = None not in other.meanings and "failure" in other.meanings and len(set(other.meanings)) > 1
        if is_whole and (rows := np.flatnonzero((other.codes == FAILURE) != (codes == FAILURE))).size:
            message = tr(
                "{heading} and {other} disagree on whether this is a failure (rows like it: {count:,} in "
                "all). Say which to follow with --column event=HEADING.",
                heading=quoted(best.columns[0].heading),
                other=quoted(other.columns[0].heading),
                count=len(rows),
            )
            yield layout.body.sheet.fault(message, layout.body.rows[rows[0]], best.columns[0].position, "event")


def _unknown_words(layout: Layout, events: Events) -> Iterator[Fault]:
    """One fault for each word, however many rows have it."""
    sheet, rows, counts = layout.body.sheet, layout.body.rows, events.words.counts()
    if not events.columns:
        if events.meanings == [None] and rows:
            yield layout.fault(
                tr(
                    "a column 'event' is needed: F for a failure, S for a part still running. Name it with --column "
                    'event=HEADING. If every row is a failure, give --event "*=failure".'
                )
            )
        return
    position = events.columns[-1].position
    yield from (
        sheet.fault(why, rows[row], position, "event") for row, why in list(events.misread.items())[:_MOST_WORDS]
    )
    unknown = [code for code, meaning in enumerate(events.meanings) if meaning is None]
    for code in unknown[:_MOST_WORDS]:
        word, first = events.words.names[code], int(np.argmax(events.words.codes == code))
        message = (
            tr(
                "{word} is not a known event (rows like it: {counts:,} in all). Say what it is with --event "
                "{as_typed}: failure, repair (a planned one), running or ignore.",
                word=quoted(word),
                counts=counts[code],
                as_typed=as_typed(word, "MEANING"),
            )
            if word
            else tr(
                "say whether this is a failure or not (empty cells like it: {counts:,} in all). Fill it in, or give "
                "--event =MEANING: failure, repair (a planned one), running or ignore.",
                counts=counts[code],
            )
        )
        if first not in events.misread:
            yield sheet.fault(message, rows[first], position, "event")
    if len(unknown) > _MOST_WORDS:
        yield layout.fault(
            tr(
                '{count:,} words are not known in all. --event "*=MEANING" settles all the rest. If this column is '
                "not the event, name the right one with --column event=HEADING.",
                count=len(unknown),
            ),
            events.columns[-1],
        )
