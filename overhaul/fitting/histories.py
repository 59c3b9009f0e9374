"""The histories of repairable assets, cut into spans at their planned repairs."""

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.errors import Fault
from overhaul.fitting.records import BLANK, FAILURE, REPAIR, RUNNING, Records
from overhaul.fitting.sample import Moments, Sample
from overhaul.tables.layout import warn

_LIVES_HINT = "If the rows are separate lives, each counted from new, remove the 'asset' column."


class Histories:
    """Some rows of the records, in order of asset and age. Each attribute has a value for each row."""

    def __init__(self, records: Records, rows: Ints) -> None:
        self.records = records
        self.rows = rows = rows[np.lexsort((records.event[rows], records.age[rows], records.asset.codes[rows]))]
        self.age, self.event = records.age[rows], records.event[rows]
        self.is_first = np.diff(records.asset.codes[rows], prepend=BLANK - 1) != 0
        self.is_last = np.roll(self.is_first, -1)
        self.entry_age = np.nan_to_num(self._over_asset(np.fmin, records.entry_age[rows]))

    def faults(self) -> list[Fault]:
        records, rows, age = self.records, self.rows, self.age
        if (loose := records.asset.codes[rows] == BLANK).any():
            return records.faults(rows[loose], "asset", "the asset is needed here, as on this element's other rows.")
        ended = self._over_asset(np.fmin, np.where(self.event == RUNNING, age, np.inf))
        entry, origin = records.entry_age[rows], records.origin[rows]
        follows_on = (entry == np.roll(age, 1)) & ~self.is_first
        problems = (
            (age > ended, "age", f"{{}} is after the row that ends this asset's history. {_LIVES_HINT}"),
            ((entry > self.entry_age) & ~follows_on, "entry_age", "{} disagrees with this asset's other rows."),
            ((age < self.entry_age) & (self.event != REPAIR), "age", "{} is before this asset's observation began."),
            (
                origin > self._over_asset(np.fmin, origin),
                "in_service",
                f"{{}} disagrees with this asset's other rows. {_LIVES_HINT}",
            ),
        )
        return [fault for wrong, *where in problems for fault in records.faults(rows[wrong], *where)]

    def warn_of_open_ends(self) -> None:
        if (unended := self.rows[self.is_last & (self.event != RUNNING)]).size:
            message = (
                f"no row ends the history of asset {{}} (assets like it: {len(unended)} in all), so it is taken to end "
                "at its last event. If it ran on, the failure rate comes out too high: add a row with the event S."
            )
            warn(self.records.faults(unended[:1], "asset", message)[0])

    def sample(self) -> tuple[Sample, Ints]:
        """The sample, and the row of each of its failures."""
        count, repaired_at = self.records.count[self.rows], self._last_repair()
        # On the row that ends a history, the count is that of the assets which share it.
        assets = self._over_asset(np.fmax, np.where(self.event == RUNNING, np.maximum(count, 1), 1))
        began = np.maximum(repaired_at, self.entry_age)
        closes = ((self.event == REPAIR) | self.is_last) & (self.age > began)
        failed = (self.event == FAILURE) & (self.age > 0) & (count > 0)
        sample = Sample(
            failures=Moments(repaired_at, self.age - repaired_at, count).take(failed),
            starts=Moments(repaired_at, began - repaired_at, assets).take(closes & (began > 0)),
            ends=Moments(repaired_at, self.age - repaired_at, assets).take(closes),
        )
        return sample, self.rows[failed]

    def _last_repair(self) -> Floats:
        """The age at the asset's last planned repair before each row, or 0."""
        follows_repair = np.roll(self.event == REPAIR, 1) & ~self.is_first
        latest = np.maximum.accumulate(np.where(follows_repair | self.is_first, np.arange(len(self.rows)), 0))
        return np.where(follows_repair[latest], self.age[latest - 1], 0.0)

    def _over_asset(self, reduction: np.ufunc, values: Floats) -> Floats:
        return reduction.reduceat(values, np.flatnonzero(self.is_first))[np.cumsum(self.is_first) - 1]
