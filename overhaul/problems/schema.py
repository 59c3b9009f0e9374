"""A problem as users state it: the same tables in every file format."""

import math
from typing import Annotated, Literal

from pydantic import Field

from overhaul.laws.spec import Amount, LawSpec, OptionalLawSpec, Positive, Share, Stated

Name = Annotated[str, Field(min_length=1)]
Members = Literal["*"] | tuple[Name, ...]


class Settings(Stated):
    unit: str = ""
    currency: str = ""
    horizon: Positive
    step: Positive | None = None
    max_failure_rate: Amount | None = None
    min_interval: Amount = 0
    max_visit_time: Amount | None = None
    max_money: Amount | None = None
    max_time: Amount | None = None
    max_eco: Amount | None = None
    time_measure: Literal["serial", "parallel", "labour"] = "serial"
    cascade: Literal["all_waves", "first_wave", "certain", "none"] = "all_waves"
    shift_model: Literal["element", "system"] = "element"
    labour_rate: Amount = 0
    planned_downtime_cost: Amount = 0
    failure_downtime_cost: Amount = 0
    discount_rate: Amount = 0
    usage_per_year: Positive | None = None

    @property
    def grid_step(self) -> float:
        """`step`, or by default the largest 1, 2 or 5 × 10ⁿ that gives at least 120 steps."""
        if self.step is not None:
            return self.step
        most = self.horizon / 120 * (1 + 1e-9)
        power = math.floor(math.log10(most))
        return max(step for digit in (1, 2, 5) if (step := float(f"{digit}e{power}")) <= most or digit == 1)


class Element(OptionalLawSpec):
    name: Name
    age: Amount = 0
    since_repair: Amount | None = None
    restoration: Share = 1
    on_failure: Literal["minimal", "renewal"] = "minimal"
    max_interval: Positive | None = None
    age_weight: Amount = 1
    cost: Amount = 0
    hours: Amount = 0
    crew: Amount = 1
    eco: Amount = 0
    failure_cost: Amount = 0
    failure_hours: Amount = 0
    failure_eco: Amount = 0


class Operation(Stated):
    name: Name
    elements: Members
    shared: bool = True
    cost: Amount = 0
    hours: Amount = 0
    crew: Amount = 1
    eco: Amount = 0
    resources: dict[Name, Amount] = Field(default_factory=dict)


class Resource(Stated):
    name: Name
    unit: str = ""
    price: Amount = 0


class Dependency(Stated):
    primary: Name
    dependent: Name
    probability: Share


class Level(Stated):
    """One level of a repeating cycle: these elements are repaired at every multiple of `every`."""

    level: Name
    every: Positive
    elements: Members


class Ownership(Stated):
    """An amount in the life-cycle cost. `year` 0 is the purchase; with none, it falls in every year."""

    item: Name
    amount: float
    year: Annotated[int, Field(ge=0)] | None = None


class Fitted(Stated):
    """A record that an element's law was fitted to failure records."""

    element: Name
    summary: str


class Problem(Stated):
    format: Literal[1] = 1
    name: str = ""
    note: str = ""  # Shown beside every result: where the figures come from, and which are illustrative.
    settings: Settings
    elements: Annotated[tuple[Element, ...], Field(min_length=1)]
    operations: tuple[Operation, ...] = ()
    resources: tuple[Resource, ...] = ()
    dependencies: tuple[Dependency, ...] = ()
    system: LawSpec | None = None
    current: tuple[Level, ...] = ()
    ownership: tuple[Ownership, ...] = ()
    fitted: tuple[Fitted, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(element.name for element in self.elements)

    def members(self, elements: Members) -> tuple[str, ...]:
        return self.names if elements == "*" else tuple(elements)
