"""Launching runs, following them, and fetching what they wrote."""

import json
from functools import partial
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import FileResponse
from starlette.concurrency import run_in_threadpool

from overhaul.errors import suggestion
from overhaul.service.body import json_object, receive
from overhaul.service.refusal import RefusedError
from overhaul.service.requests import RenameRequest, RunRequest, WorkPlanQuery
from overhaul.service.routes import common
from overhaul.service.routes.common import TheConfig, ThePool, TheStore, TheSupervisor, gives, takes
from overhaul.service.run import Run, RunList
from overhaul.service.tasks import questions
from overhaul.tables.validation import validate
from overhaul.translation import tr, translatable

router = APIRouter(prefix="/runs", tags=["runs"])
_FORMATS = ("xlsx", "html", "csv", "json")
_RESTARTED = translatable(
    "an earlier version made this run, and began today's cycle anew on used equipment. The savings in its summary and "
    "files are wrong. Its schedules are right, and a new work plan has the right savings. Repeat the run to get all."
)


def _find(id: str, store: TheStore) -> Run:
    if (run := store.get(id)) is None:
        raise _no_such(id)
    return run


def _no_such(run_id: str) -> RefusedError:
    return RefusedError(
        HTTPStatus.NOT_FOUND, tr("there is no run {run_id!r}. It may have been deleted.", run_id=run_id)
    )


TheRun = Annotated[Run, Depends(_find)]


@router.post(
    "",
    status_code=HTTPStatus.ACCEPTED,
    dependencies=[common.only_in_query()],
    openapi_extra=takes(RunRequest, "problem", "previous"),
)
async def launch_run(
    request: Request, response: Response, config: TheConfig, store: TheStore, pool: ThePool, supervisor: TheSupervisor
) -> Run:
    """Check a problem and queue its search. Once this has answered, the run survives any crash."""
    accepted = await pool.ask(partial(questions.accept, config.max_run_time), request)
    if (run := await run_in_threadpool(store.add, accepted, config.max_queue)) is None:
        message = tr(
            "the queue is at its limit of {max_queue:,}. Try again when a run has finished.", max_queue=config.max_queue
        )
        raise RefusedError(HTTPStatus.TOO_MANY_REQUESTS, message)
    supervisor.wake()
    response.headers["Location"] = f"{request.url.path}/{run.id}"
    return run


@router.get("")
def list_runs(
    store: TheStore,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    offset: Annotated[int, Query(ge=0, lt=2**63)] = 0,
) -> RunList:
    """The newest first."""
    return store.page(limit, offset)


@router.get("/{id}")
def show_run(run: TheRun, store: TheStore, supervisor: TheSupervisor) -> Run:
    """Its status, and its progress, result or error."""
    run.progress = supervisor.progress.get(run.id) if run.status == "running" else None
    if _restarted_the_cycle(run, store):
        run.warnings.append(tr(_RESTARTED))
    return run


@router.patch("/{id}", openapi_extra=takes(RenameRequest))
async def rename_run(run: TheRun, request: Request, store: TheStore) -> Run:
    """Give it another name."""
    name = validate(RenameRequest, json_object(await receive(request, megabytes=0.01))).name
    await run_in_threadpool(store.rename, run.id, name)
    return run.model_copy(update={"name": name})


@router.post("/{id}/stop")
def stop_run(run: TheRun, store: TheStore) -> Run:
    """End the search early, and keep the front found so far. The run goes on to `done`."""
    if not store.stop(run.id):
        raise _ended()
    return _find(run.id, store)


@router.post("/{id}/cancel")
def cancel_run(run: TheRun, store: TheStore) -> Run:
    """End the run, and keep no result."""
    if run.status != "cancelled" and not store.cancel(run.id):
        raise _ended()
    return _find(run.id, store)


@router.delete("/{id}", status_code=HTTPStatus.NO_CONTENT)
def delete_run(run: TheRun, store: TheStore) -> None:
    """Remove the run and its files, cancelling it if it is under way."""
    store.delete(run.id)


@router.get("/{id}/problem", responses=gives("A `Problem`.", "json"))
def show_problem(id: str, store: TheStore) -> Response:
    """The problem as it was understood. With the run's `options`, it repeats the run."""
    if (problem := store.problem(id)) is None:
        raise _no_such(id)
    if '"previous":' in problem:  # The old plan is stored with it, but is no part of a problem's file.
        problem = json.dumps({key: value for key, value in json.loads(problem).items() if key != "previous"})
    return common.file_reply("problem.json", problem.encode())


@router.get("/{id}/files/{name}", response_class=Response, responses=gives("The file.", *_FORMATS))
def download_file(run: TheRun, name: str, store: TheStore) -> FileResponse:
    """One of `result.files`."""
    files = _files(run)
    if name not in files:
        message = tr(
            "this run has no file {name!r}.{hint} It has {files}.",
            name=name,
            hint=suggestion(name, files),
            files=", ".join(files),
        )
        raise RefusedError(HTTPStatus.NOT_FOUND, message)
    if not (path := store.folder(run.id) / name).is_file():
        raise RefusedError(
            HTTPStatus.NOT_FOUND, tr("{name} is gone from the server's data folder. Repeat the run.", name=name)
        )
    return FileResponse(path, media_type=common.media_type(name), headers=common.file_headers(name))


@router.get("/{id}/work-plan", response_class=Response, responses=gives("The work plan.", *_FORMATS, "ics"))
async def download_work_plan(
    run: TheRun, query: Annotated[WorkPlanQuery, Query()], store: TheStore, pool: ThePool
) -> Response:
    """One schedule's visits, with their operations, hours and resources, and dates if there is a `start`."""
    _files(run)
    content = await pool.ask(partial(questions.work_plan, store.folder(run.id), query))
    return common.file_reply(f"work-plan.{query.format}", content)


def _restarted_the_cycle(run: Run, store: TheStore) -> bool:
    """Only runs from before format 2 lack the setting `cycle`. A stored problem leaves out an `age` of 0."""
    if "cycle" in run.settings or not run.result or "comparison.csv" not in run.result.files:
        return False
    return '"age":' in (store.problem(run.id) or "")


def _files(run: Run) -> list[str]:
    if run.result is None:
        raise RefusedError(
            HTTPStatus.CONFLICT, tr("this run has no result: its status is {status}.", status=run.status)
        )
    return run.result.files


def _ended() -> RefusedError:
    return RefusedError(HTTPStatus.CONFLICT, tr("this run has already ended."))
