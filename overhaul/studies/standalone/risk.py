"""Risk-based intervals (Baran, 2024, following Dinmohammadi, Alkali and Shafiee, 2016).

A repair is due when the chance of failure times its cost reaches a threshold.
"""

import math
import warnings
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from overhaul.errors import Fault, InputError, InputWarning
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.integrals import Expectation, breakpoints
from overhaul.studies.standalone.risk_rule import MOST_REPAIRS, RiskInput, Rule
from overhaul.studies.standalone.risk_schedule import optimised_schedule, schedule_sentences, schedule_table
from overhaul.studies.standalone.risk_simulation import Simulation
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import headed, records_table
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

_HORIZON_INTERVALS = 50
_PLOTTED_REPAIRS = 12
_FOR_COMPARING = {"horizon", "runs", "seed", "replacement_cost"}
_FOR_OPTIMISING = {"remaining", "max_risk", "steps"}
_NOT_AGEING = (
    "these causes do not grow with age, so a planned repair prevents nothing, though the rule gives an interval."
)


@study(keywords.Risk, RiskInput)
def risk(given: RiskInput) -> Answer:
    """When does the risk of a failure outweigh a repair, and when is it time to replace?

    Args:
        causes: Rows of a `name` and one of: `law` with its parameters, `load` and `strength`, `crack` and `growth`, or
            `hazard`.
        unplanned_cost: Of the repair after one failure.
        safety_cost: Of the harm to people in one failure.
        penalties: Rows of `name`, `count` and `price`, such as minutes of delay.
        recorded_failures: How many failures the penalties were counted over.
        planned_cost: Of one planned repair.
        threshold: The risk at which a repair is due; by default, `planned_cost`.
        inflation: The yearly rate at which the cost of a failure grows.
        usage_per_year: Turns usage into years, for `inflation`.
        restoration: 1 if a repair makes the unit as good as new. Below 1, the intervals shrink.
        min_interval: An interval shorter than this means replacement; by default, a tenth of the first.
        wait: For parts and crew, while the unit keeps working: a number or a law.
        fixed_interval: An interval to compare with, by simulation.
        replacement_cost: Needed for that simulation if `restoration` is below 1.
        horizon: The usage to simulate; by default, 50 of the longer interval.
        runs: How many times to simulate it.
        seed: The same seed and runs give the same answer.
        life: The usage within which to optimise a whole schedule of repairs too.
        remaining: For that schedule: the share of a cause's probability that a repair leaves. A cause may have its own.
        max_risk: For that schedule: the most risk at any repair.
        steps: For that schedule: into how many steps `life` is cut.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    rule = Rule(given)
    if (at_once := float(rule.risk(0.0, 0.0))) >= rule.threshold:
        message = f"the risk is {given.money(at_once)} even when new, so no interval keeps it under the threshold."
        raise InputError(Fault(message, field="threshold" if given.threshold else "planned_cost"))
    values: dict[str, Any] = {
        "consequence": given.consequence,
        "threshold": rule.threshold,
        **dict.fromkeys(["interval", "reliability", "ageing", "reliability_after_wait", "replace_at"]),
        **{"causes": [], "repairs": [], "comparison": []},
    }
    if not given.fixed_interval and (unused := given.model_fields_set & _FOR_COMPARING):
        message = f"nothing is simulated without fixed_interval, so this is not used: {', '.join(sorted(unused))}."
        warnings.warn(message, InputWarning, stacklevel=1)
    if math.isinf(rule.due_age):
        if math.isfinite(first := rule.first_interval):
            values |= {"interval": first, "reliability": float(rule.life.survival(first))}
        sentences = _unreached_sentences(rule, values)
    else:
        values |= _findings(rule)
        sentences = [*_timing_sentences(rule, values), *_comparison_sentences(given, values["comparison"])]
    sentences.append(
        f"A failure costs {given.money(given.consequence)}; the threshold is {given.money(rule.threshold)}."
    )
    tables, values["optimised"] = _tables(given, values), optimised_schedule(given) if given.life else None
    if found := values["optimised"]:
        sentences += schedule_sentences(given, found)
        tables += [schedule_table(given, found)] if found["repairs"] else []
    elif unused := given.model_fields_set & _FOR_OPTIMISING:
        message = f"no schedule is optimised without life, so this is not used: {', '.join(sorted(unused))}."
        warnings.warn(message, InputWarning, stacklevel=1)
    return Answer("risk", "Risk-based intervals", sentences, values, tables, lambda: [_plot(rule, values)])


def _findings(rule: Rule) -> dict[str, Any]:
    given, first, wait = rule.given, rule.first_interval, rule.given.wait.to_law() if rule.given.wait else None
    # A repair helps only if a second interval would be more dangerous than the first.
    new, once, twice = rule.life.cumulative([0, first, 2 * first])
    if not (ageing := bool(twice + new > 2 * once * (1 + 1e-6) or np.isinf(twice))):
        warnings.warn(_NOT_AGEING, InputWarning, stacklevel=1)
    repairs = rule.schedule(wait.mean_life() if wait else 0.0)
    worn_out = not repairs or rule.age_after_repair(repairs[-1]["at"]) > rule.oldest
    chances = rule.life.by_cause(first)
    findings = {
        "interval": first,
        "reliability": float(rule.life.survival(first)),
        "ageing": ageing,
        "replace_at": (repairs[-1]["at"] if repairs else 0.0) if worn_out else None,
        "causes": [
            {"name": cause.name or f"Cause {number}", "chance": chance}
            for number, (cause, chance) in enumerate(zip(given.causes, chances, strict=True), start=1)
        ],
        "repairs": repairs,
        "comparison": _compare(rule, given.fixed_interval) if given.fixed_interval and repairs else [],
    }
    if wait:
        breaks = breakpoints(rule.life, np.geomspace(1e-3, 20, 12)) - first
        findings["reliability_after_wait"] = Expectation(wait).of(lambda late: rule.life.survival(first + late), breaks)
    return findings


def _compare(rule: Rule, fixed: float) -> list[dict[str, Any]]:
    horizon = rule.given.horizon or _HORIZON_INTERVALS * max(rule.first_interval, fixed)
    simulation = Simulation(rule, horizon)
    policies = {"risk-based": rule.interval, "fixed interval": lambda ages: np.full_like(ages, fixed)}
    return [{"policy": name, "horizon": horizon, **simulation.run(interval)} for name, interval in policies.items()]


def _unreached_sentences(rule: Rule, values: dict[str, Any]) -> list[str]:
    given = rule.given
    most = given.money(float(rule.life.failed(1e150)) * given.consequence)
    sentences = [f"Run to failure: in today's prices the threshold is never reached, as risk is at most {most}."]
    if values["interval"]:
        due, reliability = given.usage(values["interval"]), readable(round(values["reliability"], 6))
        sentences.append(f"Only inflation takes risk there, after {due}, when reliability is {reliability}.")
    return sentences


def _timing_sentences(rule: Rule, values: dict[str, Any]) -> list[str]:
    given, repairs, least = rule.given, values["repairs"], rule.given.usage(rule.min_interval)
    due, reliability = given.usage(values["interval"]), readable(values["reliability"])
    sentences = [f"A repair is due after {due}, when reliability is {reliability}."]
    if given.wait:
        mean, left = given.usage(given.wait.to_law().mean_life()), readable(values["reliability_after_wait"])
        sentences.append(f"The wait puts it off by {mean} on average, and lowers reliability to {left}.")
    if not repairs:
        sentences.append(f"Replace it: even when new, its interval is under the least, {least}.")
    elif values["replace_at"]:
        sentences.append(
            f"Replace it at {given.usage(values['replace_at'])}, in place of repair {len(repairs)}: "
            f"the next interval would be under the least, {least}."
        )
    elif given.restoration < 1:
        sentences.append(f"Intervals shrink, but are still over the least, {least}, after {MOST_REPAIRS} repairs.")
    if not values["ageing"]:
        sentences.append("Failures are no more likely with age here, so this repair will not make them fewer.")
    return sentences


def _comparison_sentences(given: RiskInput, comparison: list[dict[str, Any]]) -> list[str]:
    if not comparison:
        return []
    ruled, fixed = comparison
    gap, noise = ruled["cost"] - fixed["cost"], 2 * math.hypot(ruled["standard_error"], fixed["standard_error"])
    verdict = (
        "about the same as" if abs(gap) <= noise else f"{given.money(abs(gap))} {'more' if gap > 0 else 'less'} than"
    )
    return [
        f"In {given.runs:,} simulated runs of {given.usage(ruled['horizon'])}, the rule costs {verdict} "
        f"a repair every {given.usage(given.fixed_interval or 0)}."
    ]


def _tables(given: RiskInput, values: dict[str, Any]) -> list[Table]:
    repairs = [{"number": number, **repair} for number, repair in enumerate(values["repairs"], start=1)]
    usages = {"start_age": "From effective age", "interval": "Due after", "at": "Done at"}
    counts = {"failures": "Failures", "planned_repairs": "Planned repairs", "replacements": "Replacements"}
    costs = {"policy": "Policy", "cost": headed("Cost", given.currency), "standard_error": "Standard error"}
    tables = [
        records_table("Causes", {"name": "Cause", "chance": "Chance by the first repair"}, values["causes"]),
        records_table("Repairs", {"number": "Repair"} | {k: headed(v, given.unit) for k, v in usages.items()}, repairs),
        records_table("Simulation", costs | counts, values["comparison"]),
    ]
    headline = {
        "interval": headed("Due after", given.unit),
        "reliability": "Reliability then",
        "consequence": headed("Cost of a failure", given.currency),
        "threshold": headed("Threshold", given.currency),
    }
    return [records_table("The first repair", headline, [values]), *(table for table in tables if len(table.rows) > 1)]


def _plot(rule: Rule, values: dict[str, Any]) -> Figure:
    given, repairs = rule.given, values["repairs"][:_PLOTTED_REPAIRS]
    if given.restoration == 1 and repairs:
        repairs = [repairs[0] | {"at": repairs[0]["at"] * count} for count in (1, 2, 3)]
    if not repairs:
        end = values["interval"] or max(breakpoints(rule.life, np.geomspace(1e-6, 5, 12)), default=0) or 1.0
        repairs = [{"start_age": 0.0, "at": end}]
    ends = np.array([repair["at"] for repair in repairs])
    starts, ages = np.append(0.0, ends[:-1])[:, None], np.array([[repair["start_age"]] for repair in repairs])
    since = (ends[:, None] - starts) * np.linspace(0, 1, 50)
    curve = charts.curve("Risk", (starts + since).ravel(), rule.risk(ages, since).ravel())
    threshold = charts.level("Threshold", 0, ends[-1], rule.threshold)
    return charts.chart(
        "Risk between repairs", headed("Usage", given.unit), headed("Risk", given.currency), curve, threshold
    )
