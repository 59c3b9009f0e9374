"""Reading a request, and answering it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path
from typing import Any

from overhaul import examples
from overhaul.errors import Fault, InputError
from overhaul.loading.load import load
from overhaul.optimizer.options import Options
from overhaul.optimizer.size import check_size, default_schedules
from overhaul.problems.checks import review
from overhaul.problems.evaluating import NO_CYCLES, AnySchedule, refuse_fleet, widened
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.files.previous_plan import check_freezing, load_previous
from overhaul.problems.files.saving import problem_bytes
from overhaul.problems.files.schedule_file import load_schedule
from overhaul.problems.schema import Problem
from overhaul.results.front import load_front
from overhaul.results.labels import title
from overhaul.results.plan import Plan, unnumbered_plan
from overhaul.results.writers.work_plan_files import work_plan_bytes
from overhaul.service import requests
from overhaul.service.body import Body
from overhaul.service.refusal import RefusedError
from overhaul.service.requests import AnswerFormat, RunRequest
from overhaul.service.run import Accepted
from overhaul.service.tasks.replies import answer_bytes, noting_warnings
from overhaul.studies import catalogue
from overhaul.studies.answer import Answer
from overhaul.studies.evaluation import evaluation_answer
from overhaul.tables.documents import read_document
from overhaul.tables.options import ReadOptions
from overhaul.tables.sources import is_document
from overhaul.tables.validation import validate
from overhaul.translation import chosen_language, tr


def accept(max_run_time: int, body: Body) -> Accepted:
    with reading(body, "problem") as (sent, noted):
        request, problem = _run_request(sent)
        check_size(problem)
        if request.cyclic:
            refuse_fleet(problem, tr(NO_CYCLES))
        check_freezing(problem, request.previous is not None, request.freeze_days)
        document = problem_document(problem)
        if language := chosen_language():  # The run's files are written later, by another worker.
            document["settings"]["language"] = language
        if request.previous is not None:
            previous = load_previous(problem, request.previous, ReadOptions(**request.reading))
            document["previous"] = previous.model_dump(mode="json") | {"freeze_days": request.freeze_days}
    if (seconds := (request.time_limit or 0) + (request.prove or 0)) > max_run_time:
        message = tr(
            "{seconds:g} s in all is more than this server allows a run, {max_run_time:,} s.",
            seconds=seconds,
            max_run_time=max_run_time,
        )
        raise RefusedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, Fault(message, field="time_limit"))
    if "max_schedules" not in request.model_fields_set:
        request = request.model_copy(update={"max_schedules": default_schedules(problem)})
    return Accepted(
        name=request.name or problem.name[: requests.MAX_NAME] or next(iter(body.file_names.values()), tr("Unnamed")),
        note=problem.note,
        problem=json.dumps(document),
        options=request.model_dump(include=set(Options.model_fields)),
        settings=problem.settings.model_dump(mode="json") | _extent(problem),
        warnings=noted,
    )


def _extent(problem: Problem) -> dict[str, Any]:
    """A fleet has no one horizon in usage."""
    return {"horizon": None, "units": len(problem.units)} if problem.units else {"horizon": problem.settings.horizon}


def check(form: AnswerFormat, body: Body) -> bytes:
    with reading(body, "problem") as (sent, noted):
        request = validate(requests.CheckRequest, sent)
        problem = load(request.problem, **request.reading)
        found = review.check(problem)
    answer = Answer("check", title(problem), found.sentences, found.values, found.tables)
    return answer_bytes(answer, [*noted, *found.warnings], form)


def evaluate(form: AnswerFormat, body: Body) -> bytes:
    with reading(body, "problem") as (sent, noted):
        request = validate(requests.EvaluateRequest, sent)
        answer = evaluation_answer(*_with_schedule(request), with_dependents=request.with_dependents)
    return answer_bytes(answer, noted, form)


def _with_schedule(request: requests.EvaluateRequest) -> tuple[Problem, AnySchedule]:
    problem = load(request.problem, **request.reading)
    return problem, load_schedule(problem, request.schedule, **request.reading)


def study(name: str, form: AnswerFormat, body: Body) -> bytes:
    with reading(body, "study") as (sent, noted):
        request = validate(requests.StudyRequest, sent if body.is_form else {"study": sent})
        source = request.study
        # As a file, a document could name other files to be read. As data it cannot.
        if isinstance(source, Path) and is_document(source):
            document = read_document(source, ReadOptions(request.encoding))
            source = validate(requests.StudyRequest, {"study": document}, file=str(source)).study
        answer = catalogue.run_study(name, source, encoding=request.encoding, decimal=request.decimal)
    return answer_bytes(answer, noted, form)


def work_plan(folder: Path, query: requests.WorkPlanQuery) -> bytes:
    front = load_front(folder)
    plan = front.pick(number=query.number, prefer=query.prefer)
    return _work_plan_bytes(front.problem, plan, query)


def own_work_plan(layout: requests.WorkPlanLayout, body: Body) -> bytes:
    with reading(body, "problem") as (sent, _):
        request = validate(requests.EvaluateRequest, sent)
        problem, schedule = _with_schedule(request)
        schedule = widened(problem, schedule) if request.with_dependents else schedule
        return _work_plan_bytes(problem, unnumbered_plan(problem, schedule), layout)


def _work_plan_bytes(problem: Problem, plan: Plan, layout: requests.WorkPlanLayout) -> bytes:
    dating = layout.model_dump(include={"start", "usage_per_year", "working_days"})
    return work_plan_bytes(problem, plan, f".{layout.format}", **dating)


def example(name: str, suffix: str) -> bytes:
    if name in catalogue.STUDIES:
        return catalogue.example_bytes(name, suffix)
    return problem_bytes(examples.example(name), suffix)


@contextmanager
def reading(body: Body, main: str) -> Iterator[tuple[dict[str, Any], list[str]]]:
    """What was sent, and the warnings that reading it gives. They go with a refusal too, since they may explain it."""
    with noting_warnings(body.in_users_terms) as noted:
        try:
            with body.opened(main) as sent:
                yield sent, noted
        except InputError as error:
            faults = map(body.renamed, error.faults)
            raise RefusedError(HTTPStatus.UNPROCESSABLE_ENTITY, *faults, warnings=noted) from None


def _run_request(sent: dict[str, Any]) -> tuple[RunRequest, Problem]:
    """The options and the problem are checked apart, so that the faults of both are raised together."""
    options = {key: sent.pop(key) for key in list(sent) if key not in requests.CheckRequest.model_fields}
    faults: tuple[Fault, ...] = ()
    reading_given: dict[str, Any] = {}
    try:
        given = validate(requests.CheckRequest, sent)
        reading_given = given.reading
        problem = load(given.problem, **reading_given)
    except InputError as error:
        faults = error.faults
    return validate(RunRequest, {"problem": {}} | reading_given | options, faults=faults), problem
