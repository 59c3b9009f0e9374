"""The searches that the benchmark compares. Each returns its fronts over time, as (seconds, points)."""

import time
from collections.abc import Callable
from typing import Any

import joblib
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling

from benchmarks import highs_alone
from overhaul.arrays import Floats
from overhaul.encodings.free import FreeEncoding
from overhaul.optimizer.archive import Archive
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.local_search import LocalSearch
from overhaul.optimizer.operators import Scheduling
from overhaul.optimizer.tasks import measured, prepare
from overhaul.optimizer.workers import local_workers
from overhaul.problems.model import GridTables, evaluate, model_of
from overhaul.problems.schema import Problem

Trace = list[tuple[float, Floats]]


def overhaul(problem: Problem, seconds: float, weightings: Floats, *, memetic: bool = True) -> Trace:
    tables = _tables(problem)
    with local_workers(tables, joblib.cpu_count()) as workers:
        scheduling = Scheduling(FreeEncoding(model_of(problem)), tables)
        evolution = Evolution(scheduling, LocalSearch(scheduling, workers, Archive()), seed=1, memetic=memetic)
        return _follow(evolution.advance, evolution.archive, seconds)


def without_local_search(problem: Problem, seconds: float, weightings: Floats) -> Trace:
    return overhaul(problem, seconds, weightings, memetic=False)


def stock_nsga2(problem: Problem, seconds: float, weightings: Floats) -> Trace:
    """pymoo's bit-string operators on a bit for each repair and grid point, with Overhaul's evaluator."""
    archive, operators = Archive(), {"crossover": TwoPointCrossover(), "mutation": BitflipMutation()}
    algorithm = NSGA2(sampling=BinaryRandomSampling(), **operators)
    algorithm.setup(_BitString(problem, archive), termination=NoTermination(), seed=1)
    return _follow(algorithm.next, archive, seconds)


def highs(problem: Problem, seconds: float, weightings: Floats) -> Trace:
    """HiGHS is told the weightings that it is judged on, and shares its time among them."""
    started, points, trace = time.monotonic(), np.empty((0, 3)), []
    for weights in weightings:
        if (schedule := highs_alone.solve(problem, weights, seconds / len(weightings))) is not None:
            points = np.vstack([points, evaluate(problem, schedule).objectives])
        trace.append((time.monotonic() - started, points))
    return trace


CONTENDERS: dict[str, Callable[[Problem, float, Floats], Trace]] = {
    "Overhaul": overhaul,
    "Without local search": without_local_search,
    "Stock NSGA-II": stock_nsga2,
    "HiGHS alone": highs,
}


class _BitString(PymooProblem):
    def __init__(self, problem: Problem, archive: Archive) -> None:
        tables, self.repairs = _tables(problem), model_of(problem).repairs
        super().__init__(n_var=len(tables.repairs) * (tables.steps - 1), n_obj=3, n_ieq_constr=1, xl=0, xu=1)
        self.tables, self.archive = tables, archive

    def _evaluate(self, bits: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        chosen = bits.astype(bool).reshape(len(bits), len(self.repairs), -1).swapaxes(0, 1)
        results = measured(
            self.tables, self.repairs.to_depths(np.pad(chosen, ((0, 0), (0, 0), (1, 1)))).swapaxes(0, 1)
        ).results
        self.archive.add(results, lambda rows: [None] * len(rows))
        out["F"], out["G"] = np.hsplit(results, [3])


def _tables(problem: Problem) -> Tables:
    tables = build_tables(GridTables(model_of(problem)))
    prepare(tables, False, on_compile=lambda _: None)
    return tables


def _follow(advance: Callable[[], object], archive: Archive, seconds: float) -> Trace:
    started, trace = time.monotonic(), []
    while time.monotonic() - started < seconds:
        advance()
        trace.append((time.monotonic() - started, archive.points))
    return trace
