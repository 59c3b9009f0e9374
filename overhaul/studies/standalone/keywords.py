"""What each study's function takes, in the plain types that a caller passes.

The input models hold the checked forms of the same keys, which no caller should have to build.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol, Required, TypedDict


class DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


Numbers = float | Iterable[float]
Names = str | Iterable[str]
NumberOrLaw = float | Mapping[str, Any]
Rows = Iterable[Mapping[str, Any]] | DataFrame | str  # The text is CSV.


class _Labels(TypedDict, total=False):
    unit: str
    currency: str
    note: str


class _LawParameters(TypedDict, total=False):
    shape: float
    scale: float
    rate: float
    slope: float
    early_slope: float
    early_end: float
    wear_start: float
    wear_slope: float
    mu: float
    sigma: float
    mean: float
    sd: float
    ages: Iterable[float]
    rates: Iterable[float]
    b10: float
    location: float
    share: float
    shape2: float
    scale2: float


class Interval(_LawParameters, _Labels, total=False):
    law: Required[str]
    planned_cost: Required[float]
    unplanned_cost: Required[float]
    on_failure: Literal["minimal", "renewal"] | None
    fixed_interval: float | None


class Renewal(_LawParameters, _Labels, total=False):
    at: Required[Numbers]
    law: str | None
    age: float
    harm: Mapping[str, float] | None
    observed: Rows


class Reserve(_Labels, total=False):
    time_between_failures: Required[float]
    repair: Required[NumberOrLaw]
    reserve: NumberOrLaw | None
    wanted_availability: float | None
    compare: Iterable[str | Mapping[str, Any]] | None


class Criticality(_Labels, total=False):
    assets: Required[Rows]
    combine: Literal["product", "sum", "maximum"]


class Risk(_Labels, total=False):
    causes: Required[Rows]
    unplanned_cost: float
    safety_cost: float
    penalties: Rows
    recorded_failures: float
    planned_cost: float | None
    threshold: float | None
    inflation: float
    usage_per_year: float | None
    restoration: float
    min_interval: float | None
    wait: NumberOrLaw | None
    fixed_interval: float | None
    replacement_cost: float | None
    horizon: float | None
    runs: int
    seed: int
    life: float | None
    remaining: float
    max_risk: float | None
    steps: int


class Index(_Labels, total=False):
    rows: Required[Rows]
    ignore: Names
    higher_is_better: Names
    divide_by: Mapping[str, str] | Rows
    variance_share: float
    weights: Literal["variance", "published"]


class Compliance(_Labels, total=False):
    rows: Required[Rows]
    norms: Required[Mapping[str, float] | Rows]
    ignore: Names


class Supply(_Labels, total=False):
    stores: Required[Rows]
    demand_from: float | str
    demand_to: float | str


class Capacity(_Labels, total=False):
    bays: Required[Rows]
    throughput: Required[Numbers]
    at: Required[Numbers]


class Stages(_Labels, total=False):
    stages: Required[Rows]
    initial_reliability: Required[float]
    rework_price: float
    price_growth: float
