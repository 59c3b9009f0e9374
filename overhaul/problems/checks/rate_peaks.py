"""Finds the laws whose rate rises and falls again between two grid points, where the peak rate cannot see it."""

from collections.abc import Iterator

import numpy as np

from overhaul.laws.catalogue import Lognormal
from overhaul.laws.mixture import Mixture
from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.schema import Problem
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted
from overhaul.translation import tr

_UNSEEN = 0.9  # A hump is narrow if grid points on both sides of its top can be below this share of it.
_PHASES = np.linspace(0, 1, 21)


def laws_in_use(problem: Problem) -> list[tuple[str, OptionalLawSpec, float]]:
    """Each law that the model uses: whose it is, the law, and the age at the start."""
    if problem.system and problem.settings.shift_model == "system":
        return [(tr("the system"), problem.system, max(element.age for element in problem.elements))]
    return [(quoted(element.name), element, element.age) for element in problem.elements if element.law]


def narrow_rate_peaks(problem: Problem) -> Iterator[str]:
    step = problem.grid_step
    for owner, spec, age in laws_in_use(problem):
        tops = _tops(spec)
        tops = tops[(tops > 0) & (tops < age + problem.settings.horizon)]
        if not tops.size:
            continue
        law, before = spec.to_law(), np.maximum(tops[:, None] - step * _PHASES, 0)
        seen = np.maximum(law.rate(before), law.rate(before + step)).min(axis=1)
        if (narrow := tops[seen < _UNSEEN * law.rate(tops)]).size:
            yield (
                tr(
                    "the failure rate of {owner} has a hump at age {narrow} that is narrower than the step, {step}, "
                    "so the peak rate may miss it. Use a finer step.",
                    owner=owner,
                    narrow=readable(narrow[0]),
                    step=readable(step),
                )
            )


def _tops(spec: OptionalLawSpec) -> np.ndarray:
    """The ages at which the rate may have a top. Only three of the laws can rise and then fall."""
    if spec.law == "table":
        return np.array(spec.ages)
    law = spec.to_law() if spec.law else None
    if isinstance(law, Mixture):
        return law.corners()
    if isinstance(law, Lognormal):
        scores = np.linspace(-law.sigma - 1, 1 / law.sigma + 1, 400)
        ages = np.exp(np.clip(law.mu + law.sigma * scores, -300, 300))
        return ages[[np.nan_to_num(law.rate(ages)).argmax()]]
    return np.empty(0)
