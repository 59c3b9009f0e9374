"""What happens along the horizon under a schedule: its visits' work, its failures and its rate."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from overhaul.arrays import Bools, Floats
from overhaul.errors import Fault, InputError
from overhaul.problems.model.ageing import Condition
from overhaul.problems.model.model import Model
from overhaul.problems.model.repair_costs import Work
from overhaul.problems.model.schedule import Schedule
from overhaul.problems.model.wear import Wear
from overhaul.translation import tr

Spans = tuple[Floats, Floats, Floats]  # Expected failures, the rate at the start, and the rate at the end.


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A span runs between two neighbouring `points`: the grid's and the visits'."""

    points: Floats
    start_rate: Floats  # [span]
    end_rate: Floats  # [span]
    failures: Floats  # [element]
    discounted_failures: Floats  # [element]: each failure weighted by its discount factor.
    visits_at: Floats  # [visit]
    scopes: Bools  # [visit, repair]
    depths: np.ndarray  # [visit, element]
    work: Work  # [visit]
    visit_cost: Floats  # [visit, objective], before discounting.
    worn: Floats  # [element]: the share of its `wear_cost` that it leaves at the horizon.
    handover_rate: float  # After the handover, with no further visit.
    span_failures: Floats | None  # [element, span], if asked for.

    @property
    def peak_rate(self) -> float:
        return float(max(self.start_rate.max(), self.end_rate.max()))


def trajectories(
    model: Model, schedules: Sequence[Schedule], *, by_span: bool = False, cuts: Iterable[float] = ()
) -> list[Trajectory]:
    """The trajectory of each schedule. Those with the same points, as all on the grid have, are computed together.

    `cuts` are further usages at which a span must end.
    """
    on_grid, batches = {*model.grid.points.tolist(), *cuts}, defaultdict(list)
    for number, schedule in enumerate(schedules):
        batches[frozenset(visit.at for visit in schedule) - on_grid].append(number)
    found: dict[int, Trajectory] = {}
    for off_grid, numbers in batches.items():
        batch = _batch(model, np.array(sorted(on_grid | off_grid)), [schedules[k] for k in numbers], by_span)
        found.update(zip(numbers, batch, strict=True))
    return [found[number] for number in range(len(schedules))]


def _batch(model: Model, points: Floats, schedules: list[Schedule], by_span: bool) -> list[Trajectory]:
    names, position = model.problem.names, model.repairs.position
    visits_at = [np.array([visit.at for visit in schedule], dtype=float) for schedule in schedules]
    chosen = np.zeros((len(position), len(schedules), len(points) - 1), dtype=bool)
    # Plans share many of their scopes.
    rows_of = lru_cache(1024)(lambda scope: np.fromiter(map(position.__getitem__, scope), np.intp))
    for number, schedule in enumerate(schedules):
        for span, visit in zip(np.searchsorted(points, visits_at[number]).tolist(), schedule, strict=True):
            chosen[:, number, span][rows_of(tuple(visit.scope))] = True
    repairs = model.repairs.to_depths(chosen)

    discount = model.discount((points[:-1] + points[1:]) / 2)
    failures, discounted, worn = np.empty((3, *repairs.shape[:2]))
    span_failures = np.empty(repairs.shape) if by_span else None
    start_rate, end_rate = np.zeros((2, *repairs.shape[1:]))
    system, handover_rate = _system_spans(model, points, repairs) if model.system else (None, np.zeros(len(schedules)))
    for index, name in enumerate(names):
        births, origins = model.ageing[index].conditions(points[:-1], repairs[index])
        worn[index] = model.worn_share(index, Condition(births[:, -1], origins[:, -1]))
        if system:
            counts, starts, ends = (model.age_shares[index] * whole for whole in system)
        else:
            counts, starts, ends = _element_spans(model.wear[index], points, births)
            handover_rate += model.wear[index].rate(births[:, -1], model.end)
        if not np.isfinite(counts.sum() + starts.sum() + ends.sum()):
            message = tr(
                "the failure rate of {name!r} is too large to compute. Are its law and the horizon in one unit?",
                name=name,
            )
            raise InputError(Fault(message, table="elements", row=index + 1))
        failures[index], discounted[index] = counts.sum(axis=1), (counts * discount).sum(axis=1)
        start_rate += starts
        end_rate += ends
        if span_failures is not None:
            span_failures[index] = counts

    batch = []
    for number, at in enumerate(visits_at):
        depths = repairs[:, number, np.searchsorted(points, at)]
        scopes = model.repairs.to_chosen(depths).T
        work = model.costs.work(scopes)
        batch.append(
            Trajectory(
                points=points,
                start_rate=start_rate[number],
                end_rate=end_rate[number],
                failures=failures[:, number].copy(),
                discounted_failures=discounted[:, number].copy(),
                visits_at=at,
                scopes=scopes,
                depths=depths.T,
                work=work,
                worn=worn[:, number].copy(),
                handover_rate=float(handover_rate[number]),
                visit_cost=model.costs.visit_cost(work),
                span_failures=None if span_failures is None else span_failures[:, number],
            )
        )
    return batch


def _element_spans(wear: Wear, points: Floats, births: Floats) -> Spans:
    # Schedules share most (birth, span) pairs, and a law costs far more than a sort.
    spans = births.shape[-1]
    changes = np.diff(births, prepend=np.nan) != 0
    distinct, numbers = np.unique(births[changes], return_inverse=True)
    states = numbers[changes.cumsum().reshape(births.shape) - 1]
    pairs, inverse = np.unique(states * spans + np.arange(spans), return_inverse=True)
    birth, ends = distinct[pairs // spans], np.stack([points[pairs % spans], points[pairs % spans + 1]])
    cumulative, rate = wear.cumulative(birth, ends), wear.rate(birth, ends)
    with np.errstate(invalid="ignore"):
        return (cumulative[1] - cumulative[0])[inverse], rate[0][inverse], rate[1][inverse]


def _system_spans(model: Model, points: Floats, repairs: np.ndarray) -> tuple[Spans, Floats]:
    """Also the rate after the handover."""
    assert model.system
    births = model.system_birth(
        ageing.conditions(points[:-1], own).birth for ageing, own in zip(model.ageing, repairs, strict=True)
    )
    young, old, law = np.maximum(points[:-1] - births, 0), points[1:] - births, model.system.law
    with np.errstate(invalid="ignore"):
        spans = law.cumulative(old) - law.cumulative(young), model.system.rate(young), model.system.rate(old)
    return spans, model.system.rate(model.end - births[:, -1])
