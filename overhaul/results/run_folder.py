"""run.json: a whole front as it is stored, and the way back. The other files of a run are only views of it."""

import json
from dataclasses import asdict, replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from overhaul.errors import Fault, InputError
from overhaul.files import PathLike, recover
from overhaul.input_model import Count, InputModel
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Bound, Milestone, Run, StopReason, Triple
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.model import Evaluation, Visit, evaluate_all
from overhaul.problems.schema import Level, Problem
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.results.advice import recommended
from overhaul.results.file_names import RUN_FILE
from overhaul.results.listings import Bitmasks, versions
from overhaul.results.more_figures import FIGURES
from overhaul.results.plan import OFF_FRONT, FleetPlan, FrontData, Plan
from overhaul.results.stored_visits import fleet_schedule_of
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.validation import validate
from overhaul.translation import adopt_language, tr

FORMAT = 2  # Format 1 lacks the figures of `more_figures`.


class _StoredPlan(InputModel):
    """Scopes are bitmasks: with their names, a large front would take a hundred times the room."""

    number: int
    evaluation: Evaluation
    at: tuple[float, ...]
    bitmask: tuple[str, ...]
    levels: tuple[Level, ...] = ()
    visits_by_unit: tuple[Count, ...] = ()


class _StoredRun(InputModel):
    format: Literal[1, 2]
    versions: dict[str, str]
    seed: int
    generations: int
    stopped_by: StopReason
    options: Options
    problem: Problem
    current: Evaluation | None = None
    bounds: tuple[Bound, ...] = ()
    plans: Annotated[tuple[_StoredPlan, ...], Field(min_length=1)]
    free_points: tuple[Triple, ...] = ()
    history: tuple[Milestone, ...] = ()
    bay_saving: Triple | None = None
    recommended: _StoredPlan | None = None
    previous: PreviousPlan | None = None


def run_bytes(front: FrontData) -> bytes:
    run, bitmasks = front.run, Bitmasks(front.problem)
    document = {
        "format": FORMAT,
        "versions": versions(),
        "seed": run.options.seed,
        "generations": run.generations,
        "stopped_by": run.stopped_by,
        "options": run.options.model_dump(),
        "problem": problem_document(front.problem),
        "current": front.current and asdict(front.current.evaluation),
        "recommended": (plan := recommended(front)) and _stored(plan, bitmasks),
        "bounds": [asdict(bound) for bound in front.bounds],
        "plans": [_stored(each, bitmasks) for each in front],
        "free_points": front.free_points,
        "history": [asdict(milestone) for milestone in run.history],
    }
    document |= {"bay_saving": front.bay_saving} if front.problem.units else {}
    if previous := front.problem.previous:
        document["previous"] = previous.model_dump(mode="json", exclude_defaults=True)
    return document_bytes(document, ".json")


def read_run(folder: PathLike) -> FrontData:
    path = Path(folder) if Path(folder).name == RUN_FILE else Path(folder) / RUN_FILE
    recover(path.parent)
    stored = validate(_StoredRun, _read(path), file=str(path))
    bitmasks, problem = Bitmasks(stored.problem), stored.problem.model_copy(update={"previous": stored.previous})
    adopt_language(problem.settings.language)
    try:
        _check_previous(problem)
        plans = tuple(_restored(number, plan, bitmasks, problem) for number, plan in enumerate(stored.plans, start=1))
        own = stored.recommended
        off_front = _restored(OFF_FRONT, own, bitmasks, problem) if own and own.number == OFF_FRONT else None
    except ValueError as error:
        raise InputError(
            Fault(tr("it has been changed: {error}", error=error), file=str(path), table="plans")
        ) from None
    if stored.format == 1:
        plans = _completed(problem, plans)
    run = Run(stored.options, stored.generations, stored.stopped_by, stored.history)
    return FrontData(problem, plans, run, stored.bounds, stored.free_points, stored.bay_saving, off_front)


def _stored(plan: Plan, bitmasks: Bitmasks) -> dict[str, Any]:
    return {
        "number": plan.number,
        "evaluation": asdict(plan.evaluation),
        "at": [visit.at for visit in plan.visits],
        "bitmask": [bitmasks.of(visit.scope) for visit in plan.visits],
        "levels": [level.model_dump() for level in plan.levels],
    } | ({"visits_by_unit": [len(own) for own in plan.schedule.values()]} if isinstance(plan, FleetPlan) else {})


def _restored(number: int, plan: _StoredPlan, bitmasks: Bitmasks, problem: Problem) -> Plan:
    if plan.number != number:
        raise ValueError(tr("schedule {number} stands where {expected} should.", number=plan.number, expected=number))
    if len(plan.at) != len(plan.bitmask):
        raise ValueError(
            tr(
                "schedule {number} has {count} visits but {bitmask_count} scopes.",
                number=number,
                count=len(plan.at),
                bitmask_count=len(plan.bitmask),
            )
        )
    schedule = tuple(map(Visit, plan.at, map(cache(bitmasks.scope), plan.bitmask)))
    if problem.units:
        return FleetPlan(number, fleet_schedule_of(problem, schedule, plan.visits_by_unit), plan.evaluation)
    if any(later <= earlier for earlier, later in pairwise([0, *plan.at, problem.settings.horizon])):
        raise ValueError(tr("the visits of schedule {number} are out of order, or outside the horizon.", number=number))
    return Plan(number, schedule, plan.evaluation, plan.levels)


def _check_previous(problem: Problem) -> None:
    units, repairs = {unit.name for unit in problem.units} or {""}, set(problem.repair_names)
    for visit in problem.previous.visits if problem.previous else ():
        if visit.unit not in units or not repairs.issuperset(visit.scope):
            raise ValueError(tr("the previous plan names a unit or a repair that the problem does not have."))


def _completed(problem: Problem, plans: tuple[Plan, ...]) -> tuple[Plan, ...]:
    """With the figures that were stored as they are, and the others worked out."""
    completed = []
    for plan, found in zip(plans, evaluate_all(problem, [plan.schedule for plan in plans]), strict=True):
        figures = {key: getattr(found, key) for key in (*FIGURES, "resources")}
        completed.append(replace(plan, evaluation=replace(plan.evaluation, **figures)))
    return tuple(completed)


def _read(path: Path) -> dict[str, Any]:
    def refusal(message: str) -> InputError:
        return InputError(Fault(message, file=str(path)))

    if not path.is_file():
        raise refusal(tr("there is no such file. Give the folder that `overhaul optimize` wrote, its --out."))
    try:
        document = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise refusal(tr("it is damaged, and cannot be read as JSON: {error}.", error=error)) from None
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise refusal(tr("it has no `format`, so Overhaul did not write it."))
    if document["format"] > FORMAT:
        raise refusal(
            tr(
                "it has format {format}, and this Overhaul reads up to {latest}. Use a later one.",
                format=document["format"],
                latest=FORMAT,
            )
        )
    return document
