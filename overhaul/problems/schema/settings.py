"""The settings of a problem."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, SerializerFunctionWrapHandler, model_serializer

from overhaul.input_model import Amount, Conflict, Count, InputModel, Positive, Share, about, valid_or_unknown
from overhaul.problems.schema.names import Text
from overhaul.problems.schema.times import Date, Days, DaysOrZero, UsageOrTime, moved_to_days
from overhaul.problems.schema.weekdays import Weekdays
from overhaul.quantities import Hours, Money, Rate, Usage
from overhaul.tables.durations import YEAR
from overhaul.tables.text import quoted
from overhaul.translation import LANGUAGES, language_code, tr, translatable

NEEDS_USAGE_PER_YEAR = translatable("calendar time needs the setting usage_per_year, which turns it into usage.")
DEPOT_LIMITS = ("bays", "min_in_service", "monthly_labour", "yearly_budget")


def _known_language(name: str) -> str:
    if (code := language_code(name)) is None:
        raise ValueError(tr("{value} is not one of: {choices}.", value=quoted(name), choices=", ".join(LANGUAGES)))
    return code


Language = Annotated[str, AfterValidator(_known_language)]


class Settings(InputModel):
    unit: Text = about("What usage is counted in, such as hours or thousand km. Use it throughout.", "")
    currency: Text = about("What money is counted in.", "")
    horizon: UsageOrTime = about("The usage that the plan covers, or a time such as 10 years.")
    step: UsageOrTime | None = about("Visits are put on multiples of it. If empty: about 1/120 of the horizon.", None)
    max_failure_rate: Rate | None = about("The cap on the equipment's failures per unit of usage.", None)
    min_interval: Usage = about("The least usage between two visits, and before the first.", 0.0)
    max_visit_time: Hours | None = about("The most time that one visit may take.", None)
    max_money: Money | None = about("A budget of money over the horizon.", None)
    max_time: Hours | None = about("A budget of time over the horizon.", None)
    max_eco: Amount | None = about("A budget of environmental cost over the horizon.", None)
    time_measure: Literal["serial", "parallel", "labour"] = about(
        "serial: hours add up. parallel: the longest element counts. labour: person-hours.", "serial"
    )
    cascade: Literal["all_waves", "first_wave", "certain", "none"] = about(
        "How far a failure spreads through the dependencies. certain takes every probability above 0 as 1.", "all_waves"
    )
    shift_model: Literal["element", "system"] = about(
        "element: each has its own law. system: only the whole equipment's law is known.", "element"
    )
    labour_rate: Money = about("Money per person-hour.", 0.0)
    planned_downtime_cost: Money = about("Money per hour that the equipment stands at a visit.", 0.0)
    failure_downtime_cost: Money = about("Money per hour that the equipment stands after a failure.", 0.0)
    discount_rate: Share = about("A yearly rate, such as 0.08 or 8%. It needs usage_per_year.", 0.0)
    usage_per_year: Positive | None = about("For discounting, and for the dates in a work plan.", None)
    language: Language | None = about("Of results and messages: en for English, uk for Ukrainian.", None)

    start: Date | None = about("The date at which the plan starts. It needs usage_per_year.", None, since=2)
    days: Days | None = about("The horizon in days, instead of horizon.", None, since=2)
    step_days: Days | None = about("The step in days, instead of step.", None, since=2)
    grace_days: DaysOrZero = about("For so many days, no rule falls due and the cap is not held.", 0.0, since=2)
    handover: Usage = about("At the horizon, it must be fit to run this much further with no visit.", 0.0, since=2)
    charge_wear: bool = about("yes: the wear left at the horizon counts as a cost.", False, since=2)
    hours_per_day: Annotated[Positive, Field(le=24)] = about("The hours that the depot works in a day.", 24.0, since=2)
    working_days: Weekdays | None = about("Such as mon-fri. Work plans print their dates on these days.", None, since=2)
    min_availability: Share | None = about("The least share of calendar time not spent standing.", None, since=2)
    max_failures: Amount | None = about("The most expected failures over the horizon.", None, since=2)
    max_visits: Count | None = about("The most visits over the horizon.", None, since=2)
    cycle: Literal["merged", "nested", "rolling"] = about(
        "Today's practice. merged: each level on its multiples. nested: a level also does all lower ones. "
        "rolling: each level counts from its last repair.",
        "merged",
        since=2,
    )
    cycle_position: Usage | None = about(
        "How far along today's cycle it is. If empty: the greatest age.", None, since=2
    )
    bays: Count | None = about("For a fleet: the most units in the depot at once.", None, since=2)
    min_in_service: Count | None = about("For a fleet: the fewest units out of the depot at once.", None, since=2)
    monthly_labour: Amount | None = about(
        "For a fleet: the most person-hours of the visits that start in one calendar month.", None, since=2
    )
    yearly_budget: Money | None = about(
        "For a fleet: the most money for the visits that start in one calendar year.", None, since=2
    )

    @property
    def usage_per_day(self) -> float:
        """Not a number without `usage_per_year`."""
        return (self.usage_per_year or math.nan) / YEAR

    @property
    def grid_step(self) -> float:
        """The stated step, or the largest 1, 2 or 5 × 10ⁿ that gives 120 steps. `Problem.grid_step` may refine that."""
        if self.step_days is not None:
            return self.step_days * self.usage_per_day
        if self.step is not None:
            return self.step
        most = self.horizon / 120 * (1 + 1e-9)
        power = math.floor(math.log10(most))
        return max(step for digit in (1, 2, 5) if (step := float(f"{digit}e{power}")) <= most or digit == 1)

    @classmethod
    def _normalised(cls, data: Any) -> Any:
        """Everything else reads `horizon`, so where `days` stands for it, it is worked out here."""
        data = moved_to_days(data, {"horizon": "days", "step": "step_days"})
        if not isinstance(data, dict) or data.get("days") is None:
            return data
        days, per_year = (valid_or_unknown(cls, name, data.get(name)) for name in ("days", "usage_per_year"))
        horizon = days * (per_year or math.nan) / YEAR
        if (
            data.get("horizon") is not None
            and abs(valid_or_unknown(cls, "horizon", data["horizon"]) / horizon - 1) > 1e-9
        ):
            raise ValueError(tr("horizon and days both say how long the plan is. Keep one."))
        return data | {"horizon": 1.0 if math.isnan(horizon) else horizon}  # Unknown: a fleet, or a fault.

    @model_serializer(mode="wrap")
    def _as_stated(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in dump(self).items() if name != "horizon" or self.days is None}

    def _conflicts(self) -> Iterator[Conflict]:
        if self.step is not None and self.step_days is not None:
            yield ("step_days",), tr("step and step_days both say how long a step is. Keep one.")
        if self.start and self.horizon / self.usage_per_day > 1000 * YEAR:
            yield ("usage_per_year",), tr("the plan would last over 1,000 years. Are this and the horizon in one unit?")
