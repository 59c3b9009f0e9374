"""The settings of a problem."""

import math
from collections.abc import Iterator
from typing import Literal

from overhaul.input_model import Amount, Conflict, InputModel, Positive, Share, about
from overhaul.problems.schema.names import Text
from overhaul.quantities import Hours, Money, PositiveUsage, Rate, Usage
from overhaul.tables.text import quoted


class Settings(InputModel):
    unit: Text = about("What usage is counted in, such as hours or thousand km. Use it throughout.", "")
    currency: Text = about("What money is counted in.", "")
    horizon: PositiveUsage = about("The usage that the plan covers.")
    step: PositiveUsage | None = about("Visits are put on multiples of it. If empty: about 1/120 of the horizon.", None)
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
