"""Sorting the records into a sample for each element and each mode."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from overhaul.arrays import Ints
from overhaul.errors import InputError
from overhaul.fitting.histories import Histories, RepairModel
from overhaul.fitting.renewals import MOST_KINDS, kinds_by_depth, repair_model, restoration_names
from overhaul.fitting.sample import Moments, Sample, is_restoration
from overhaul.logs.account import account
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.labels import BLANK
from overhaul.logs.records import Records, Windows
from overhaul.tables.text import quoted
from overhaul.tables.typed import raise_faults
from overhaul.translation import tr

UNSTATED_MODE = "not stated"
_SURELY_SOME = 8  # If so many rows are to be expected of an asset and there are none, it has no such element.


@dataclass(frozen=True)
class Group:
    """One element's records. Each of `modes` has that mode's failures, and all the spans: the others censor it."""

    element: str | None
    whole: Sample
    modes: dict[str | None, Sample]
    histories: Histories | None = None
    model: RepairModel = field(default_factory=RepairModel)
    notes: tuple[str, ...] = ()  # What was assumed of this element, each to follow its name.

    @property
    def is_history(self) -> bool:
        """Whether the element runs on after a failure."""
        return not self.whole.failure_ends_life

    def restorations(self, parameters: Mapping[str, float]) -> dict[int, float]:
        """The restoration of each kind of planned repair, by its code, the lightest first."""
        fitted = dict(zip(self.model.partial, map(parameters.get, self.whole.restorations), strict=False))
        kinds = kinds_by_depth(self.histories) if self.histories else []
        found = {kind: fitted.get(kind, float(kind in self.model.renewing)) for kind in kinds}
        return {kind: value for kind, value in found.items() if value is not None}


def label(element: str | None, mode: str | None = None) -> str:
    """Whose records these are, for a message; empty if the records name no one."""
    return ", ".join(filter(None, (element and quoted(element), mode and tr("mode {mode}", mode=quoted(mode)))))


def about(element: str | None, mode: str | None, text: str) -> str:
    return f"{whose}: {text}" if (whose := label(element, mode)) else text[0].upper() + text[1:]


def understanding(records: Records, found: Sequence[Group], *, by_element: bool = True) -> list[str]:
    """How the log was understood. What holds for every element is said once."""
    sentences = account(records, has_histories=any(group.histories for group in found))
    if not by_element:
        return sentences
    common = [note for note in found[0].notes if len(found) > 1 and all(note in group.notes for group in found)]
    sentences += [tr("Each element: {note}", note=note) for note in common]
    return sentences + [about(group.element, None, n) for group in found for n in group.notes if n not in common]


def groups(records: Records, fixed: Mapping[str, float] | None = None) -> list[Group]:
    """In the order of the records."""
    return [
        group_of(records, name, rows, fixed or {}, records.on_failure) for name, rows in element_rows(records).items()
    ]


def element_rows(records: Records) -> dict[str | None, Ints]:
    """An asset's row that names no element counts for every element."""
    codes, names = records.element.in_use()
    order = np.argsort(codes.astype(np.min_scalar_type(-len(names) - 1)), kind="stable")  # Small numbers sort fastest.
    common, *own = np.split(order, np.searchsorted(codes[order], np.arange(len(names))))
    return {name: np.append(rows, common) for name, rows in zip(names, own, strict=True)} or {None: common}


def group_of(records: Records, name: str | None, rows: Ints, fixed: Mapping[str, float], on_failure: str) -> Group:
    if records.windows is None or not _is_history(records, rows):
        whole, failed = _lives(records, rows)
        return Group(name, whole, _by_mode(records, whole, failed))
    assets = _assets_with(records, records.windows, rows)
    histories = Histories(records, records.windows, rows, assets)
    raise_faults(histories.faults())
    if len(kinds := kinds_by_depth(histories)) > MOST_KINDS:
        message = tr(
            "{label} has {count} kinds of planned repair, and the limit is {most_kinds}. To take them all as one "
            "kind, give --column kind= with no heading.",
            label=label(name) or tr("the log"),
            count=len(kinds),
            most_kinds=MOST_KINDS,
        )
        raise InputError(records.table.fault(message))
    held = {name: value for name, value in fixed.items() if is_restoration(name)}
    model = repair_model(histories, held, failure_renews=on_failure == "renewal")
    whole, failed = histories.sample(model, restoration_names(histories, model))
    notes = tuple(_notes(histories, model, len(failed), assets))
    return Group(name, whole, _by_mode(records, whole, failed), histories, model, notes)


