"""One element's histories on all the assets, cut into spans at their repairs."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.errors import Fault
from overhaul.fitting.sample import Moments, Sample
from overhaul.logs.events import FAILURE, REPAIR, RUNNING
from overhaul.logs.labels import BLANK
from overhaul.logs.records import Records, Windows
from overhaul.translation import tr, translatable

_LIVES_HINT = translatable(
    "If the rows are separate lives, each counted from new, give --ages between-failures --on-failure renewal."
)


class RepairModel(NamedTuple):
    """What the events do to an element's age. Kinds of planned repair are given by their codes."""

    renewing: Collection[int] = ()  # These make it new.
    partial: Sequence[int] = ()  # Each of these has a restoration to estimate. Any other kind does nothing.
    revealing: Collection[int] = ()  # After one of these, the effective age no longer depends on what came before.
    failure_renews: bool = False
    is_doubtful: bool = False  # Whether there is some sign, short of proof, that `renewing` repairs do less.


class Histories:
    """An element's rows in order of asset and age, with a closing row added for each asset that has none.

    Each attribute has a value for each row. `rows` are places in the records; an added row has BLANK.
    """

    def __init__(self, records: Records, windows: Windows, rows: Ints, assets: Ints) -> None:
        self.records, self.windows = records, windows
        self._samples: dict[str, tuple[Sample, Ints]] = {}  # Only the latest is kept.
        unclosed = np.setdiff1d(assets, records.asset.codes[rows[records.event[rows] == RUNNING]])
        asset, age = np.append(records.asset.codes[rows], unclosed), np.append(records.age[rows], windows.end[unclosed])
        event = np.append(records.event[rows], np.full(len(unclosed), RUNNING))
        order = np.lexsort((event, age, asset))
        self.rows = np.append(rows, np.full(len(unclosed), BLANK))[order]
        self.asset, self.age, self.event = asset[order], age[order], event[order]
        self.kind, self.count = self._own(records.kind.codes, BLANK), self._own(records.count, 1)
        self.is_first = np.diff(self.asset, prepend=BLANK - 1) != 0
        self.is_last = np.roll(self.is_first, -1)
        self.kinds, self.kind_counts = np.unique(self.kind[self.kind >= 0], return_counts=True)
        self.stated_entry = np.nan_to_num(self._over_asset(np.fmin, self._own(records.entry_age, np.nan)))

    def faults(self) -> list[Fault]:
        records, rows, age = self.records, self.rows, self.age
        if (loose := self.asset == BLANK).any():
            return records.faults(
                rows[loose], "asset", tr("the asset is needed here, as on this element's other rows.")
            )
        ended = self._over_asset(np.fmin, np.where(self.event == RUNNING, age, np.inf))
        entry, origin = self._own(records.entry_age, np.nan), self._own(records.origin, np.nan)
        follows_on = (entry == np.roll(age, 1)) & ~self.is_first
        too_late = tr(
            "{cell} is after the row that ends the history of {asset}. If that row is in fact a planned repair or a "
            "failure, say so with --event WORD=MEANING."
        )
        too_late += "" if records.has_days else f" {tr(_LIVES_HINT)}"
        problems = (
            (age > ended, "age", too_late),
            (
                (entry > self.stated_entry) & ~follows_on,
                "entry_age",
                tr("{cell} disagrees with the other rows of {asset}."),
            ),
            (
                (age < self.stated_entry) & (self.event != REPAIR),
                "age",
                tr("{cell} is before observation of {asset} began."),
            ),
            (
                origin > self._over_asset(np.fmin, origin),
                "in_service",
                tr("{cell} disagrees with the other rows of {asset}."),
            ),
        )
        return [fault for wrong, *where in problems for fault in records.faults(rows[wrong & (rows != BLANK)], *where)]

    def observed_failures(self) -> Bools:
        entry = self._entry()
        is_inside = self.age > entry if self.windows.starts_at_first_row else self.age >= entry
        is_inside |= (self.age == entry) & (entry == self.stated_entry)
        return (self.event == FAILURE) & is_inside & (self.count > 0) & (self.age > 0)

    def has_known_age(self, model: RepairModel) -> Bools:
        """Whether the element's effective age is known up to each row."""
        if not (model.revealing or model.failure_renews):
            return np.full(len(self.age), self.records.knows_ages)
        reveals = np.isin(self.kind, list(model.revealing)) | ((self.event == FAILURE) & model.failure_renews)
        return self.windows.is_known[self.asset] | ~np.isnan(self.age_at_last(reveals))

    def sample(self, model: RepairModel, restorations: tuple[str, ...]) -> tuple[Sample, Ints]:
        """The sample, and the row of each of its failures."""
        if (key := repr(model[:4])) not in self._samples:
            self._samples = {key: self._cut(model, restorations)}
        return self._samples[key]

    def _cut(self, model: RepairModel, restorations: tuple[str, ...]) -> tuple[Sample, Ints]:
        renews = np.isin(self.kind, list(model.renewing)) | ((self.event == FAILURE) & model.failure_renews)
        new_at = np.nan_to_num(self.age_at_last(renews))
        by_kind = np.zeros((len(self.age), max(len(model.partial), 1)))
        for place, kind in enumerate(model.partial):
            by_kind[:, place] = np.fmax(self.age_at_last(self.kind == kind) - new_at, 0)
        repaired_at = by_kind.max(axis=1)
        last = new_at + repaired_at
        began, is_known = np.maximum(last, self._entry()), self.has_known_age(model)
        since = np.where(self.age - last > 1e-12 * self.age, self.age - last, 0)
        closes = (
            (renews | np.isin(self.kind, model.partial) | self.is_last) & (self.age > began) & (since > 0) & is_known
        )
        failed = self.observed_failures() & is_known & (since > 0)
        # On the row that ends a history, the count is that of the assets which share it.
        assets = self._over_asset(np.fmax, np.where(self.event == RUNNING, np.maximum(self.count, 1), 1))
        ends = Moments(repaired_at, since, assets, by_kind if len(model.partial) > 1 else None)
        unseen = np.nan_to_num(self.age - np.maximum(self._own(self.records.last_ok_age, np.nan), began)).clip(0)
        failures = ends._replace(weight=self.count, unseen=unseen if unseen[failed].any() else None).take(failed)
        starts = ends._replace(since=began - last).take(closes & (began > new_at))
        return Sample(failures, starts, ends.take(closes), restorations, model.failure_renews), self.rows[failed]

    def age_at_last(self, marked: Bools) -> Floats:
        """The asset's age at its last marked row before each row; NaN if there is none."""
        follows = np.roll(marked, 1) & ~self.is_first
        latest = np.maximum.accumulate(np.where(follows | self.is_first, np.arange(len(self.rows)), 0))
        return np.where(follows[latest], self.age[latest - 1], np.nan)

    def _entry(self) -> Floats:
        return np.maximum(self.stated_entry, self.windows.entry[self.asset])

    def _own(self, values: np.ndarray, for_added: float) -> np.ndarray:
        return np.where(self.rows == BLANK, for_added, values[self.rows])

    def _over_asset(self, reduction: np.ufunc, values: Floats) -> Floats:
        return reduction.reduceat(values, np.flatnonzero(self.is_first))[np.cumsum(self.is_first) - 1]
