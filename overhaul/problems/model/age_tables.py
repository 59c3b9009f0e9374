"""Each element's failures and load by its age, for problems in which the last repair does not settle the age."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints, Records
from overhaul.problems.model.grid_tables import ENTRY, AgeShare, GridTables, OwnWear

_FEWEST_PHASES, _MOST_PHASES = 4, 512


class AgeTables(NamedTuple):
    """An element's table has a row for each phase, and one more to interpolate towards.

    Column k of row p is the age of k − 1 + p / phases steps. So an element with no repair moves along one row.
    """

    entries: Records  # `discounted` is summed along the row, as if the plan began at the age of column 1.
    offsets: Ints  # [element]: where its table begins.
    columns: Ints  # [element]
    phases: Ints  # [element]
    first: Floats  # [element, 2]: its birth and its origin at the start, in steps.


def first_births(tables: GridTables) -> Floats:
    """[element], in steps. A part that is swapped on failure has another law until its first planned repair.

    That law stands in its table after the greatest age that the plan can reach, and the part starts there.
    """
    model = tables.model
    beyond = np.ceil(model.end / model.grid.step) + 2
    renews = [ageing.element.on_failure == "renewal" for ageing in model.ageing]
    return np.where(renews, -beyond, [ageing.first_birth / model.grid.step for ageing in model.ageing])


def age_tables(tables: GridTables, cells: int) -> AgeTables:
    """Each element's table has about so many cells."""
    model, births = tables.model, first_births(tables)
    columns = np.ceil(model.end / model.grid.step - births).astype(np.int64) + 3
    phases = np.clip(cells // columns, _FEWEST_PHASES, _MOST_PHASES)
    ends = np.append(0, np.cumsum(columns * (phases + 1)))
    entries, first = np.empty(ends[-1], ENTRY), np.column_stack([births, births])
    for index, (source, ageing) in enumerate(zip(tables.sources, model.ageing, strict=True)):
        table = entries[ends[index] : ends[index + 1]].reshape(phases[index] + 1, columns[index])
        steps = np.arange(-1, columns[index] - 1) + np.linspace(0, 1, len(table))[:, None]
        ages = np.maximum(steps, 0) * model.grid.step
        if ageing.element.on_failure == "renewal":
            table["failures"], table["load"] = _renewing(source, ages, -births[index] * model.grid.step)
        else:
            table["failures"], table["load"] = source.at(0.0, ages)
            first[index, 1] = ageing.first.origin / model.grid.step
        worth = model.discount((np.arange(columns[index]) - 1.5) * model.grid.step)
        table["discounted"] = (np.diff(table["failures"], prepend=table["failures"][:, :1]) * worth).cumsum(axis=1)
    return AgeTables(entries, ends[:-1], columns, phases, first)


def _renewing(source: OwnWear | AgeShare, ages: Floats, beyond: float) -> Floats:
    repaired, unrepaired = source.at(beyond, beyond + ages), source.at(0.0, np.maximum(ages - beyond, 0))
    return np.where(ages < beyond * (1 - 1e-12), repaired, unrepaired)
