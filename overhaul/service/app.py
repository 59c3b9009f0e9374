"""The application: routes, guards and error replies, over a store and its workers."""

import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from typing import Any

from fastapi import APIRouter, Depends, FastAPI
from pydantic.json_schema import models_json_schema

from overhaul.service import requests
from overhaul.service.config import Config
from overhaul.service.error_replies import add_error_replies
from overhaul.service.guards import SameSiteOnly, require_token
from overhaul.service.language import LanguageOfRequest
from overhaul.service.refusal import Refusal
from overhaul.service.request_pool import RequestPool
from overhaul.service.routes import page, questions, runs
from overhaul.service.routes.common import SCHEMAS
from overhaul.service.store import Store
from overhaul.service.supervisor import Supervisor
from overhaul.version import __version__

DESCRIPTION = (
    "A body is JSON, or a form with the same keys in which the inputs are files. "
    "`GET /api/examples/pump-station` gives a problem to start from. "
    "Add `?language=uk` to any address for sentences, messages and files in Ukrainian. "
    "Where the service has a token, send `Authorization: Bearer TOKEN`."
)
_BODIES = (
    requests.RunRequest,
    requests.RenameRequest,
    requests.CheckRequest,
    requests.EvaluateRequest,
    requests.FitRequest,
    requests.ImportRequest,
    requests.LogRequest,
)


class _App(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """With the bodies that workers parse, of which FastAPI knows nothing."""
        description = super().openapi()
        _, bodies = models_json_schema([(model, "validation") for model in _BODIES], ref_template=SCHEMAS)
        description["components"]["schemas"] |= bodies["$defs"]
        return description


def create_app(config: Config, store: Store) -> FastAPI:
    app = _App(
        title="Overhaul",
        version=__version__,
        description=DESCRIPTION,
        lifespan=_lifespan,
        docs_url=None,  # Both of FastAPI's viewers load from the internet; the page has its own.
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.config, app.state.store = config, store
    refusals: dict[int | str, dict[str, Any]] = {
        "4XX": {"model": Refusal, "description": "The request was refused."},
        "5XX": {"model": Refusal, "description": "The server could not do it."},
    }
    api = APIRouter(prefix="/api", dependencies=[Depends(require_token)], responses=refusals)
    api.include_router(runs.router)
    api.include_router(questions.router)
    app.include_router(api)
    app.include_router(page.router)
    app.add_middleware(LanguageOfRequest)
    app.add_middleware(SameSiteOnly, config=config)
    add_error_replies(app)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    config, store = app.state.config, app.state.store
    shutil.rmtree(config.uploads, ignore_errors=True)
    store.requeue_running()
    with (
        closing(RequestPool(config)) as app.state.request_pool,
        closing(Supervisor(store, config)) as app.state.supervisor,
    ):
        yield
