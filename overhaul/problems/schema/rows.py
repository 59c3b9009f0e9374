"""A row of each table of a problem."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NoReturn

from pydantic import AfterValidator, BeforeValidator, Field

from overhaul.input_model import Amount, Conflict, InputModel, Number, Share, about, refuse_truth
from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.schema.names import ElementName, Members, Name, Text
from overhaul.problems.schema.times import Days, UsageOrTime, moved_to_days
from overhaul.quantities import Hours, Money, PositiveUsage, Quantity, Usage
from overhaul.tables.text import quoted
from overhaul.translation import tr


class _Volumes(dict[str, float]):
    """Read-only, since a problem's model is worked out only once."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError(tr("a problem cannot be changed. Load a changed copy instead."))

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, float]]]:
        return _Volumes, (dict(self),)


class Element(OptionalLawSpec):
    name: Name = about("A part that can be repaired by itself.")
    age: Usage = about("Its usage since new, at the start of the plan.", 0.0)
    since_repair: Usage | None = about("Its usage since its last planned repair. If empty: its age.", None)
    restoration: Share = about("The share of its age that a planned repair takes away. 1 is as good as new.", 1.0)
    on_failure: Literal["minimal", "renewal"] = about(
        "minimal: a failed element is mended and keeps its age. renewal: it is swapped for a new one.", "minimal"
    )
    max_interval: UsageOrTime | None = about("A rule: the most usage between its planned repairs.", None)
    max_days: Days | None = about("A rule: the most days between them. Whichever comes first counts.", None, since=2)
    ageing: Literal["shift", "proportional"] = about(
        "What a partial repair takes away. shift: a share of the usage since new. proportional: a share of its age.",
        "shift",
        since=2,
    )
    life: PositiveUsage | None = about(
        "The age at which it counts as worn out. If empty: its best interval.", None, since=2
    )
    age_weight: Amount = about("For shift_model = system: its weight in the equipment's age.", 1.0)
    cost: Money = about("Money for its own repair, without labour.", 0.0)
    hours: Hours = about("The hours that its own repair takes.", 0.0)
    crew: Amount = about("How many people do its own repair.", 1.0)
    eco: Amount = about("The environmental cost of its own repair.", 0.0)
    failure_cost: Money = about("The money that a failure adds to the repair.", 0.0)
    failure_hours: Hours = about("The hours that a failure adds to the repair.", 0.0)
    failure_eco: Amount = about("The environmental cost that a failure adds to the repair.", 0.0)

    @classmethod
    def _normalised(cls, data: Any) -> Any:
        return moved_to_days(super()._normalised(data), {"max_interval": "max_days"})

    def _conflicts(self) -> Iterator[Conflict]:
        yield from super()._conflicts()
        if self.since_repair is not None and self.since_repair > self.age:
            yield (
                ("since_repair",),
                tr(
                    "{since_repair} is more than the age, {age}.",
                    since_repair=quoted(self.since_repair),
                    age=quoted(self.age),
                ),
            )
        if self.on_failure == "renewal" and self.restoration < 1:
            yield (
                ("restoration",),
                tr(
                    "on_failure = renewal needs a restoration of 1, not {restoration}.",
                    restoration=quoted(self.restoration),
                ),
            )


class Repair(InputModel):
    name: Name = about("Another repair of an element than its own, such as cleaning or replacing it.")
    element: ElementName = about("The element that it repairs.")
    restoration: Share = about("Its depth: the share of the age that it takes away. 1 is as good as new.", 1.0)
    cost: Money = about("Money, without labour.", 0.0)
    hours: Hours = about("The hours that it takes.", 0.0)
    crew: Amount = about("How many people do it.", 1.0)
    eco: Amount = about("Its environmental cost.", 0.0)
    max_interval: UsageOrTime | None = about("A rule: the most usage between repairs at least this deep.", None)
    max_days: Days | None = about("A rule: the most days between them. Whichever comes first counts.", None)

    @classmethod
    def _normalised(cls, data: Any) -> Any:
        return moved_to_days(data, {"max_interval": "max_days"})


class Operation(InputModel):
    name: Name = about("Work that repairs need, such as isolating, opening up or testing.")
    elements: Members = about("The elements or repairs that need it, joined by |, or * for all.")
    shared: bool = about("yes: done once a visit. no: done once for each of its elements.", True)
    cost: Money = about("Money, without labour.", 0.0)
    hours: Hours = about("The hours that it takes.", 0.0)
    crew: Amount = about("How many people do it.", 1.0)
    eco: Amount = about("Its environmental cost, apart from resources.", 0.0)
    resources: Annotated[dict[Name, Amount], AfterValidator(_Volumes)] = Field(default_factory=_Volumes)


class Resource(InputModel):
    name: Name = about("Such as water, power or oil. Give its volumes in a column of this name in operations.")
    unit: Text = about("What its volume is counted in.", "")
    price: Amount = about("The environmental cost of one unit.", 0.0)
    max: Amount | None = about("The most volume over the horizon, failures included.", None, since=2)


class Dependency(InputModel):
    primary: ElementName = about("The element that fails.")
    dependent: ElementName = about("The element that its failure may damage.")
    probability: Share = about("The chance of that, such as 0.3 or 30%.")

    def _conflicts(self) -> Iterator[Conflict]:
        if isinstance(self.primary, str) and self.primary == self.dependent:
            yield ("dependent",), tr("{primary} cannot depend on itself.", primary=quoted(self.primary))


class Level(InputModel):
    """One level of a repeating cycle: these elements are repaired at every multiple of `every`."""

    level: Name = about("The name of a level of today's practice.")
    every: PositiveUsage = about("The usage between its visits.")
    elements: Members = about("Its elements or repairs, joined by |, or * for every element's own.")


class Ownership(InputModel):
    """An amount in the life-cycle cost."""

    item: Name = about("A part of the life-cycle cost other than maintenance.")
    amount: Annotated[Number, Quantity.MONEY] = about("Money. Negative for salvage.")
    year: Annotated[int, Field(ge=0, le=10_000), BeforeValidator(refuse_truth)] | None = about(
        "0 for the purchase. If empty: every year.", None
    )


class Fitted(InputModel):
    """A record that an element's law was fitted to failure records."""

    element: ElementName
    summary: Text

    @property
    def about_law(self) -> str:
        """`import` goes on with what the other figures rest on, each after its name in brackets."""
        return re.split(r"(?<=\.) \(", self.summary)[0]
