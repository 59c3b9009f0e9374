"""What the log's jobs cost, and how long they took."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.importing.basis import rounded
from overhaul.logs.records import Records
from overhaul.tables.layout import warn
from overhaul.tables.numbers import exact, readable
from overhaul.tables.units import Unit
from overhaul.translation import tr

_HOURS_IN = {"minutes": 1 / 60, "days": 24.0}
_OUTLIER = 30  # Times the median.


class Mean(NamedTuple):
    """None where no row gives the figure."""

    cost: float | None
    hours: float | None
    jobs: int


class Jobs:
    def __init__(self, log: Records) -> None:
        table, self.log = log.table, log
        costs = np.array([table.numbers(name)[log.index] for name in table.values if name.startswith("cost")])
        self.cost = np.where(np.isnan(costs).all(axis=0), np.nan, np.nansum(costs, axis=0)) if costs.size else None
        factor = _HOURS_IN.get(Unit.of(table.units.get("hours", "")).measure or "", 1.0)
        self.hours = table.numbers("hours")[log.index] * factor if "hours" in table else None

    def mean(self, rows: Ints) -> Mean:
        return Mean(self._mean(self.cost, rows, "cost"), self._mean(self.hours, rows, "hours"), len(rows))

    def _mean(self, column: Floats | None, rows: Ints, name: str) -> float | None:
        if column is None or not (rows := rows[~np.isnan(column[rows])]).size:
            return None
        values = column[rows]
        if len(values) > 4 and 0 < _OUTLIER * (usual := np.median(values)) < values.max():
            message = tr(
                "{value} is far above the usual {usual}, and raises the mean. Check it.",
                value=exact(values.max()),
                usual=readable(usual),
            )
            warn(self.log.fault(message, rows[np.argmax(values)], name))
        return rounded(max(float(values.mean()), 0))
