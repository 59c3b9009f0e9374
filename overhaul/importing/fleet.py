"""The assets as they stand on the log's last day, and the repairs that still bear on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError, suggestion
from overhaul.fitting.groups import Group
from overhaul.importing.basis import rounded
from overhaul.logs.events import FAILURE, REPAIR
from overhaul.logs.options import LogOptions
from overhaul.logs.records import Records, Windows, date_of, day_number
from overhaul.logs.timeline import per_asset
from overhaul.tables.durations import YEAR
from overhaul.tables.text import name_key, quoted
from overhaul.translation import tr

AFTER_FAILURE, UNLOGGED = -1, -2  # In place of a kind: a renewal at a failure, and one from before the log.
_SURELY_SOME = 10  # If so many rows are to be expected since an asset's last one, it has left.


class Past(NamedTuple):
    asset: int
    kind: int
    ago: float
    day: date | None


@dataclass(frozen=True)
class Fleet:
    log: Records
    windows: Windows
    start: date | None
    age: Floats  # Of each asset, at the start.
    usage_per_year: Floats
    silent_days: Floats  # From its last row to the start.

    @classmethod
    def of(cls, log: Records, options: LogOptions) -> "Fleet | None":
        """None if the log does not give each machine one age."""
        if (windows := log.windows) is None or not log.shares_meter:
            return None
        if not log.has_days or not (windows.daily_usage > 0).all():
            return cls(log, windows, None, windows.end, np.full(len(windows.end), np.nan), np.zeros(len(windows.end)))
        last = np.floor(day_number(options.until) if options.until else np.nanmax(log.day))
        age = windows.end + np.nan_to_num(last - windows.last_day).clip(0) * windows.daily_usage
        silent = last - per_asset(np.fmax, log.asset.codes, log.day, len(age))
        age = np.where(age > 1000, np.ceil(age - 1e-6), age)
        return cls(log, windows, date_of(last).date(), age, windows.daily_usage * YEAR, np.nan_to_num(silent).clip(0))

    @property
    def names(self) -> list[str]:
        return self.log.asset.names

    def find(self, name: str) -> int:
        codes = {name_key(self.names[code]): code for code in self.logged()}
        if (code := codes.get(name_key(name))) is None:
            known = [self.names[code] for code in codes.values()]
            message = tr("the log has no asset {name}.{hint}", name=quoted(name), hint=suggestion(name, known))
            raise InputError(
                Fault(
                    tr("{message} It has {known}.", message=message, known=", ".join(map(quoted, known[:20]))),
                    field="unit",
                )
            )
        return code

    def logged(self) -> list[int]:
        return sorted(np.flatnonzero(self.log.asset.counts()).tolist(), key=self.names.__getitem__)

    def has_left(self) -> np.ndarray:
        """Whether each asset has been silent for far longer than its own rows make likely."""
        days = np.maximum((self.windows.end - self.windows.entry) / self.windows.daily_usage, 1)
        visits = np.unique(self.log.asset.codes * 1e7 + np.floor(np.nan_to_num(self.log.day))) // 1e7
        counts = np.bincount(visits[visits >= 0].astype(int), minlength=len(days))
        return (self.silent_days > 180) & (self.silent_days * counts / days > _SURELY_SOME)

    def past(self, group: Group, *, only_latest: bool = True) -> Iterator[Past]:
        """An element's repairs from its last renewal on. Of each kind only the latest matters, under `shift` ageing."""
        if (histories := group.histories) is None:
            return
        model, places = group.model, np.arange(len(histories.age))
        after_failure = (histories.event == FAILURE) & model.failure_renews
        renews = after_failure | np.isin(histories.kind, list(model.renewing))
        last_renewal = per_asset(np.fmax, histories.asset[renews], places[renews].astype(float), len(self.age))
        chosen = places[(after_failure | (histories.event == REPAIR)) & ~(places < last_renewal[histories.asset])]
        if only_latest:
            keys = (histories.asset * (len(self.log.kind.names) + 1) + histories.kind + 1)[chosen][::-1]
            chosen = np.sort(chosen[::-1][np.unique(keys, return_index=True)[1]])
        for asset in histories.asset[histories.is_last & ~histories.has_known_age(model)].tolist():
            if model.revealing or model.failure_renews:
                yield Past(asset, UNLOGGED, self._ago(asset, self._age_when_log_began(asset)), None)
        for place in chosen.tolist():
            asset, day = int(histories.asset[place]), self.log.day[histories.rows[place]]
            kind = AFTER_FAILURE if after_failure[place] else int(histories.kind[place])
            has_day = self.start and not np.isnan(day)
            yield Past(asset, kind, self._ago(asset, histories.age[place]), date_of(day).date() if has_day else None)

    def _ago(self, asset: int, age: float) -> float:
        return min(rounded(max(self.age[asset] - age, 0), 9), float(self.age[asset]))

    def _age_when_log_began(self, asset: int) -> float:
        windows = self.windows
        if self.start is None:
            return float(windows.entry[asset])
        watched = (windows.last_day[asset] - self.log.first_day) * windows.daily_usage[asset]
        return float(np.clip(np.nan_to_num(windows.end[asset] - watched), 0, windows.entry[asset]))
