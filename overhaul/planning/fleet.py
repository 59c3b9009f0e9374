"""The front of a fleet."""

from dataclasses import replace

import numpy as np

from overhaul.errors import InfeasibleError, InputError
from overhaul.optimizer.archive import Archive
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.fleet.extra_bays import bay_saving, fewest_extra_bays
from overhaul.optimizer.fleet.genome import FleetEncoding, FleetGenome
from overhaul.optimizer.fleet.local_search import FleetProblem, FleetSearch
from overhaul.optimizer.fleet.tables import FleetTables
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Progress, Run
from overhaul.optimizer.proof.fleet.bounds import fleet_lower_bounds, prepare_fleet_proof
from overhaul.optimizer.proof.fleet.obstacles import refuse_fleet_if_impossible
from overhaul.optimizer.search import Execution, evolve
from overhaul.optimizer.tasks import prepare
from overhaul.planning.kept import candidates, kept, nearest_to_feasible
from overhaul.planning.recommended_fleet import off_front_fleet_plan
from overhaul.problems.evaluating import NO_CYCLES
from overhaul.problems.fleet import evaluate_fleet, fleet_breaches, fleet_of
from overhaul.problems.fleet.wording import breach_sentence
from overhaul.problems.schema import Problem
from overhaul.results.front import Front
from overhaul.results.plan import FleetPlan
from overhaul.translation import tr

_MOST_BREACHES = 10


def fleet_front(problem: Problem, options: Options, execution: Execution) -> Front:
    if options.cyclic:
        raise InputError(tr(NO_CYCLES))
    tables = _tables_of(problem)
    _refuse_if_impossible(tables, options.seed, execution)
    if options.prove:
        prepare_fleet_proof(tables.fleet, execution.report_compiling)
    prepare(tables.of_unit(0), False, execution.report_compiling)
    with execution.workers(problem, tables, _tables_of) as workers:
        search = FleetSearch(scheduling := FleetProblem(tables), workers, Archive())
        evolution = Evolution(scheduling, search, options.seed)
        run = evolve(problem, options, execution, [evolution])
        plans, genomes = _plans(tables, candidates(evolution, options.max_schedules))
        if not plans:
            raise _no_plan(search, nearest_to_feasible(evolution)[0], options.seed)
        finished = run.stopped_by != "interrupted" and len(search.archive) > 0
        saving = bay_saving(search, options.seed) if finished else None
    front = Front(problem, plans, run, bounds=_bounds(tables, plans, run, execution), bay_saving=saving)
    return replace(front, off_front=off_front_fleet_plan(front, tables.fleet, genomes, search.passes, execution))


def _refuse_if_impossible(tables: FleetTables, seed: int, execution: Execution) -> None:
    """Where the bays are the cause, the refusal also says how many more were found to be enough."""
    try:
        refuse_fleet_if_impossible(tables.fleet, execution.report_compiling)
    except InfeasibleError as error:
        if "bays" not in error.limits:
            raise
        prepare(tables.of_unit(0), False, execution.report_compiling)
        with execution.workers(tables.fleet.problem, tables, _tables_of) as workers:
            search, random = FleetSearch(FleetProblem(tables), workers, Archive()), np.random.default_rng(seed)
            (start,) = search.repair(np.fromiter(FleetEncoding(tables).sample(1, random), dtype=object), random)
            raise InfeasibleError(f"{error}\n{_advice(search, start, seed)}", error.limits, proven=True) from None


def _bounds(tables: FleetTables, plans: tuple[FleetPlan, ...], run: Run, execution: Execution) -> tuple[Bound, ...]:
    if not run.options.prove or run.stopped_by == "interrupted":
        return ()
    points = tuple(plan.evaluation.objectives for plan in plans)
    execution.on_progress(Progress("proving", run.generations, points=points))
    best, seconds = np.min(points, axis=0).tolist(), run.options.prove
    return fleet_lower_bounds(tables.fleet, best, seconds, jobs=execution.jobs, should_stop=execution.should_stop)


def _tables_of(problem: Problem) -> FleetTables:
    return FleetTables(fleet_of(problem))


def _plans(tables: FleetTables, genomes: np.ndarray) -> tuple[tuple[FleetPlan, ...], list[FleetGenome]]:
    """The plans that go on the front, and their genomes."""
    schedules = list(map(FleetEncoding(tables).schedule, genomes))
    evaluations = evaluate_fleet(tables.fleet, schedules)
    order = kept(tables.fleet.problem, schedules, evaluations)
    plans = (FleetPlan(number, schedules[index], evaluations[index]) for number, index in enumerate(order, start=1))
    return tuple(plans), list(genomes[order])


def _no_plan(search: FleetSearch, nearest: FleetGenome, seed: int) -> InfeasibleError:
    fleet = search.tables.fleet
    broken = list(fleet_breaches(fleet, FleetEncoding(search.tables).schedule(nearest)))
    lines = [
        tr("The search found no plan for the fleet that keeps every limit. It is not proven that there is none."),
        tr("The nearest attempt breaks:"),
        *(f"- {breach_sentence(fleet.settings, breach)}" for breach in broken[:_MOST_BREACHES]),
        *([tr("- and {count:,} more.", count=len(broken) - _MOST_BREACHES)] if len(broken) > _MOST_BREACHES else []),
        _advice(search, nearest, seed),
    ]
    return InfeasibleError("\n".join(lines), tuple(dict.fromkeys(breach.name for breach in broken)), proven=False)


def _advice(search: FleetSearch, start: FleetGenome, seed: int) -> str:
    if not search.tables.depot.has_bay_limit.any():
        return tr("Try a longer search, or ease the limits.")
    if (extra := fewest_extra_bays(search, start, seed)) is None:
        return tr("No plan was found with a bay for every unit either, so ease the other limits.")
    found = (
        tr("With 1 more bay, a plan was found.")
        if extra == 1
        else tr("With {extra} more bays, a plan was found.", extra=extra)
    )
    return tr("{found} For units that start in arrears, more grace_days may do instead.", found=found)
