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

_CLOSE_AIC = 2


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
    verdict = (
        f"from {failures_in_words(ranking.sample.failure_count)}, the {'best' if others else 'fitted'} law is "
        f"{law_title(best.law)}, with {parameters_in_words(best)}. "
        f"{'By this mode alone, the' if len(group.modes) > 1 else 'The'} mean "
        f"{'age at first failure' if group.is_history else 'life'} is {readable(best.cause[0].mean_life())}."
    )
    if close := [law_title(found.law) for found in others if found.aic - best.aic < _CLOSE_AIC]:
        verdict += f" About as good: {', '.join(close)}."
    if cautions:
        verdict += f" Note: {'; '.join(caution.partition(':')[0] for caution in cautions)}."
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
    verdict = (
        f"nothing has failed. With a Weibull shape of {readable(shape)}, the scale is at least {readable(scale)} "
        f"and the mean life at least {readable(Weibull(shape, scale).mean_life())}, with 95 % confidence."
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
        "warnings": ["the scale is only a lower bound: nothing has failed, so the true one may be far greater."],
    }
