"""Fitted laws drawn against the Kaplan-Meier or the mean cumulative curve."""

from collections.abc import Sequence

import numpy as np

from overhaul.fitting.catalogue import law_title
from overhaul.fitting.curves import kaplan_meier, mean_cumulative, observed_range
from overhaul.fitting.estimate import Estimate
from overhaul.fitting.ranking import Ranking
from overhaul.fitting.sample import Restoration, Sample
from overhaul.results.writers.figures.style import INK, NUMBER, Spec, axis_title, plain
from overhaul.translation import number_text, tr

_MOST_STEPS, _CURVE_POINTS = 1000, 200
_HOVER = f"%{{x:{NUMBER}}}: %{{y:{NUMBER}}}"


def fit_figures(ranking: Ranking, label: str, unit: str, *, is_history: bool) -> list[Spec]:
    """One figure; or one for each restoration, since the effective ages of the records depend on it."""
    by_restoration: dict[Restoration, list[Estimate]] = {}
    for found in ranking.estimates:
        by_restoration.setdefault(found.cause[1], []).append(found)
    return [_figure(ranking.sample, estimates, label, unit, is_history) for estimates in by_restoration.values()]


def _figure(sample: Sample, estimates: Sequence[Estimate], label: str, unit: str, is_history: bool) -> Spec:
    restoration = estimates[0].cause[1]
    first, last = observed_range(sample, restoration)
    ages = np.linspace(first, last, _CURVE_POINTS)
    traces = [_observed(sample, restoration, is_history)]
    for place, found in enumerate(estimates):
        hazard = found.cause[0].cumulative(ages) - found.cause[0].cumulative(first)
        line = {"width": 1.3, "dash": "dash"} if place else {"width": 3}
        traces.append(_trace(law_title(found.law), ages, hazard if is_history else np.exp(-hazard), line))
    title = tr("Mean failures per asset") if is_history else tr("Share surviving")
    depths = tr(" and ").join(number_text(f"{value:.2f}") for value in np.atleast_1d(restoration))
    caption = ", ".join(filter(None, (title, label, tr("at restoration {depths}", depths=depths) * sample.has_repairs)))
    age = tr("Effective age") if sample.has_repairs else tr("Age")
    layout = {
        "title": {"text": plain(caption)},
        "xaxis": axis_title(f"{age}, {unit}" if unit else age),
        "yaxis": axis_title(title) | {"rangemode": "tozero" if is_history else "normal"},
    }
    return {"data": traces, "layout": layout}


def _observed(sample: Sample, restoration: Restoration, is_history: bool) -> Spec:
    first, last = observed_range(sample, restoration)
    ages, levels = mean_cumulative(sample, restoration) if is_history else kaplan_meier(sample)
    shown = np.unique(np.linspace(0, len(ages) - 1, _MOST_STEPS).round().astype(int))
    return _trace(
        tr("records (mean cumulative)") if is_history else tr("records (Kaplan-Meier)"),
        np.r_[first, ages[shown], last],
        np.r_[0 if is_history else 1, levels[shown], levels[-1]],
        {"shape": "hv", "color": INK, "width": 2},
    )


def _trace(name: str, x: np.ndarray, y: np.ndarray, line: Spec) -> Spec:
    trace = {"type": "scatter", "mode": "lines", "hovertemplate": _HOVER}
    return trace | {"name": name, "x": x.tolist(), "y": y.tolist(), "line": line}
