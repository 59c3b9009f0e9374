"""The best interval between planned repairs of one part."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure
from scipy.optimize import brentq

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.input_model import Positive
from overhaul.laws.spec import LawName
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.amounts import Life
from overhaul.studies.standalone.inputs import StudyInput
from overhaul.studies.standalone.integrals import breakpoints, survival_integral
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent, headed
from overhaul.tables.table import Table

_WORDS = {"renewal": "If a failed part is replaced", "minimal": "If a failure is only mended"}
_SEARCHED_HAZARDS = np.geomspace(1e-30, 1e9, 1500)
_LEAST_SAVING = 1e-9  # Anything less is rounding.


class IntervalInput(StudyInput, Life):
    law: LawName
    planned_cost: Positive
    unplanned_cost: Positive
    on_failure: Literal["minimal", "renewal"] | None = None
    fixed_interval: Positive | None = None


class _Policy:
    """The cost per unit of usage of repairing at an interval."""

    def __init__(self, given: IntervalInput, on_failure: str) -> None:
        self.given, self.law, self.renews = given, given.to_law(), on_failure == "renewal"
        self.lasted = survival_integral(self.law)

    def cost_rate(self, interval: ArrayLike) -> Floats:
        planned, unplanned, hazard = self.given.planned_cost, self.given.unplanned_cost, self.law.cumulative(interval)
        if self.renews:
            return (planned * np.exp(-hazard) - unplanned * np.expm1(-hazard)) / self.lasted.up_to(interval)
        return (planned + unplanned * hazard) / np.asarray(interval)

    def run_to_failure(self) -> float:
        """The limit of the cost rate as the interval grows; it may be infinite."""
        if self.renews:
            return self.given.unplanned_cost / self.law.mean_life()
        far, farther = self.law.rate([1e100, 1e140])
        if np.isclose(far, farther, rtol=1e-12, atol=0):
            return float(self.given.unplanned_cost * farther)
        return np.inf if farther > far else 0.0

    def local_minimum(self) -> float | None:
        """The interval at the lowest local minimum, where one more unit of usage costs just the mean rate."""
        at_stake = self.given.unplanned_cost - (self.given.planned_cost if self.renews else 0)

        def excess(interval: ArrayLike) -> Floats:
            return at_stake * self.law.rate(interval) / self.cost_rate(interval) - 1

        ages = breakpoints(self.law, _SEARCHED_HAZARDS)
        rising = excess(ages) > 0
        turns = np.flatnonzero(~rising[:-1] & rising[1:] & (ages[:-1] > 0))
        dips = [brentq(excess, ages[turn], ages[turn + 1], xtol=1e-300, disp=False) for turn in turns]
        return min(dips, key=lambda dip: float(self.cost_rate(dip)), default=None)

    def usage_to_failure(self, interval: float) -> float | None:
        """Mean usage to the first failure, if the part is renewed at this interval; None if it then never fails."""
        return _finite(self.lasted.up_to(interval) / -np.expm1(-self.law.cumulative(interval)))


@study(keywords.Interval, IntervalInput)
def interval(given: IntervalInput) -> Answer:
    """How often should this one part be repaired?

    Args:
        law: The law of the part's life, such as "weibull".
        shape, scale, rate, slope, early_slope, early_end, wear_start, wear_slope, mu, sigma, mean, sd, ages, rates: The
            law's parameters, as for an element.
        b10, location, share, shape2, scale2: More of them.
        planned_cost: Of one planned repair.
        unplanned_cost: Of one failure in all, its repair included.
        on_failure: "renewal" or "minimal" repair; by default, both are answered.
        fixed_interval: An interval to compare with the best one.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    law = given.to_law()
    if not np.isfinite(law.age_at(1e-30)):
        raise InputError(Fault("with a rate of 0 the part never fails, so it needs no planned repair.", field="law"))
    policies = {name: _Policy(given, name) for name in _WORDS if given.on_failure in (name, None)}
    results = {name: _assess(policy) for name, policy in policies.items()}
    values: dict[str, Any] = {name: results.get(name) for name in _WORDS}
    values |= {"mean_life": _finite(law.mean_life()), "usage_to_failure": None}
    sentences = [f"{_WORDS[name]}: {_verdict(policies[name], result)}" for name, result in results.items()]
    if fixed := given.fixed_interval:
        values["usage_to_failure"] = next(iter(policies.values())).usage_to_failure(fixed)
        renewed, alone = (_on_average(given, values[key]) for key in ("usage_to_failure", "mean_life"))
        sentences.append(f"Renewed every {given.usage(fixed)}, the part first fails {renewed}; left alone, {alone}.")
    return Answer(
        "interval",
        "The best interval",
        sentences,
        values,
        [_table(given, results)],
        lambda: [_plot(policies[name], name, result) for name, result in results.items()],
    )


