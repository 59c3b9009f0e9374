"""From a problem to its front."""

from collections.abc import Callable
from pathlib import Path

import joblib
import numpy as np

from overhaul.errors import InputError
from overhaul.files import PathLike, check_writable
from overhaul.optimizer.archive import nondominated, rounded
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Progress, Run, Triple
from overhaul.optimizer.proof.bounds import lower_bounds
from overhaul.optimizer.proof.infeasibility import explain, refuse_if_impossible
from overhaul.optimizer.search import Execution, search
from overhaul.optimizer.size import check_size
from overhaul.optimizer.thinning import thin
from overhaul.problems.model import GridTables, Schedule, evaluate_all, grid_schedule, model_of
from overhaul.problems.schema import Problem
from overhaul.results.front import Front, Plan
from overhaul.tables.validation import validate


def optimize(
    problem: Problem,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    generations: int | None = None,
    cyclic: bool = False,
    max_levels: int = 6,
    max_schedules: int = 200,
    prove: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    resume: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Front:
    """Search for the schedules that trade money, time and eco best. Raises `InfeasibleError` if it finds none.

    Args:
        problem: From `load`.
        seed: The same seed and generations give the same front, for any number of jobs.
        time_limit: Seconds to search. With no `generations` either, it stops when the front stops improving.
        generations: How many to run.
        cyclic: Search only repeating cycles.
        max_levels: The most nested levels that a cycle may have.
        max_schedules: The most that the front keeps.
        prove: Seconds to spend afterwards on a lower bound for each objective.
        jobs: How many cores to use; by default, all.
        scheduler: The address of a Dask scheduler, to do the work on its cluster.
        checkpoint: A file to save the search in, every few seconds.
        resume: Go on from the checkpoint, if it exists.
        on_progress: Called after each generation.
        should_stop: Asked after each generation. If it says yes, the front found so far is returned.
    """
    options = validate(
        Options,
        {"seed": seed, "time_limit": time_limit, "generations": generations, "prove": prove}
        | {"cyclic": cyclic, "max_levels": max_levels, "max_schedules": max_schedules},
    )
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}.")
    execution = Execution(
        jobs=jobs or joblib.cpu_count(),
        scheduler=scheduler,
        checkpoint=None if checkpoint is None else Path(checkpoint),
        resume=resume,
        on_progress=on_progress or (lambda _: None),
        should_stop=should_stop or (lambda: False),
    )
    if execution.checkpoint:
        check_writable([execution.checkpoint], force=resume)
    check_size(problem)
    tables = GridTables(model_of(problem))
    refuse_if_impossible(tables)

    (evolution, *free), stopped_by = search(tables, options, execution)
    plans = _plans(problem, evolution, options.max_schedules)
    if not plans:
        nearest = min(evolution.population, key=lambda member: member.CV[0]).X
        raise explain(tables, _schedules(problem, evolution, nearest)[0], cyclic=options.cyclic)
    run = Run(options, evolution.generation, stopped_by, evolution.convergence.milestones())
    return Front(
        problem=problem,
        plans=plans,
        run=run,
        bounds=_bounds(tables, plans, run, execution),
        free_points=_free_points(problem, plans, free[0], options.max_schedules) if free else (),
    )


def _plans(problem: Problem, evolution: Evolution, most: int) -> tuple[Plan, ...]:
    """Every figure, and feasibility itself, comes from the evaluator and not from the search's running totals."""
    archive = evolution.archive
    # With an empty archive, the evaluator has the last word on those that the tables put just over a limit.
    genomes = archive.genomes[thin(archive.points, most)] if len(archive) else evolution.population.get("X")[:most, 0]
    schedules = _schedules(problem, evolution, genomes)
    evaluations = evaluate_all(problem, schedules)
    feasible = [index for index, evaluation in enumerate(evaluations) if not evaluation.broken_limits]
    feasible.sort(key=lambda index: evaluations[index].objectives)
    kept = np.compress(nondominated(rounded(np.array([evaluations[index].objectives for index in feasible]))), feasible)
    return tuple(
        Plan(number, schedules[index], evaluations[index], evolution.problem.encoding.levels(genomes[index]))
        for number, index in enumerate(kept, start=1)
    )


def _schedules(problem: Problem, evolution: Evolution, genomes: np.ndarray) -> list[Schedule]:
    return [grid_schedule(problem, depths) for depths in evolution.problem.measured(genomes).repairs]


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