def _is_history(records: Records, rows: Ints) -> bool:
    """Where no asset has a second row, the column holds only the serial numbers of separate lives."""
    assets = records.asset.codes[rows]
    if (records.event[rows] == REPAIR).any() or (np.bincount(assets[assets != BLANK]) > 1).any():
        return True
    return bool((assets != BLANK).all() and _watches_all_assets(records))


def _watches_all_assets(records: Records) -> bool:
    """Whether this is a log of jobs. Where rows close elements one by one, each element has only its own assets."""
    return records.shares_meter and not records.closes_elements


def _assets_with(records: Records, windows: Windows, rows: Ints) -> Ints:
    """An asset on which the element never failed counts too, unless that is past belief."""
    has_rows = np.isin(np.arange(len(windows.end)), records.asset.codes[rows])
    if not _watches_all_assets(records):
        return np.flatnonzero(has_rows)
    usage = np.maximum(windows.end - windows.entry, 0)
    expected = (records.event[rows] != RUNNING).sum() * usage / max(usage[has_rows].sum(), 1e-300)
    return np.flatnonzero(has_rows | ((expected < _SURELY_SOME) & (usage > 0)))


def _notes(histories: Histories, model: RepairModel, used: int, assets: Ints) -> Iterator[str]:
    records, is_known = histories.records, histories.windows.is_known[assets].all()
    names = {kind: quoted(records.kind.names[kind] or "planned") for kind in kinds_by_depth(histories)}
    if model.renewing and len(names) == 1:
        yield tr("a planned repair is taken to make it as good as new.")
    elif model.renewing:
        yield tr(
            "these are taken to make it as good as new: {renewing}.",
            renewing=", ".join(names[kind] for kind in model.renewing),
        )
    if model.is_doubtful:
        yield tr("there is a weak sign that repairs leave it older than new. If they do, give --fix restoration=VALUE.")
    if idle := [name for kind, name in names.items() if kind not in (*model.renewing, *model.partial)]:
        yield tr("these are taken to leave its age as it was: {idle}.", idle=", ".join(idle))
    if not is_known and (model.revealing or model.failure_renews):
        unused = int((histories.event == FAILURE).sum()) - used
        yield (
            tr(
                "its age is unknown until its first logged renewal or deep repair on each asset, so each history "
                "counts from there. Failures left out: {unused:,}.",
                unused=unused,
            )
        )
    elif not is_known:
        yield tr("the log never renews it, so it is taken to be as old as its asset, and observed from mid-life.")
    if _watches_all_assets(records) and (lacking := int((histories.windows.end > 0).sum()) - len(assets)) > 0:
        yield tr(
            "assets that have no row about it in a long span are taken not to have it ({lacking:,} in all).",
            lacking=lacking,
        )


def _lives(records: Records, rows: Ints) -> tuple[Sample, Ints]:
    rows = rows[(records.count[rows] > 0) & (records.age[rows] > 0)]
    ends, entry = Moments(np.zeros(len(rows)), records.age[rows], records.count[rows]), records.entry_age[rows]
    starts, failed = ends._replace(since=entry), records.event[rows] == FAILURE
    unseen = np.nan_to_num(ends.since - np.maximum(records.last_ok_age[rows], np.nan_to_num(entry)))
    failures = ends._replace(unseen=unseen if unseen[failed].any() else None).take(failed)
    return Sample(failures, starts.take(entry > 0), ends, failure_ends_life=True), rows[failed]


def _by_mode(records: Records, whole: Sample, failed: Ints) -> dict[str | None, Sample]:
    codes, names = records.mode.codes[failed], [*records.mode.names, UNSTATED_MODE]
    if (codes == BLANK).all():
        return {None: whole}
    return {
        names[code]: replace(whole, failures=whole.failures.take(codes == code))
        for code in dict.fromkeys(codes.tolist())
    }
