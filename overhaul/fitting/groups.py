"""Sorting the records into a sample for each element and each mode."""

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from overhaul.arrays import Ints
from overhaul.fitting.histories import Histories
from overhaul.fitting.records import BLANK, FAILURE, REPAIR, Records
from overhaul.fitting.sample import Moments, Sample
from overhaul.tables.layout import warn
from overhaul.tables.text import name_key, quoted
from overhaul.tables.typed import raise_faults

UNSTATED_MODE = "not stated"
_LOOSE_MARKS = re.compile(r"(?<!\d)[ .,;:_'\"-]|[ .,;:_'\"-](?!\d)")  # Between digits they count: 1.12 is not 11.2.


@dataclass(frozen=True)
class Group:
    """One element's records. Each of `modes` has that mode's failures, and all the spans: the others censor it."""

    element: str | None
    is_history: bool
    whole: Sample
    modes: dict[str | None, Sample]


def label(element: str | None, mode: str | None = None) -> str:
    """Whose records these are, for a message; empty if the records name no one."""
    return ", ".join(filter(None, (element and quoted(element), mode and f"mode {quoted(mode)}")))


def groups(records: Records) -> list[Group]:
    """In the order of the records. An asset's row that names no element counts for every element."""
    _warn_of_failures_at_zero(records)
    _warn_of_similar_names(records, "element", records.element.names)
    _warn_of_similar_names(records, "mode", records.mode.names)
    codes, names = records.element
    order = np.argsort(codes, kind="stable")
    common, *own = np.split(order, np.searchsorted(codes[order], np.arange(len(names))))
    rows_of: dict[str | None, Ints] = {name: np.append(rows, common) for name, rows in zip(names, own, strict=True)}
    rows_of = rows_of or {None: common}
    histories = {name: Histories(records, rows) for name, rows in rows_of.items() if _is_history(records, rows)}
    raise_faults([fault for history in histories.values() for fault in history.faults()])
    result = []
    for name, rows in rows_of.items():
        if name in histories:
            histories[name].warn_of_open_ends()
        whole, failed = histories[name].sample() if name in histories else _lives(records, rows)
        result.append(Group(name, name in histories, whole, _by_mode(records, whole, failed)))
    return result


def _is_history(records: Records, rows: Ints) -> bool:
    """Where no asset has a second row, the column holds only the serial numbers of separate lives."""
    assets = records.asset.codes[rows]
    return bool((records.event[rows] == REPAIR).any() or (np.bincount(assets[assets != BLANK]) > 1).any())


def _lives(records: Records, rows: Ints) -> tuple[Sample, Ints]:
    rows = rows[(records.count[rows] > 0) & (records.age[rows] > 0)]
    ends = Moments(np.zeros(len(rows)), records.age[rows], records.count[rows])
    starts, failed = ends._replace(since=records.entry_age[rows]), records.event[rows] == FAILURE
    return Sample(ends.take(failed), starts.take(starts.since > 0), ends), rows[failed]


def _by_mode(records: Records, whole: Sample, failed: Ints) -> dict[str | None, Sample]:
    codes, names = records.mode.codes[failed], [*records.mode.names, UNSTATED_MODE]
    if (codes == BLANK).all():
        return {None: whole}
    return {
        names[code]: replace(whole, failures=whole.failures.take(codes == code))
        for code in dict.fromkeys(codes.tolist())
    }


def _warn_of_failures_at_zero(records: Records) -> None:
    """No rate gives a failure at age 0 any chance. Leaving them out gives the exact law of the parts that did start."""
    if (rows := np.flatnonzero((records.event == FAILURE) & (records.age == 0) & (records.count > 0))).size:
        message = (
            f"failures at age 0 are left out ({records.count[rows].sum():.0f} in all): the laws are those of parts "
            "that worked at first. If these ran for a short while, give that usage."
        )
        warn(records.faults(rows[:1], "age", message)[0])


def _warn_of_similar_names(records: Records, column: str, names: list[str]) -> None:
    """A stray full stop would otherwise take some of an element's failures away from it unnoticed."""
    first: dict[str, str] = {}
    for name in names:
        similar = first.setdefault(_LOOSE_MARKS.sub("", name_key(unicodedata.normalize("NFKC", name))), name)
        if similar != name:
            message = f"{quoted(similar)} and {quoted(name)} are fitted apart. If they are the same, spell them alike."
            warn(records.table.fault(message, name=column))
