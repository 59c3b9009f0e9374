"""Fitting several laws to one sample, ranking them, and saying what to doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from overhaul.fitting.estimate import Estimate, NoEstimateError, estimate
from overhaul.fitting.intervals import Z, intervals
from overhaul.fitting.sample import Sample
from overhaul.tables.numbers import readable

LIFE_LAWS = ("exponential", "weibull", "rayleigh", "gamma", "lognormal", "normal")
HISTORY_LAWS = ("weibull", "linear", "bathtub")
_ENOUGH_FAILURES = 10
_VAGUE_RESTORATION = 0.5  # The width of its interval.


@dataclass(frozen=True)
class Ranking:
    sample: Sample
    estimates: list[Estimate]  # The best first.
    refusals: list[str]  # Why there is no estimate for the other laws.


def usual_laws(is_history: bool) -> tuple[str, ...]:
    return HISTORY_LAWS if is_history else LIFE_LAWS


def law_title(law: str) -> str:
    return law.title() if law in ("weibull", "rayleigh") else law


def failures_in_words(count: int) -> str:
    return f"{count:,} failure{'s' * (count != 1)}"


def parameters_in_words(found: Estimate) -> str:
    return ", ".join(f"{name} {readable(value)}" for name, value in found.parameters.items())


def rank(sample: Sample, laws: Sequence[str], fixed: Mapping[str, float]) -> Ranking:
    if not sample.usage > 0:
        return Ranking(sample, [], ["no usage was observed, so no law can be fitted."])
    if not sample.failure_count:
        reason = (
            f"there is no failure in {readable(sample.usage)} of usage, so no law can be fitted. If the failure rate "
            f"is constant, it is below {readable(3 / sample.usage, digits=2)} with 95 % confidence."
        )
        return Ranking(sample, [], [reason])
    estimates, failed = [], dict[str, list[str]]()
    for law in laws:
        try:
            estimates.append(estimate(sample, law, fixed))
        except NoEstimateError as error:
            failed.setdefault(str(error), []).append(law_title(law))
    refusals = [f"the records give no finite {' or '.join(names)} estimate: {why}." for why, names in failed.items()]
    return Ranking(sample, sorted(estimates, key=lambda found: found.aic), refusals)


def doubts(ranking: Ranking) -> list[str]:
    """What a planner should know before relying on the best law."""
    best, count, found = ranking.estimates[0], ranking.sample.failure_count, []
    if count < _ENOUGH_FAILURES:
        found.append(f"too few failures: with only {count}, the law and its parameters are very uncertain.")
    if not _shows_ageing(ranking):
        found.append(
            "there is no sign of ageing: the failure rate does not clearly rise with age, "
            "so planned repair may prevent nothing."
        )
    if "restoration" in best.likelihood.axes:
        low, high = (float(limit or 0) for limit in intervals(best)["restoration"])
        if high - low > _VAGUE_RESTORATION:
            found.append(f"the records say little about restoration: it may be from {low:.2f} to {high:.2f}.")
    return found


def _shows_ageing(ranking: Ranking) -> bool:
    """Whether a rising rate is significantly more likely than a constant one, or is what the user has assumed."""
    best, sample = ranking.estimates[0], ranking.sample
    if "shape" in best.likelihood.fixed:
        return best.parameters["shape"] > 1
    if best.law == "bathtub" and (intervals(best).get("wear_slope", (0,))[0] or 0) > 0:
        return True
    held = {name: value for name, value in best.likelihood.fixed.items() if name == "restoration"}
    known = {found.law: found for found in ranking.estimates if found.likelihood.fixed == held}
    try:
        weibull = known.get("weibull") or estimate(sample, "weibull", held)
        constant = known.get("exponential") or estimate(sample, "exponential", {"restoration": 0})
    except NoEstimateError:  # Either every failure is at the greatest age, or the rate falls too steeply for Weibull.
        return sample.failure_count > 1 and sample.failures.ages(0).min() >= sample.oldest
    return weibull.parameters["shape"] > 1 and 2 * (weibull.log_likelihood - constant.log_likelihood) > Z**2
