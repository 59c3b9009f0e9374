"""The public `optimize`: checks its options, and plans one machine or a fleet."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import joblib

from overhaul.errors import InfeasibleError, InputError
from overhaul.files import PathLike, check_writable
from overhaul.optimizer.options import Freezing, Options
from overhaul.optimizer.outcome import Progress
from overhaul.optimizer.search import Execution
from overhaul.optimizer.size import check_size, default_schedules
from overhaul.planning.freezing import with_previous
from overhaul.planning.machine import machine_front
from overhaul.problems.files.previous_plan import check_freezing, load_previous
from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.results.front import Front
from overhaul.tables.validation import validate
from overhaul.translation import in_problems_language, tr


@in_problems_language
def optimize(
    problem: Problem,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    generations: int | None = None,
    cyclic: bool = False,
    max_levels: int = 6,
    max_schedules: int | None = None,
    prove: float | None = None,
    previous: Any = None,
    freeze_days: float = 0,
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
        max_schedules: The most that the front keeps. By default 200, or for a fleet 30 or fewer.
        prove: Seconds to spend afterwards on a lower bound for each objective.
        previous: An old plan to start from and compare with: a work plan's file or rows, or a `Plan`.
        freeze_days: Keep the old plan's visits of so many days from the start, and add none then if the limits allow.
        jobs: How many cores to use; by default, all.
        scheduler: The address of a Dask scheduler, to do the work on its cluster.
        checkpoint: A file to save the search in, every few seconds.
        resume: Go on from the checkpoint, if it exists.
        on_progress: Called after each generation.
        should_stop: Asked after each generation. If it says yes, the front found so far is returned.
    """
    most = default_schedules(problem) if max_schedules is None else max_schedules
    options = validate(
        Options,
        {"seed": seed, "time_limit": time_limit, "generations": generations, "prove": prove}
        | {"cyclic": cyclic, "max_levels": max_levels, "max_schedules": most},
    )
    if jobs is not None and jobs < 1:
        raise InputError(tr("jobs must be 1 or more, not {jobs}.", jobs=jobs))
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
    freeze_days = validate(Freezing, {"freeze_days": freeze_days}).freeze_days
    check_freezing(problem, previous is not None, freeze_days)
    if previous is not None:
        old_plan = previous if isinstance(previous, PreviousPlan) else load_previous(problem, previous)
        problem = with_previous(problem, old_plan, freeze_days)
    elif problem.previous:  # It is the problem of an earlier front.
        problem = problem.model_copy(update={"previous": None})
    try:
        return _front(problem, options, execution)
    except InfeasibleError as error:
        if not freeze_days:
            raise
        advice = tr("The old plan's visits in the frozen days count as booked. With fewer freeze_days, they can move.")
        raise InfeasibleError(f"{error}\n{advice}", error.limits, error.proven) from None


def _front(problem: Problem, options: Options, execution: Execution) -> Front:
    if problem.units:
        from overhaul.planning.fleet import fleet_front  # One machine's run need not wait for these modules.

        return fleet_front(problem, options, execution)
    return machine_front(problem, options, execution)
