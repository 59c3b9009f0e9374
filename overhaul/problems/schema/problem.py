"""A problem as users state it: the same tables in every file format. The descriptions are the template's help."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from overhaul.input_model import Amount, Conflict, InputModel, Number, Positive, Share, refuse_truth
from overhaul.laws.spec import LawSpec, OptionalLawSpec
from overhaul.problems.schema.conflicts import problem_conflicts
from overhaul.problems.schema.names import Members, Name, Text
from overhaul.tables.text import quoted

FORMAT = 1
MAX_ELEMENTS = 5_000


def _about(description: str, default: Any = ...) -> Any:
    return Field(default, description=description)


class Settings(InputModel):
    unit: Text = _about("What usage is counted in, such as hours or thousand km. Use it throughout.", "")
    currency: Text = _about("What money is counted in.", "")
    horizon: Positive = _about("The usage that the plan covers.")
    step: Positive | None = _about("Visits are put on multiples of it. If empty: about 1/120 of the horizon.", None)
    max_failure_rate: Amount | None = _about("The cap on the equipment's failures per unit of usage.", None)
    min_interval: Amount = _about("The least usage between two visits, and before the first.", 0.0)
    max_visit_time: Amount | None = _about("The most time that one visit may take.", None)
    max_money: Amount | None = _about("A budget of money over the horizon.", None)
    max_time: Amount | None = _about("A budget of time over the horizon.", None)
    max_eco: Amount | None = _about("A budget of environmental cost over the horizon.", None)
    time_measure: Literal["serial", "parallel", "labour"] = _about(
        "serial: hours add up. parallel: the longest element counts. labour: person-hours.", "serial"
    )
    cascade: Literal["all_waves", "first_wave", "certain", "none"] = _about(
        "How far a failure spreads through the dependencies. certain takes every probability above 0 as 1.", "all_waves"
    )
    shift_model: Literal["element", "system"] = _about(
        "element: each has its own law. system: only the whole equipment's law is known.", "element"
    )
    labour_rate: Amount = _about("Money per person-hour.", 0.0)
    planned_downtime_cost: Amount = _about("Money per hour that the equipment stands at a visit.", 0.0)
    failure_downtime_cost: Amount = _about("Money per hour that the equipment stands after a failure.", 0.0)
    discount_rate: Share = _about("A yearly rate, such as 0.08 or 8%. It needs usage_per_year.", 0.0)
    usage_per_year: Positive | None = _about("For discounting, and for the dates in a work plan.", None)

    @property
    def grid_step(self) -> float:
        """`step`, or by default the largest 1, 2 or 5 × 10ⁿ that gives at least 120 steps."""
        if self.step is not None:
            return self.step
        most = self.horizon / 120 * (1 + 1e-9)
        power = math.floor(math.log10(most))
        return max(step for digit in (1, 2, 5) if (step := float(f"{digit}e{power}")) <= most or digit == 1)

    def _conflicts(self) -> Iterator[Conflict]:
        if self.discount_rate > 0 and self.usage_per_year is None:
            yield ("discount_rate",), f"a yearly rate of {quoted(self.discount_rate)} needs usage_per_year."


class Element(OptionalLawSpec):
    name: Name = _about("A part that can be repaired by itself.")
    age: Amount = _about("Its usage since new, at the start of the plan.", 0.0)
    since_repair: Amount | None = _about("Its usage since its last planned repair. If empty: its age.", None)
    restoration: Share = _about("The share of its age that a planned repair takes away. 1 is as good as new.", 1.0)
    on_failure: Literal["minimal", "renewal"] = _about(
        "minimal: a failed element is mended and keeps its age. renewal: it is swapped for a new one.", "minimal"
    )
    max_interval: Positive | None = _about("A rule: the most usage between its planned repairs.", None)
    age_weight: Amount = _about("For shift_model = system: its weight in the equipment's age.", 1.0)
    cost: Amount = _about("Money for its own repair, without labour.", 0.0)
    hours: Amount = _about("The hours that its own repair takes.", 0.0)
    crew: Amount = _about("How many people do its own repair.", 1.0)
    eco: Amount = _about("The environmental cost of its own repair.", 0.0)
    failure_cost: Amount = _about("The money that a failure adds to the repair.", 0.0)
    failure_hours: Amount = _about("The hours that a failure adds to the repair.", 0.0)
    failure_eco: Amount = _about("The environmental cost that a failure adds to the repair.", 0.0)

    def _conflicts(self) -> Iterator[Conflict]:
        yield from super()._conflicts()
        if self.since_repair is not None and self.since_repair > self.age:
            yield ("since_repair",), f"{quoted(self.since_repair)} is more than the age, {quoted(self.age)}."
        if self.on_failure == "renewal" and self.restoration < 1:
            yield ("restoration",), f"on_failure = renewal needs a restoration of 1, not {quoted(self.restoration)}."


class Operation(InputModel):
    name: Name = _about("Work that repairs need, such as isolating, opening up or testing.")
    elements: Members = _about("The elements that need it, joined by |, or * for all.")
    shared: bool = _about("yes: done once a visit. no: done once for each of its elements.", True)
    cost: Amount = _about("Money, without labour.", 0.0)
    hours: Amount = _about("The hours that it takes.", 0.0)
    crew: Amount = _about("How many people do it.", 1.0)
    eco: Amount = _about("Its environmental cost, apart from resources.", 0.0)
    resources: dict[Name, Amount] = Field(default_factory=dict, description="The volume of each resource that it uses.")


class Resource(InputModel):
    name: Name = _about("Such as water, power or oil. Give its volumes in a column of this name in operations.")
    unit: Text = _about("What its volume is counted in.", "")
    price: Amount = _about("The environmental cost of one unit.", 0.0)


class Dependency(InputModel):
    primary: Name = _about("The element that fails.")
    dependent: Name = _about("The element that its failure may damage.")
    probability: Share = _about("The chance of that, such as 0.3 or 30%.")

    def _conflicts(self) -> Iterator[Conflict]:
        if isinstance(self.primary, str) and self.primary == self.dependent:
            yield ("dependent",), f"{quoted(self.primary)} cannot depend on itself."


class Level(InputModel):
    """One level of a repeating cycle: these elements are repaired at every multiple of `every`."""

    level: Name = _about("The name of a level of today's practice.")
    every: Positive = _about("The usage between its visits.")
    elements: Members = _about("The elements that it repairs, joined by |, or * for all.")


class Ownership(InputModel):
    """An amount in the life-cycle cost."""

    item: Name = _about("A part of the life-cycle cost other than maintenance.")
    amount: Number = _about("Money. Negative for salvage.")
    year: Annotated[int, Field(ge=0, le=10_000), BeforeValidator(refuse_truth)] | None = _about(
        "0 for the purchase. If empty: every year.", None
    )


class Fitted(InputModel):
    """A record that an element's law was fitted to failure records."""

    element: Name
    summary: Text


class Problem(InputModel):
    format: Literal[1] = _about("The version of the file format.", FORMAT)
    name: Text = _about("A title.", "")
    note: Text = _about("Shown beside every result: where the figures come from, and which are illustrative.", "")
    settings: Settings
    elements: tuple[Element, ...] = Field(max_length=MAX_ELEMENTS)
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

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        """A later format is refused alone: its other keys may mean anything."""
        if not isinstance(data, Mapping) or "format" not in data:
            return data
        if (reason := format_fault(data["format"])) is not None:
            raise ValueError(reason)
        return {**data, "format": FORMAT}

    def _conflicts(self) -> Iterator[Conflict]:
        return problem_conflicts(self)


def format_fault(stated: Any) -> str | None:
    if not isinstance(stated, bool) and stated in (FORMAT, str(FORMAT), None):
        return None
    return (
        f"format {quoted(stated)} is not known: this version of Overhaul reads format {FORMAT}. Is there a newer one?"
    )
