"""The front of one machine."""

from dataclasses import replace
from typing import Any

import numpy as np

from overhaul.encodings.base import Encoding
from overhaul.encodings.cyclic import CyclicEncoding
from overhaul.encodings.free import FreeEncoding
from overhaul.optimizer.archive import Archive, nondominated
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.kernels.tables import Tables
from overhaul.optimizer.local_search import LocalSearch
from overhaul.optimizer.operators import Scheduling
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Progress, Run, Triple
from overhaul.optimizer.proof.bounds import lower_bounds, prepare_proof
from overhaul.optimizer.proof.infeasibility import explain, refuse_if_impossible
from overhaul.optimizer.search import Execution, evolve
from overhaul.optimizer.tasks import prepare
from overhaul.optimizer.thinning import thin
from overhaul.planning.kept import candidates, kept, nearest_to_feasible
from overhaul.planning.recommended import Starts, off_front_plan
from overhaul.problems.model import GridTables, Schedule, evaluate_all, grid_schedule, model_of
from overhaul.problems.schema import Problem
from overhaul.results.front import Front, Plan

_MOST_STARTS = 24


def machine_front(problem: Problem, options: Options, execution: Execution) -> Front:
    front, starts = _front(problem, options, execution)
    return replace(front, off_front=off_front_plan(front, starts, execution))


def _front(problem: Problem, options: Options, execution: Execution) -> tuple[Front, Starts]:
    tables = GridTables(model_of(problem))
    refuse_if_impossible(tables, execution.report_compiling)
    if options.prove:
        prepare_proof(tables, execution.report_compiling)
    (evolution, *free), run = _search(tables, options, execution)
    plans = _plans(problem, evolution, options.max_schedules)
    if not plans:
        nearest = _schedules(problem, evolution, nearest_to_feasible(evolution))[0]
        raise explain(tables, nearest, cyclic=options.cyclic, on_compile=execution.report_compiling)
    front = Front(
        problem=problem,
        plans=plans,
        run=run,
        bounds=_bounds(tables, plans, run, execution),
        free_points=_free_points(problem, plans, free[0], options.max_schedules) if free else (),
    )
    search = evolution.local_search
    assert isinstance(search, LocalSearch)
    return front, Starts(search.problem.encoding, candidates(evolution, _MOST_STARTS), search.effort)


def _search(grid_tables: GridTables, options: Options, execution: Execution) -> tuple[list[Evolution], Run]:
    """A cyclic run has a second, free evolution beside its own, to show what regularity costs."""
    model, tables = grid_tables.model, build_tables(grid_tables)
    prepare(tables, options.cyclic, execution.report_compiling)
    encodings: list[Encoding[Any]] = [FreeEncoding(model)]
    if options.cyclic:
        encodings.insert(0, CyclicEncoding(model, options.max_levels))
    with execution.workers(model.problem, tables, _tables_of) as workers:
        problems = [Scheduling(encoding, tables) for encoding in encodings]
        evolutions = [Evolution(each, LocalSearch(each, workers, Archive()), options.seed) for each in problems]
        return evolutions, evolve(model.problem, options, execution, evolutions)


def _tables_of(problem: Problem) -> Tables:
    return build_tables(GridTables(model_of(problem)))


def _plans(problem: Problem, evolution: Evolution, most: int) -> tuple[Plan, ...]:
    genomes = candidates(evolution, most)
    schedules = _schedules(problem, evolution, genomes)
    evaluations = evaluate_all(problem, schedules)
    return tuple(
        Plan(number, schedules[index], evaluations[index], _scheduling(evolution).encoding.levels(genomes[index]))
        for number, index in enumerate(kept(problem, schedules, evaluations), start=1)
    )


def _scheduling(evolution: Evolution) -> Scheduling:
    assert isinstance(evolution.problem, Scheduling)
    return evolution.problem


def _schedules(problem: Problem, evolution: Evolution, genomes: np.ndarray) -> list[Schedule]:
    return [grid_schedule(problem, depths) for depths in _scheduling(evolution).measured(genomes).repairs]


def _bounds(tables: GridTables, plans: tuple[Plan, ...], run: Run, execution: Execution) -> tuple[Bound, ...]:
    if not run.options.prove or run.stopped_by == "interrupted":
        return ()
    points = [plan.evaluation.objectives for plan in plans]
    execution.on_progress(Progress("proving", run.generations, points=tuple(points)))
    best = [plans[index].schedule for index in np.argmin(points, axis=0)]
    return lower_bounds(tables, best, run.options.prove, jobs=execution.jobs, should_stop=execution.should_stop)


def _free_points(problem: Problem, plans: tuple[Plan, ...], free: Evolution, most: int) -> tuple[Triple, ...]:
    """A cyclic plan is a free one too, so regularity is never shown to save anything."""
    points = np.array([plan.evaluation.objectives for plan in (*plans, *_plans(problem, free, most))])
    points = points[nondominated(points)]
    return tuple(sorted(map(tuple, points[thin(points, most)].tolist())))
