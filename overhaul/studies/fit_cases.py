"""The fits of one element in one mode, as values and in words."""

from typing import Any, NamedTuple

from overhaul.fitting.bound import UNLIKELY_FAILURES, scale_expecting
from overhaul.fitting.catalogue import law_title, stated_name
from overhaul.fitting.doubts import doubts
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.groups import Group, about, label
from overhaul.fitting.intervals import intervals
from overhaul.fitting.ranking import Ranking, failures_in_words, parameters_in_words
from overhaul.fitting.request import Request
from overhaul.laws.catalogue import Weibull
from overhaul.logs.records import Records
from overhaul.tables.numbers import readable
from overhaul.translation import tr, translatable

_CLOSE_AIC = 2
_MEANS = {  # By whether there are several modes, and whether the records are histories.
    (False, False): translatable("The mean life is {mean}."),
    (False, True): translatable("The mean age at first failure is {mean}."),
    (True, False): translatable("By this mode alone, the mean life is {mean}."),
    (True, True): translatable("By this mode alone, the mean age at first failure is {mean}."),
}


class Case(NamedTuple):
    group: Group
    mode: str | None
    ranking: Ranking
    verdict: str
    cautions: list[str]
    values: list[dict[str, Any]]

    @property
    def label(self) -> str:
        return label(self.group.element, self.mode)

    def about(self, text: str) -> str:
        return about(self.group.element, self.mode, text)


def fitted_case(log: Records, group: Group, mode: str | None, request: Request) -> Case:
    sample = group.modes[mode]
    ranking = request.rank(sample, is_brief=log.is_large)
    named = {"element": group.element, "mode": mode}
    if not sample.failure_count and sample.usage > 0 and "weibull" in request.allowed and "shape" in request.fixed:
        verdict, value = _bound(ranking, request)
        return Case(group, mode, ranking, verdict, value["warnings"], [named | value])
    if not ranking.estimates:
        return Case(group, mode, ranking, " ".join(ranking.refusals), ranking.refusals, [])
    cautions = [*doubts(ranking), *ranking.refusals]
    values = [named | _value(log, group, ranking, found) | {"warnings": cautions} for found in ranking.estimates]
    return Case(group, mode, ranking, _verdict(group, ranking, cautions), cautions, values)


def _verdict(group: Group, ranking: Ranking, cautions: list[str]) -> str:
    best, *others = ranking.estimates
    failures, law, parameters = (
        failures_in_words(ranking.sample.failure_count),
        law_title(best.law),
        parameters_in_words(best),
    )
    verdict = (
        tr(
            "from {failures}, the best law is {law}, with {parameters}.",
            failures=failures,
            law=law,
            parameters=parameters,
        )
        if others
        else tr(
            "from {failures}, the fitted law is {law}, with {parameters}.",
            failures=failures,
            law=law,
            parameters=parameters,
        )
    )
    verdict += " " + tr(_MEANS[len(group.modes) > 1, group.is_history], mean=readable(best.cause[0].mean_life()))
    if close := [law_title(found.law) for found in others if found.aic - best.aic < _CLOSE_AIC]:
        verdict += tr(" About as good: {close}.", close=", ".join(close))
    if cautions:
        verdict += " " + tr("Note: {cautions}.", cautions="; ".join(caution.partition(":")[0] for caution in cautions))
    return verdict


def _value(log: Records, group: Group, ranking: Ranking, found: Estimate) -> dict[str, Any]:
    restorations = group.restorations(found.parameters)
    return {
        "law": stated_name(found.law),
        "parameters": found.parameters,
        "intervals": {name: list(limits) for name, limits in intervals(found).items()},
        "restorations": {log.kind.names[kind] or "planned": value for kind, value in restorations.items()},
        "log_likelihood": found.log_likelihood,
        "aic": found.aic,
        "delta_aic": found.aic - ranking.estimates[0].aic,
        "failures": ranking.sample.failure_count,
        "is_lower_bound": False,
    }


def _bound(ranking: Ranking, request: Request) -> tuple[str, dict[str, Any]]:
    """Planned repairs are taken to renew, which gives the lower bound under wear."""
    shape = request.fixed["shape"]
    scale = scale_expecting(
        UNLIKELY_FAILURES, ranking.sample, shape, request.fixed.get("restoration", float(shape > 1))
    )
    verdict = tr(
        "nothing has failed. With a Weibull shape of {shape}, the scale is at least {scale} and the mean life at "
        "least {mean_life}, with 95 % confidence.",
        shape=readable(shape),
        scale=readable(scale),
        mean_life=readable(Weibull(shape, scale).mean_life()),
    )
    return verdict, {
        "law": "weibull",
        "parameters": {"shape": shape, "scale": scale},
        "intervals": {"scale": [scale, None]},
        "restorations": {},
        "log_likelihood": -UNLIKELY_FAILURES,
        "aic": 2 + 2 * UNLIKELY_FAILURES,
        "delta_aic": 0.0,
        "failures": 0,
        "is_lower_bound": True,
        "warnings": [tr("the scale is only a lower bound: nothing has failed, so the true one may be far greater.")],
    }
