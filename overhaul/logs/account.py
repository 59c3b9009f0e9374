"""How a log was understood, in sentences."""

import numpy as np

from overhaul.logs.events import Events
from overhaul.logs.layout import Layout
from overhaul.logs.records import Records, shown_day
from overhaul.logs.roles import ROLES
from overhaul.tables.numbers import readable, with_unit
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

_MOST_WORDS = 8
_EVENTS = {
    "failure": translatable("Failures (rows: {count:,}) are {words}."),
    "repair": translatable("Planned repairs (rows: {count:,}) are {words}."),
    "running": translatable("Still running when last seen (rows: {count:,}) are {words}."),
    "ignore": translatable("Ignored (rows: {count:,}) are {words}."),
}
_ON_FAILURE = {
    "minimal": translatable(
        "A failure is taken to be patched (minimal repair): the element stays as old as it was. If a new part goes "
        "in, give --on-failure renewal."
    ),
    "renewal": translatable("A failure renews the element: a new part goes in."),
}


def column_notes(layout: Layout) -> list[str]:
    pairs = [(role, layout.by_role[role]) for role in ROLES if role in layout.by_role]
    pairs += [("cost", column) for column in layout.more_costs]
    notes = [tr("Columns: {pairs}.", pairs="; ".join((f"{role} = {quoted(column.heading)}" for role, column in pairs)))]
    if layout.unused:
        notes.append(tr("Not used: {unused}.", unused=", ".join(quoted(column.heading) for column in layout.unused)))
    return notes


def event_notes(events: Events) -> list[str]:
    if not events.columns:
        return [
            tr("No column gives the event, so every row is read as {meanings}.", meanings=quoted(events.meanings[0]))
        ]
    notes, counts = [], events.words.counts()
    for meaning, sentence in _EVENTS.items():
        if codes := [code for code, found in enumerate(events.meanings) if found == meaning]:
            words = [quoted(events.words.names[code]) for code in codes[:_MOST_WORDS]] + ["…"] * (
                len(codes) > _MOST_WORDS
            )
            notes.append(tr(sentence, count=counts[codes].sum(), words=", ".join(words)))
    return notes


def account(records: Records, *, has_histories: bool) -> list[str]:
    """Everything that was assumed of the log as a whole."""
    sentences = [*records.notes, _span(records, has_histories)]
    if records.is_dated:
        sentences.append(tr("Ages are in days, counted between dates."))
    elif records.unit:
        sentences.append(tr("Ages are in {unit}.", unit=records.unit))
    if (inspected := records.count[records.last_ok_age < records.age]).size:
        sentences.append(
            tr(
                "Failures found at inspections ({inspected:,.0f} in all) came after their 'last_ok_age'.",
                inspected=inspected.sum(),
            )
        )
    if has_histories:
        sentences.append(tr(_ON_FAILURE[records.on_failure]))
    elif not any(note.startswith("Each row is the life") for note in records.notes):
        sentences.append(tr("Each row is the life of a new part: a failure ends it, and a renewal begins the next."))
    return sentences


def _span(records: Records, has_histories: bool) -> str:
    windows, rows = records.windows, len(records.age)
    if windows is None or not has_histories:
        oldest = with_unit(readable(records.age.max(initial=0)), records.unit)
        return tr("The rows ({rows:,} in all) were observed up to an age of {oldest}.", rows=rows, oldest=oldest)
    usage = with_unit(readable(np.maximum(windows.end - windows.entry, 0).sum()), records.unit)
    assets = len(set(records.asset.names))
    span = tr(
        "The span observed is {usage} in all (assets: {assets:,}; rows: {rows:,}).",
        usage=usage,
        assets=assets,
        rows=rows,
    )
    if not records.has_days:
        return span
    return tr(
        "The rows run from {first_day} to {last_day}. {span}",
        first_day=shown_day(np.nanmin(records.day)),
        last_day=shown_day(np.nanmax(records.day)),
        span=span,
    )
