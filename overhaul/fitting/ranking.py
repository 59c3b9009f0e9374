"""Fitting several laws to one sample, and ranking them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from overhaul.fitting import catalogue
from overhaul.fitting.catalogue import law_title
from overhaul.fitting.estimate import Estimate, NoEstimateError, estimate
from overhaul.fitting.guesses import similar_law
from overhaul.fitting.misfit import misfit
from overhaul.fitting.sample import Sample, is_restoration
from overhaul.tables.numbers import readable
from overhaul.translation import tr, trn

_WORTH_TRYING = 0.2  # The chance of the misfit.
_WORTH_TRYING_WHEN_MANY = 0.001
_DECISIVE_AIC = 8  # A location or a mixture gains more by chance than AIC allows for.
_FEW_FAILURES = 15
_BY_AIC = attrgetter("aic")


@dataclass(frozen=True)
class Ranking:
    sample: Sample
    estimates: list[Estimate]  # The best first.
    refusals: list[str]  # Why there is no estimate for the other laws.
    beaten: Estimate | None = None  # The best plain law, if a flexible one is far better.


def usual_laws(is_history: bool) -> tuple[str, ...]:
    return catalogue.HISTORY_LAWS if is_history else catalogue.LIFE_LAWS


def failures_in_words(count: int) -> str:
    return trn("{count:,} failure", "{count:,} failures", count)


def parameters_in_words(found: Estimate) -> str:
    return ", ".join(f"{name} {readable(value)}" for name, value in found.parameters.items())


def rank(sample: Sample, laws: Sequence[str], fixed: Mapping[str, float]) -> Ranking:
    if not sample.usage > 0:
        return Ranking(sample, [], [tr("no usage was observed, so no law can be fitted.")])
    if not sample.failure_count:
        reason = tr(
            "there is no failure in {usage} of usage, so no law can be fitted. If the failure rate is constant, it is "
            "below {rate} with 95 % confidence, and the mean life is at least {life}. For a bound under "
            "wear, give --fix shape=VALUE.",
            usage=readable(sample.usage),
            rate=readable(3 / sample.usage, digits=2),
            life=readable(sample.usage / 3, digits=2),
        )
        return Ranking(sample, [], [reason])
    estimates, failed = list[Estimate](), dict[str, list[str]]()
    for law in laws:
        try:
            weibull = next((found.parameters for found in estimates if found.law == "weibull"), None)
            estimates.append(estimate(sample, law, fixed, similar_law(sample, law, weibull)))
        except NoEstimateError as error:
            failed.setdefault(str(error), []).append(law_title(law))
    refusals = [
        tr("the records give no finite {names} estimate: {why}.", names=tr(" or ").join(names), why=why)
        for why, names in failed.items()
    ]
    return Ranking(sample, sorted(estimates, key=_BY_AIC), refusals)


def rank_all(sample: Sample, fixed: Mapping[str, float], *, is_history: bool, is_brief: bool = False) -> Ranking:
    """The plain laws, and the flexible ones where those fit badly. `is_brief` counts the bathtub as flexible."""
    laws = [law for law in usual_laws(is_history) if not (is_brief and law == "bathtub")]
    return with_flexible_laws(rank(sample, laws, fixed), fixed, is_history=is_history, is_brief=is_brief)


def with_flexible_laws(plain: Ranking, fixed: Mapping[str, float], *, is_history: bool, is_brief: bool) -> Ranking:
    if not plain.estimates or plain.sample.failure_count < _FEW_FAILURES or not all(map(is_restoration, fixed)):
        return plain
    best, sample = plain.estimates[0], plain.sample
    if is_brief or sample.has_many_failures:
        judged, level = [best], _WORTH_TRYING_WHEN_MANY
    else:  # With few failures the test is weak, and the Weibull law is the first to show a threshold or two humps.
        judged, level = [found for found in plain.estimates if found is best or found.law == "weibull"], _WORTH_TRYING
    if not any(test is None or test.exceeds(level) for test in map(misfit, judged)):
        return plain
    flexible = catalogue.FLEXIBLE_HISTORY_LAWS if is_history else catalogue.FLEXIBLE_LIFE_LAWS
    tried = rank(sample, [law for law in flexible if is_brief or law != "bathtub"], fixed).estimates
    if not (better := [found for found in tried if found.aic < best.aic - _DECISIVE_AIC]):
        return plain
    return replace(plain, estimates=sorted([*better, *plain.estimates], key=_BY_AIC), beaten=best)
