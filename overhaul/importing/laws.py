"""The law that an element is given: fitted if its records allow, and else a stated fallback."""

from typing import Any, NamedTuple

import numpy as np

from overhaul.fitting.bound import scale_expecting
from overhaul.fitting.catalogue import law_title, stated_name
from overhaul.fitting.doubts import doubts
from overhaul.fitting.groups import Group
from overhaul.fitting.intervals import intervals
from overhaul.fitting.misfit import misfit
from overhaul.fitting.ranking import Ranking, rank, rank_all
from overhaul.fitting.sample import is_restoration, restoration_in
from overhaul.importing.basis import Basis, rounded
from overhaul.logs.records import Records
from overhaul.logs.words import UNSTATED, depth_of
from overhaul.tables.numbers import readable
from overhaul.translation import tr

_LEAST_FAILURES = 5
_ASSUMED_SHAPE = 2.0
_BAD_FIT, _DECISIVE_AIC = 0.02, 6


class ElementLaw(NamedTuple):
    fields: dict[str, Any]
    restorations: dict[int, float]  # By kind of repair, the lightest first.
    summary: str
    is_assumed: bool = False


def element_law(log: Records, group: Group, name: str, basis: Basis) -> ElementLaw:
    if group.whole.failure_count < _LEAST_FAILURES or not (ranking := _ranking(log, group)).estimates:
        law = _fallback(log, group)
        basis.warn(name, "law", law.summary)
        return law
    best = ranking.estimates[0]
    limits = "; ".join(
        tr(
            "{parameter} {value} ({low} to {high})",
            parameter=parameter,
            value=readable(best.parameters[parameter]),
            low=_shown(low),
            high=_shown(high),
        )
        for parameter, (low, high) in intervals(best).items()
    )
    oldest = readable(group.whole.ends.ages(best.cause[1]).max())
    summary = tr(
        "From {failure_count:,} failures, {law}. With 95 % intervals: {limits}. The log shows nothing past an "
        "effective age of {oldest}.",
        failure_count=group.whole.failure_count,
        law=law_title(best.law),
        limits=limits,
        oldest=oldest,
    )
    basis.add(name, "law", summary)
    for doubt in doubts(ranking):
        basis.warn(name, "law", f"{doubt[0].upper()}{doubt[1:]}")
    fields = {key: rounded(value) for key, value in best.parameters.items() if not is_restoration(key)}
    return ElementLaw({"law": stated_name(best.law)} | fields, group.restorations(best.parameters), summary)


def _ranking(log: Records, group: Group) -> Ranking:
    """Engineers know the Weibull law and can edit it, so another is taken only if it is clearly better."""
    weibull = rank(group.whole, ("weibull",), {})
    if not weibull.estimates or not ((test := misfit(weibull.estimates[0])) and test.exceeds(_BAD_FIT)):
        return weibull
    every = rank_all(group.whole, {}, is_history=group.is_history, is_brief=log.is_large)
    return every if every.estimates[0].aic < weibull.estimates[0].aic - _DECISIVE_AIC else weibull


def _fallback(log: Records, group: Group) -> ElementLaw:
    sample, count = group.whole, group.whole.failure_count
    depths = [depth_of(log.kind.names[kind]) for kind in group.model.partial]
    renews = [float(depth >= UNSTATED or (depth == max(depths) and not group.model.renewing)) for depth in depths]
    assumed = dict(zip(sample.restorations, renews, strict=False))
    if sample.usage > 0:
        scale = scale_expecting(max(count, 1), sample, _ASSUMED_SHAPE, restoration_in(assumed))
        fields = {"law": "weibull", "shape": _ASSUMED_SHAPE, "scale": rounded(scale, 4)}
        summary = tr(
            "Too few failures to fit a law (usable: {count}). As a fallback, a Weibull shape of {assumed_shape:g} is "
            "assumed, with the scale that would give {failures} in the span observed. Replace it if you can.",
            count=count,
            assumed_shape=_ASSUMED_SHAPE,
            failures=max(count, 1),
        )
        return ElementLaw(fields, group.restorations(assumed), summary, is_assumed=True)
    failures, usage = 0, float(log.age.max())
    if histories := group.histories:
        assets = np.unique(histories.asset)
        failures = int(histories.observed_failures().sum())
        usage = float(np.maximum(histories.windows.end - histories.windows.entry, 0)[assets].sum())
    summary = tr(
        "Too few failures at known ages to fit a law. As a fallback, a constant rate is assumed, from all its "
        "failures ({failures}), so planned repair will seem to prevent nothing. Replace it if you can.",
        failures=failures,
    )
    fields = {"law": "exponential", "rate": rounded(max(failures, 1) / usage, 4) if usage else 0}
    return ElementLaw(fields, group.restorations(assumed), summary, is_assumed=True)


def _shown(limit: float | None) -> str:
    return tr("no limit") if limit is None else readable(limit)
