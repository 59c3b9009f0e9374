"""Re-plans whole fleets. Each is cut into groups that share out the resources, so the tasks grow with the fleet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from overhaul.arrays import Floats
from overhaul.optimizer.fleet.genome import FleetGenome, rounded_prices
from overhaul.optimizer.fleet.group_search import GroupTask
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.workers import Workers

_GROUP_SIZE = 25
_EFFORT_PER_CELL, _LEAST_EFFORT, _MOST_EFFORT = 400, 100_000, 2_000_000
_MOST_ROUNDS = 3  # A group may be short of room that another has, so an infeasible plan is cut again.


class Request(NamedTuple):
    start: FleetGenome
    weights: Floats  # Scaled so that the whole fleet's weighted sum is about 1.
    passes: float
    reprice: bool
    capacity: Floats


def violation(tables: FleetTables, genome: FleetGenome, capacity: Floats) -> float:
    return float(
        tables.excess(genome.usage, capacity * (1 + 2e-10)).sum() + sum(plan.violation for plan in genome.units)
    )


def replan_fleets(
    tables: FleetTables, workers: Workers, requests: Sequence[Request], random: Generator
) -> list[FleetGenome]:
    """The groups are drawn from `random` alone, so the result is the same on any number of workers."""
    genomes, waiting = [request.start for request in requests], dict(enumerate(requests))
    for _ in range(_MOST_ROUNDS if len(tables.encodings) > _GROUP_SIZE else 1):
        tasks = [
            (number, task)
            for number, request in waiting.items()
            for task in group_tasks(tables, request, _GROUP_SIZE, random)
        ]
        results = workers([task for _, task in tasks])
        for number in waiting:
            own = [(task, result) for (owner, task), result in zip(tasks, results, strict=True) if owner == number]
            plans = {unit: plan for task, result in own for unit, plan in zip(task.units, result.plans, strict=True)}
            prices = np.mean([result.prices for _, result in own], axis=0)
            genomes[number] = FleetGenome(tuple(plans[unit] for unit in sorted(plans)), rounded_prices(prices))
        waiting = {
            number: request._replace(start=genomes[number], passes=0, reprice=False)
            for number, request in waiting.items()
            if violation(tables, genomes[number], request.capacity)
        }
    return genomes


def group_tasks(tables: FleetTables, request: Request, size: int, random: Generator) -> list[GroupTask]:
    plans, model = request.start.units, tables.fleet.units[0].model
    groups = [
        sorted(group.tolist()) for group in np.array_split(random.permutation(len(plans)), -(-len(plans) // size))
    ]
    usage = np.array([np.sum([plans[unit].usage for unit in group], axis=0) for group in groups])
    # A large fleet's units mostly need only to follow the prices, so each gets less effort.
    cells = len(model.repairs) * model.grid.steps * min(1, _GROUP_SIZE / len(plans)) ** 0.5
    effort = int(np.clip(_EFFORT_PER_CELL * cells, _LEAST_EFFORT, _MOST_EFFORT))
    return [
        GroupTask(
            units=group,
            starts=[plans[unit].sequence for unit in group],
            weights=request.weights * len(plans),
            capacity=share,
            prices=request.start.prices,
            seed=int(random.integers(2**31)),
            effort=effort,
            passes=request.passes,
            reprice=request.reprice,
        )
        for group, share in zip(groups, shares(usage, request.capacity, tables.bays, random.random()), strict=True)
    ]


def shares(usage: Floats, capacity: Floats, whole: slice, offset: float) -> Floats:
    """[group, resource]: what each uses and an equal part of what is free; of an overloaded resource, in proportion.

    The resources in `whole` are not divided. Their rounding has one `offset`, so a group gets runs of steps.
    """
    limited = np.where(np.isfinite(capacity), capacity, 0.0)
    claims = usage + np.maximum(limited - usage.sum(axis=0), 0) / len(usage)
    total = claims.sum(axis=0)
    edges = claims.cumsum(axis=0) * np.divide(limited, total, out=np.zeros_like(total), where=total > 0)
    edges[:, whole] = np.floor(edges[:, whole] + 0.001 + 0.998 * offset)
    return np.where(np.isfinite(capacity), np.diff(edges, axis=0, prepend=0), np.inf)