def _assess(policy: _Policy) -> dict[str, Any]:
    limit, dip, fixed = policy.run_to_failure(), policy.local_minimum(), policy.given.fixed_interval
    pays = dip is not None and policy.cost_rate(dip) < limit * (1 - _LEAST_SAVING)
    return {
        "interval": dip if pays else None,
        "cost_rate": float(policy.cost_rate(dip)) if dip and pays else _finite(limit),
        "run_to_failure_cost_rate": _finite(limit),
        "fixed_cost_rate": float(policy.cost_rate(fixed)) if fixed else None,
        # A rate that falls only after hundreds of mended failures, as a narrow lognormal's does, hides a local minimum.
        "local_interval": None if pays or policy.renews else dip,
    }


def _verdict(policy: _Policy, result: dict[str, Any]) -> str:
    given, rate, limit = policy.given, result["cost_rate"], result["run_to_failure_cost_rate"]
    if result["interval"]:
        saving = f" That is {as_percent(1 - rate / limit)} less than running to failure." if limit else ""
        return f"Repair every {given.usage(result['interval'])}, at {given.cost_rate(rate)}.{saving}"
    if dip := result["local_interval"]:
        return (
            f"No interval is best in the long run, since this law's failure rate is lower at great ages. Short of "
            f"those, the cheapest is every {given.usage(dip)}, at {given.cost_rate(float(policy.cost_rate(dip)))}."
        )
    cost = f", at {given.cost_rate(rate)}" if rate else ", at a cost rate that keeps falling with age"
    cheap_failure = policy.renews and given.unplanned_cost <= given.planned_cost
    cause = (
        "a failure costs no more than a planned repair" if cheap_failure else "the part ages too little, or not at all"
    )
    return f"Run to failure{cost}. No finite interval is better: {cause}."


def _on_average(given: IntervalInput, usage: float | None) -> str:
    return "perhaps never" if usage is None else f"after {given.usage(usage)} on average"


def _table(given: IntervalInput, results: dict[str, dict[str, Any]]) -> Table:
    columns = {"cost_rate": "Cost rate", "run_to_failure_cost_rate": "Cost rate if run to failure"}
    if given.fixed_interval:
        columns["fixed_cost_rate"] = f"Cost rate at {given.usage(given.fixed_interval)}"
    rows = [
        [name, result["interval"] or "none", *("unbounded" if result[key] is None else result[key] for key in columns)]
        for name, result in results.items()
    ]
    return Table("Policies", ["On failure", headed("Best interval", given.unit), *columns.values()], rows)


def _plot(policy: _Policy, name: str, result: dict[str, Any]) -> Figure:
    given, best = policy.given, result["interval"] or result["local_interval"]
    middle = best or breakpoints(policy.law, np.geomspace(1e-30, 1, 100))[-1]
    marks = {"Best": best, "Fixed interval": given.fixed_interval}
    ends = [middle / 5, middle * 3, given.fixed_interval or middle]
    intervals = np.linspace(min(ends), max(ends), 300)
    traces = [charts.curve("Cost rate", intervals, rates := policy.cost_rate(intervals))]
    if (limit := result["run_to_failure_cost_rate"]) and limit < 3 * rates.max():
        traces.append(charts.level("Run to failure", intervals[0], intervals[-1], limit))
    for (label, at), symbol in zip(marks.items(), ("circle", "x-thin-open"), strict=True):
        if at:
            traces.append(charts.points(label, [at], policy.cost_rate([at])).update(marker_symbol=symbol))
    return charts.chart(_WORDS[name], headed("Interval", given.unit), "Cost per unit of usage", *traces)


def _finite(number: ArrayLike) -> float | None:
    return float(np.asarray(number)) if np.isfinite(number) else None
