"""Expected failures by a given usage: of a part that is replaced on failure, or of one that each failure harms."""

from collections.abc import Callable
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from plotly.graph_objects import Figure
from pydantic import model_validator
from scipy import optimize, special

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.input_model import Amount, InputModel
from overhaul.laws.renewal import renewal_law
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.amounts import Life
from overhaul.studies.standalone.inputs import StudyInput, Usages, up_to
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import headed
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

_WORDS = {"renewal": "Replaced on failure", "harm": "Harmed by each failure"}
_TRIED_GROWTHS = np.append(0.0, np.geomspace(1e-3, 60, 200))  # `per_failure` times the last observed usage.

Count = Callable[[ArrayLike], Floats]


class Harm(InputModel):
    """After n failures, the failure rate at usage t is rate + slope·t + per_failure·n."""

    rate: Amount = 0
    slope: Amount = 0
    per_failure: Amount

    def failures(self, at: ArrayLike) -> Floats:
        return _terms(np.asarray(at, dtype=float), self.per_failure) @ [self.rate, self.slope]


class Observation(InputModel):
    at: Amount
    failures: Amount


class RenewalInput(StudyInput, Life):
    at: Usages
    age: Amount = 0
    harm: Harm | None = None
    observed: Annotated[tuple[Observation, ...], up_to(optional=True)] = ()

    @model_validator(mode="after")
    def _something_to_count(self) -> Self:
        if not (self.law or self.harm or self.observed):
            raise ValueError("give a law, or harm, or observed counts to fit harm to.")
        if self.harm and self.observed:
            raise ValueError("give harm, or observed counts to fit it to, but not both.")
        if self.age and not self.law:
            raise ValueError("age applies only to a law, and none is given.")
        return self


@study(keywords.Renewal, RenewalInput)
def renewal(given: RenewalInput) -> Answer:
    """How many failures should be expected by a given usage?

    Args:
        at: The usages to answer for.
        law: The law of a part that is replaced at each failure.
        shape, scale, rate, slope, early_slope, early_end, wear_start, wear_slope, mu, sigma, mean, sd, ages, rates: The
            law's parameters, as for an element.
        b10, location, share, shape2, scale2: More of them.
        age: The age of the first such part.
        harm: `rate`, `slope` and `per_failure`, for a part whose failure rate rises with each failure.
        observed: In place of `harm`, rows to fit it to: `at`, and `failures`, the mean count per unit since new.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    counts: dict[str, Count] = {}
    values: dict[str, Any] = {"at": list(given.at), "renewal": None, "harm": None}
    if given.law:
        counts["renewal"] = renewal_law(given.to_law(), max(given.at), given.age).cumulative
    if harm := _fit(given.observed) if given.observed else given.harm:
        counts["harm"] = harm.failures
    failures = {name: count(given.at).tolist() for name, count in counts.items()}
    values |= {name: {"failures": expected} for name, expected in failures.items()}
    sentences = [
        f"{_WORDS[name]}, the part is expected to fail {readable(max(expected))} times by {given.usage(max(given.at))}."
        for name, expected in failures.items()
    ]
    if harm:
        values["harm"] |= harm.model_dump() | {"fit_error": _fit_error(harm, given.observed)}
        if given.observed:
            sentences.append(_fit_sentence(values["harm"]))
    columns = [headed("Usage", given.unit), *(_WORDS[name] for name in counts)]
    table = Table("Expected failures", columns, list(zip(given.at, *failures.values(), strict=True)))
    return Answer("renewal", "Expected failures", sentences, values, [table], lambda: [_plot(given, counts)])


def _terms(at: Floats, per_failure: float) -> Floats:
    """[usage, 2]: H for a rate of 1 and for a slope of 1, in a form that stays exact as `per_failure` goes to 0."""
    growth = np.minimum(per_failure * at, 1000)  # Already an overflow, and hyp1f1 is slow far beyond it.
    return np.stack([at * special.exprel(growth), at**2 * special.hyp1f1(1, 3, growth) / 2], axis=-1)


def _fit(observed: tuple[Observation, ...]) -> Harm:
    """Least squares. H is linear in rate and slope, so only `per_failure` is searched for."""
    at, failures = np.array([[row.at, row.failures] for row in observed]).T
    if len(set(at[at > 0])) < 3 or not failures.any():
        message = "three parameters need counts at three different usages above 0, and at least one failure."
        raise InputError(Fault(message, table="observed"))
    span, most = at.max(), failures.max()

    def solve(growth: float) -> tuple[Floats, float]:
        return optimize.nnls(_terms(at / span, growth), failures / most)

    best = int(np.argmin([solve(growth)[1] for growth in _TRIED_GROWTHS]))
    around = _TRIED_GROWTHS[np.clip([best - 1, best + 1], 0, len(_TRIED_GROWTHS) - 1)]
    refined = optimize.minimize_scalar(lambda growth: solve(growth)[1] ** 2, bounds=around, options={"xatol": 1e-12})
    growth = refined.x if solve(refined.x)[1] < solve(0.0)[1] - 1e-12 else 0.0
    rate, slope = solve(growth)[0] * most / [span, span**2]
    return Harm.model_construct(rate=float(rate), slope=float(slope), per_failure=float(growth / span))


def _fit_error(harm: Harm, observed: tuple[Observation, ...]) -> float | None:
    misses = harm.failures([row.at for row in observed]) - [row.failures for row in observed]
    return float(np.sqrt(np.mean(misses**2))) if observed else None


def _fit_sentence(harm: dict[str, Any]) -> str:
    parameters = ", ".join(f"{name} {readable(harm[name])}" for name in Harm.model_fields)
    verdict = "" if harm["per_failure"] else " The counts show no harm from earlier failures."
    return f"Fitted: {parameters}. It misses the observed counts by about {readable(harm['fit_error'])}.{verdict}"


def _plot(given: RenewalInput, counts: dict[str, Count]) -> Figure:
    last = dict.fromkeys(counts, max(given.at)) | {"harm": max(*given.at, 0, *(row.at for row in given.observed))}
    usages = {name: np.linspace(0, last[name], 300) for name in counts}
    traces = [charts.curve(_WORDS[name], usages[name], count(usages[name])) for name, count in counts.items()]
    if rows := given.observed:
        traces.append(charts.points("Observed", [row.at for row in rows], [row.failures for row in rows]))
    return charts.chart("Expected failures by usage", headed("Usage", given.unit), "Failures", *traces)
