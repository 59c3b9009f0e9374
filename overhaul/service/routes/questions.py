"""Requests that are answered at once, and the files to start from."""

from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request, Response

from overhaul.errors import suggestion
from overhaul.examples import EXAMPLES
from overhaul.problems.files.template import template_bytes
from overhaul.service.refusal import RefusedError
from overhaul.service.requests import (
    AnswerFormat,
    CheckRequest,
    EvaluateRequest,
    FitRequest,
    ImportFormat,
    ImportRequest,
    LogRequest,
    StudyRequest,
    WorkPlanLayout,
)
from overhaul.service.routes.common import MEDIA_TYPES, ThePool, file_reply, gives, only_in_query, takes
from overhaul.service.tasks import logs, questions
from overhaul.studies.catalogue import STUDIES
from overhaul.translation import tr

router = APIRouter(tags=["questions"])

Format = Annotated[AnswerFormat, Query(description="`display` is for the service's own page, and may change.")]


def _question(path: str, body: dict[str, Any], keys: str) -> Callable[[Callable[..., Any]], Any]:
    """The decorator for a route whose JSON answer has these `keys`."""
    answer = gives(f"{keys}; `sentences`, the answer in words; and `warnings`.", "json", "xlsx", "html")
    return router.post(path, openapi_extra=body, responses=answer, dependencies=[only_in_query("format")])


@_question(
    "/check",
    takes(CheckRequest, "problem"),
    "`problem`; the `step` of its grid; `elements`, each with its `mean_life` and the cost of `one_failure`",
)
async def check_problem(request: Request, pool: ThePool, format: Format = "json") -> Response:
    """What was understood of a problem, and its likely mistakes."""
    return _reply("check", format, await pool.ask(partial(questions.check, format), request))


@_question(
    "/evaluate",
    takes(EvaluateRequest, "problem", "schedule"),
    "`money`, `time`, `eco`, `peak_rate`, `failures` and `broken_limits`; the same under `current`, if it is given",
)
async def evaluate_schedule(request: Request, pool: ThePool, format: Format = "json") -> Response:
    """What a schedule costs, and which limits it breaks."""
    return _reply("evaluate", format, await pool.ask(partial(questions.evaluate, format), request))


@router.post(
    "/work-plan",
    response_class=Response,
    openapi_extra=takes(EvaluateRequest, "problem", "schedule"),
    responses=gives("The work plan.", "xlsx", "html", "csv", "json", "ics"),
)
async def write_work_plan(request: Request, layout: Annotated[WorkPlanLayout, Query()], pool: ThePool) -> Response:
    """Any schedule as a work plan, such as one that was edited."""
    return _reply("work-plan", layout.format, await pool.ask(partial(questions.own_work_plan, layout), request))


@_question(
    "/fit",
    takes(FitRequest, "records"),
    "`fits`, each with its `element`, `mode`, `law`, `parameters`, their `intervals`, `log_likelihood` and `aic`",
)
async def fit_records(request: Request, pool: ThePool, format: Format = "json") -> Response:
    """Failure laws fitted to a failure log, the best first within each element."""
    return _reply("fit", format, await pool.ask(partial(logs.fit, format), request))


@router.post(
    "/import",
    openapi_extra=takes(ImportRequest, "records", "into"),
    responses=gives(
        "`problem`, `notes`, `sentences` and `warnings`; or the problem's file.", "json", "xlsx", "yaml", "toml"
    ),
    dependencies=[only_in_query("format")],
)
async def import_log(request: Request, pool: ThePool, format: ImportFormat = "json") -> Response:
    """A problem made from a maintenance log, or an existing one moved to the log's last day."""
    return _reply("problem", format, await pool.ask(partial(logs.import_problem, format), request))


@router.post(
    "/log",
    openapi_extra=takes(LogRequest, "records"),
    responses=gives("Its first `rows`, its `columns` with their roles, and its `words` with their meanings.", "json"),
    dependencies=[only_in_query()],
)
async def preview_log(request: Request, pool: ThePool) -> Response:
    """How a log is read, even if it would be refused. This is for the service's own page, and may change."""
    return _reply("log", "json", await pool.ask(logs.show, request))


def _takes_study() -> dict[str, Any]:
    description = takes(StudyRequest, "study")
    description["requestBody"]["content"][MEDIA_TYPES["json"]] = {"schema": {"type": "object"}}
    return description


@_question("/studies/{name}", _takes_study(), "The study's own values")
async def run_study(name: str, request: Request, pool: ThePool, format: Format = "json") -> Response:
    """A stand-alone study. A JSON body is the study's input itself, with the keys of its example."""
    _require(name, "study", list(STUDIES))
    return _reply(name, format, await pool.ask(partial(questions.study, name, format), request))


@router.get("/studies")
async def list_studies() -> list[dict[str, str]]:
    """Each study's `name`, the `question` that it answers, and an `example` in YAML."""
    return [{"name": name, "question": study.question, "example": study.example} for name, study in STUDIES.items()]


@router.get("/examples")
async def list_examples() -> list[dict[str, str]]:
    """Each example problem's `name`, and what it is `about`."""
    return [{"name": name, "about": tr(about)} for name, about in EXAMPLES.items()]


@router.get("/examples/{name}", responses=gives("The example.", "json", "xlsx", "yaml", "toml"))
async def download_example(
    name: str, pool: ThePool, format: Literal["json", "xlsx", "yaml", "toml"] = "json"
) -> Response:
    """An example problem, or a study's example."""
    _require(name, "example", [*EXAMPLES, *STUDIES])
    return file_reply(f"{name}.{format}", await pool.ask(partial(questions.example, name, f".{format}")))


@router.get("/template", response_class=Response, responses=gives("The workbook.", "xlsx"))
async def download_template(pool: ThePool) -> Response:
    """An empty workbook, with help on every column."""
    return file_reply("template.xlsx", await pool.ask(template_bytes))


def _require(name: str, kind: str, known: list[str]) -> None:
    if name not in known:
        message = tr(
            "there is no {kind} {name!r}.{hint} There are {known}.",
            kind=kind,
            name=name,
            hint=suggestion(name, known),
            known=", ".join(known),
        )
        raise RefusedError(HTTPStatus.NOT_FOUND, message)


def _reply(stem: str, form: str, content: bytes) -> Response:
    return file_reply(f"{stem}.{'json' if form == 'display' else form}", content)
