"""What a planner should know before relying on the best law. Each doubt has a headline before its colon."""

from overhaul.fitting.catalogue import law_title
from overhaul.fitting.estimate import NoEstimateError, estimate
from overhaul.fitting.guesses import similar_law
from overhaul.fitting.intervals import Z, intervals
from overhaul.fitting.misfit import misfit
from overhaul.fitting.ranking import Ranking
from overhaul.fitting.sample import is_restoration
from overhaul.translation import tr

ENOUGH_FAILURES = 10
_VAGUE_RESTORATION = 0.5  # The width of its interval.
_BAD_FIT = 0.002  # The chance of the misfit.


def doubts(ranking: Ranking) -> list[str]:
    best, count, found = ranking.estimates[0], ranking.sample.failure_count, []
    if count < ENOUGH_FAILURES:
        found.append(
            tr("too few failures: with only {count}, the law and its parameters are very uncertain.", count=count)
        )
    if (test := misfit(best)) and test.exceeds(_BAD_FIT):
        found.append(
            tr(
                "no law fits well: even the best one tried, {law}, fits badly. Look at the plot. The records may mix "
                "different parts, duties or failure modes.",
                law=law_title(best.law),
            )
        )
    elif ranking.beaten:
        found.append(
            tr(
                "no law fits among the plain ones: the best of them, {law}, fits badly beside {other}. Use that only "
                "if you know a cause for it, such as a weak batch.",
                law=law_title(ranking.beaten.law),
                other=law_title(best.law),
            )
        )
    if not _shows_ageing(ranking):
        found.append(
            tr(
                "there is no sign of ageing: the failure rate does not clearly rise with age, so planned repair may "
                "prevent nothing."
            )
        )
    for name in filter(is_restoration, best.likelihood.axes):
        low, high = (float(limit or 0) for limit in intervals(best)[name])
        if high - low > _VAGUE_RESTORATION:
            found.append(
                tr(
                    "the records say little about {name}: it may be from {low:.2f} to {high:.2f}.",
                    name=name,
                    low=low,
                    high=high,
                )
            )
    return found


def _shows_ageing(ranking: Ranking) -> bool:
    """Whether a rising rate is significantly more likely than a constant one, or is what the user has assumed."""
    best, sample = ranking.estimates[0], ranking.sample
    if best.law == "weibull3" and best.parameters["location"]:
        return True
    if best.law == "mixture":
        return best.parameters["shape2"] > 1
    if "shape" in best.likelihood.fixed:
        return best.parameters["shape"] > 1
    if best.law == "bathtub" and (intervals(best).get("wear_slope", (0,))[0] or 0) > 0:
        return True
    held = {name: value for name, value in best.likelihood.fixed.items() if is_restoration(name)}
    known = {found.law: found for found in ranking.estimates if found.likelihood.fixed == held}
    start = similar_law(sample, "exponential", None)
    try:
        weibull = known.get("weibull") or estimate(sample, "weibull", held)
        constant = known.get("exponential") or estimate(sample, "exponential", {"restoration": 0}, start)
    except NoEstimateError:  # Either every failure is at the greatest age, or the rate falls too steeply for Weibull.
        return sample.failure_count > 1 and sample.fails_only_at_the_end
    return weibull.parameters["shape"] > 1 and 2 * (weibull.log_likelihood - constant.log_likelihood) > Z**2
