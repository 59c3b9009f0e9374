"""What the kernels know of a problem, packed into few arrays: compiled code pays for each array that it passes on.

An element's ageing is tabulated in one of two ways. Only the kernels for the way that a problem needs are compiled.
"""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints, Records
from overhaul.problems.schema.tables import MAX_DEPTHS

# In each record, `extra` is its row in `Tables.extras`, and `first` and `stop` bound its part of `Tables.links`.
ELEMENT = np.dtype(
    [
        ("failure", "f8", 3),
        ("wear", "f8", 3),  # The cost of being wholly worn at the horizon, if that is charged.
        ("extra", "i4"),  # Of one failure. The next row is of being wholly worn.
        ("rising", "i4"),  # Whether its rate never falls.
        ("depths", "i4"),
        ("repairs", "i4", MAX_DEPTHS + 1),  # [depth]
    ]
)
REPAIR = np.dtype(
    [
        ("cost", "f8", 3),
        ("longest", "f8"),  # Its hours with all its operations, if time is parallel.
        ("restoration", "f8"),
        *((name, "i4") for name in ("first", "stop", "extra", "element", "depth")),
        ("rule", "i4"),  # The steps that its rule allows between repairs; 0 if it has none.
    ]
)
OPERATION = np.dtype([("cost", "f8", 3), ("first", "i4"), ("stop", "i4"), ("extra", "i8")])
# The discount factors at the point and in the middle of the step after it; whether a repair is `booked` there; and
# the `nearest_open` point, at which some repair is allowed.
GRID_POINT = np.dtype([("worth", "f8"), ("step_worth", "f8"), ("booked", "i4"), ("nearest_open", "i4")])
# [repair, point]: when it is next `due` if it is done there. An element's own row also says which of its depths
# are `barred` there, as bits with bit 0 for no repair, and where its entries by last repair start.
ROW = np.dtype([("offset", "i4"), ("due", "i2"), ("barred", "i2")])

# An element's table by age: see `AgeTables`. `life` is in steps, and `first_worn` is its worn share if left alone.
AGEING = np.dtype(
    [
        *((name, "f8") for name in ("birth", "origin", "life", "first_worn")),
        *((name, "i8") for name in ("offset", "columns", "phases", "proportional")),
    ]
)
# What a unit of a fleet pays for the depot in each step. `bays_before` is the price of a bay summed over the earlier
# steps. The other arrays hold person-hours, by calendar month, and money, by calendar year: the step's `period`, the
# `price` of using any, and the `fine` for using more than is `left` in the period.
DEPOT_STEP = np.dtype(
    [("bays_before", "f8"), ("period", "i8", 2), ("price", "f8", 2), ("fine", "f8", 2), ("left", "f8", 2)]
)

# The first rows of `Tables.extras`: each total's budget; its price, in a fleet; and what is added to it by a visit, by
# an hour of a visit's longest repair, and by a failure of the system.
MOST, PRICE, PER_VISIT, PER_LONGEST, PER_SYSTEM_FAILURE = range(5)
# In a fleet, the first columns of `Tables.extras`.
LABOUR, SPENDING, BAY_STEPS = range(3)


class ByLastRepair(NamedTuple):
    """Exact and quick, where each element's last repair settles its age."""

    entries: Records
    ends: Floats  # [element, last repair, 2]: its worn share at the horizon, and its load after the handover.


class ByAge(NamedTuple):
    """For any ageing. Usage is counted in steps."""

    entries: Records
    ageing: Records
    horizon: float
    end: float  # Of the handover.
    decay: float  # The discount factor is exp(−decay × steps).
    depot: Records  # [point]. Empty unless it is a unit of a fleet.


class Tables(NamedTuple):
    steps: int
    gap: int
    elements: Records
    repairs: Records  # `links` holds the shared operations of each.
    operations: Records  # The shared ones. `links` holds the repairs that need each.
    links: Ints
    grid: Records
    rows: Records
    by_last_repair: ByLastRepair | None
    by_age: ByAge | None
    extras: Floats  # [row, total]: the totals other than the objectives that a limit caps.
    system: Floats  # [age, 0] the system's Λ, [age, 1] its rate over the cap. Empty for `shift_model = element`.
    system_failure: tuple[float, float, float]
    cap: float  # On the scale of the loads.
    first_capped: int
    last_capped: int  # The horizon's point, or the one after it, which stands for the end of the handover.
    max_visit_time: float
    budgets: tuple[float, float, float]
    standing_cost: float  # Money for each hour of a visit's longest repair, if time is parallel.
    parallel: bool
    rising: bool
    adjusts_cycles: bool  # Whether a cyclic plan gives way to the calendar and the rules.
