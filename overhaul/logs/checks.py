"""The rows of a log that cannot be right, and those that are probably slips."""

from itertools import islice

import numpy as np

from overhaul.errors import Fault
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.labels import BLANK
from overhaul.logs.layout import Layout
from overhaul.logs.records import Records, shown_day
from overhaul.logs.roles import heading_says
from overhaul.tables.layout import warn
from overhaul.tables.text import quoted
from overhaul.translation import tr

_GREATEST_COUNT = 1e9
_ENOUGH_DAYS, _LONG_SILENCE = 15, 730
_CANCELLED = r"^(?:cancel|void|reject|duplicate|скасов|анульов|відхил|отмен)"


def row_faults(records: Records) -> list[Fault]:
    count, event, is_loose = records.count, records.event, records.asset.codes == BLANK
    odd_count = (count < 0) | (count % 1 != 0) | (count > _GREATEST_COUNT)
    late = (records.entry_age > records.age) & (records.age >= 0) & (event != REPAIR)
    unnamed = (records.element.codes == BLANK) & ((event == FAILURE) | is_loose) & bool(records.element.names)
    return [
        *records.faults(odd_count, "count", tr("{cell} is not a whole number from 0 to a thousand million.")),
        *records.faults(late, "entry_age", tr("observation cannot begin at {cell}, after this row's event.")),
        *records.faults(records.last_ok_age > records.age, "last_ok_age", tr("{cell} is after the failure was found.")),
        *records.faults((event == REPAIR) & is_loose, "event", tr("a planned repair needs an 'asset' to belong to.")),
        *records.faults(unnamed, "element", tr("the element's name is needed here.")),
    ]


def stray_date_faults(records: Records) -> list[Fault]:
    """A mistyped year in the last row would add years of observation, and move the start of a plan."""
    days = np.unique(records.day[~np.isnan(records.day) & (records.event != RUNNING)])
    if len(days) < _ENOUGH_DAYS or not records.has_histories:
        return []
    for last in days[-4:-1]:
        if days[days > last][0] - last > max(last - days[0], _LONG_SILENCE):
            message = tr(
                "{{cell}} is years after all the other dates, which end on {day}. If it is wrong, correct it. "
                "If it is right, give the log's last day with --until DATE.",
                day=shown_day(last),
            )
            return records.faults((records.day > last) & (records.event != RUNNING), "date", message)
    return []


def warn_of_unused_columns(layout: Layout, records: Records) -> None:
    for column in layout.unused:
        if word := next((text for text in set(column.texts) if heading_says(text, _CANCELLED)), None):
            message = tr(
                "some rows say {word}, and are read like the others. Delete the jobs that were not done.",
                word=quoted(word),
            )
            warn(layout.fault(message, column))
    unknown = [column for column in layout.unknown if column not in layout.event_columns]
    if not unknown:
        return
    message = tr(
        "these columns are not known here, and are passed over: {unknown}.",
        unknown=", ".join(quoted(c.heading) for c in unknown),
    )
    if not records.element.names and any(column.has_repeated_names for column in unknown):
        message += tr(
            " All the rows are taken to be about one element. If a column names it, give --column element=HEADING."
        )
    warn(layout.fault(message, unknown[0]))


def warn_of_slips(records: Records) -> None:
    _warn_of_failures_at_zero(records)
    _warn_of_repeated_rows(records)
    for column in (
        ("element", "mode", "asset") if records.shares_meter and records.has_histories else ("element", "mode")
    ):
        labels = getattr(records, column)
        for right, wrong in islice(labels.near_twins(), 20):
            message = tr(
                "{name} and {other} nearly match, but are kept apart. If they are the same, spell them alike.",
                name=quoted(labels.names[right]),
                other=quoted(labels.names[wrong]),
            )
            warn(records.fault(message, int(np.argmax(labels.codes == wrong)), column))


def _warn_of_failures_at_zero(records: Records) -> None:
    """No rate gives a failure at age 0 any chance. Leaving them out gives the exact law of the parts that did start."""
    rows = np.flatnonzero((records.event == FAILURE) & (records.age == 0) & (records.count > 0))
    if rows.size and records.knows_ages:
        message = tr(
            "failures at age 0 are left out ({count:.0f} in all): the laws are those of parts that worked at first. "
            "If these ran for a short while, give that usage.",
            count=records.count[rows].sum(),
        )
        warn(records.fault(message, rows[0], "age"))


def _warn_of_repeated_rows(records: Records) -> None:
    """An export with a line for each spare part repeats the job."""
    rows = np.flatnonzero((records.asset.codes != BLANK) & (records.event != RUNNING) & ~np.isnan(records.day))
    if not rows.size:
        return
    groups = (records.series[rows] * (len(records.kind.names) + 1) + records.kind.codes[rows] + 1).astype(complex)
    keys = groups + 1j * (records.day[rows] + records.age[rows])
    order = np.argsort(keys, kind="stable")
    if (repeats := rows[order[1:][keys[order][1:] == keys[order][:-1]]]).size:
        message = tr(
            "this row repeats an event of {asset_name} on the same day (rows like it: {count:,} in all). Each is "
            "counted. If they are lines of one job, keep one of them.",
            asset_name=quoted(records.asset_name(repeats.min())),
            count=len(repeats),
        )
        warn(records.fault(message, repeats.min(), "date"))
