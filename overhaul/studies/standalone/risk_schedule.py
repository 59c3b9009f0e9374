"""The risk study's optimised schedule: the repairs within a life that remove the most risk, less what they cost.

It is dynamic programming over the time of the last repair. Where a repair leaves some probability behind, the ages that
it leaves matter too, so each time keeps several labels: schedules up to it that leave different ages.
"""

from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Floats, Ints
from overhaul.problems.model import SLACK
from overhaul.studies.standalone.risk_rule import RiskInput
from overhaul.studies.standalone.wording import headed, records_table
from overhaul.tables.table import Table

_AGES = 4001  # At so many, each cause's probability is tabulated.
_MOST_LABELS = 64  # For one time. Of more, the best in each band of probability is kept.


class _Labels(NamedTuple):
    """Schedules, each known by its last repair."""

    point: Ints
    gain: Floats
    ages: Floats  # [label, cause], just after that repair.
    before: Ints  # The label that it goes on from.
    risk: Floats  # Just before that repair.
    removed: Floats


class _Causes:
    def __init__(self, given: RiskInput, life: float) -> None:
        self.ages = np.linspace(0, life, _AGES)
        self.chances = [np.maximum.accumulate(np.minimum(cause.chance()(self.ages), 1)) for cause in given.causes]
        self.remaining = np.array(
            [given.remaining if each.remaining is None else each.remaining for each in given.causes]
        )

    def at(self, ages: Floats) -> Floats:
        """From ages to probabilities, both as [label, cause]."""
        return np.column_stack(
            [np.interp(own, self.ages, table) for own, table in zip(ages.T, self.chances, strict=True)]
        )

    def ages_with(self, chances: Floats) -> Floats:
        """The reverse. A probability that a new unit already has gives the age 0."""
        pairs = zip(chances.T, self.chances, strict=True)
        return np.column_stack([np.interp(own, table, self.ages) * (own > table[0]) for own, table in pairs])


def optimised_schedule(given: RiskInput) -> dict[str, Any]:
    assert given.life and given.planned_cost
    causes, times = _Causes(given, given.life), np.linspace(0, given.life, given.steps + 1)
    worth = given.consequence * np.exp(np.minimum(given.price_growth * times, 600))
    zero, none = np.zeros(1), np.zeros(1, dtype=np.int64)
    labels = _Labels(none, zero, np.zeros((1, len(given.causes))), none, zero, zero)
    for point in range(1, given.steps + 1):
        ages = labels.ages + (times[point] - times[labels.point])[:, None]
        chances = causes.at(ages)
        risk, removed = _any_of(chances) * worth[point], chances @ (1 - causes.remaining) * worth[point]
        gain, left = labels.gain + removed - given.planned_cost, chances * causes.remaining
        allowed = np.flatnonzero((removed * SLACK >= given.planned_cost) & (risk <= (given.max_risk or np.inf) * SLACK))
        kept = allowed[_best_in_bands(gain[allowed], left[allowed].sum(axis=1))]
        after = np.where(causes.remaining < 1, causes.ages_with(left[kept]), ages[kept])
        new = (np.full(len(kept), point), gain[kept], after, kept, risk[kept], removed[kept])
        labels = _Labels._make(np.concatenate(pair) for pair in zip(labels, new, strict=True))
    best = label = int(labels.gain.argmax())
    repairs = []
    while label:
        at, last = times[labels.point[label]], times[labels.point[labels.before[label]]]
        figures = {"at": at, "interval": at - last, "risk": labels.risk[label], "risk_removed": labels.removed[label]}
        repairs.append({key: float(value) for key, value in figures.items()})
        label = int(labels.before[label])
    at_end = _any_of(causes.at(labels.ages[[best]] + given.life - times[labels.point[best]]))[0] * worth[-1]
    return {"repairs": repairs[::-1], "net_benefit": float(labels.gain[best]), "risk_at_end": float(at_end)}


def _any_of(chances: Floats) -> Floats:
    return 1 - np.prod(1 - chances, axis=1)


def _best_in_bands(gains: Floats, left: Floats) -> Ints:
    """The indices of the labels to keep. With few different probabilities `left`, the best for each is kept."""
    order = np.argsort(-gains, kind="stable")
    if len(np.unique(left)) > _MOST_LABELS:
        left = np.floor((left - left.min()) / np.ptp(left) * _MOST_LABELS)
    return order[np.unique(left[order], return_index=True)[1]]


def schedule_sentences(given: RiskInput, found: dict[str, Any]) -> list[str]:
    life, step = given.usage(given.life or 0), given.usage((given.life or 0) / given.steps)
    if not found["repairs"]:
        capped = " while risk is within max_risk" if given.max_risk else ""
        return [
            f"Within {life}, no repair removes as much risk as it costs{capped}, so the optimised schedule has none."
        ]
    sentences = [
        f"Within {life}, the optimised schedule has its repairs ({len(found['repairs'])} in all) on steps of {step}. "
        f"They remove {given.money(found['net_benefit'])} more risk than they cost. That is the source's measure, "
        "and not the cost of failures saved.",
        "After a repair, each cause goes on from the age at which its probability is the share that the repair left. "
        "Inflation counts from the start, and raises only the cost of a failure.",
    ]
    if given.max_risk and found["risk_at_end"] > given.max_risk * SLACK:
        sentences.append(f"max_risk holds at the repairs. By the end, risk is {given.money(found['risk_at_end'])}.")
    return sentences


def schedule_table(given: RiskInput, found: dict[str, Any]) -> Table:
    usages = {"at": headed("Done at", given.unit), "interval": headed("Interval", given.unit)}
    risks = {"risk": headed("Risk then", given.currency), "risk_removed": headed("Risk removed", given.currency)}
    return records_table("The optimised schedule", usages | risks, found["repairs"])
