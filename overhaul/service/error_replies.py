"""The status and the words for each error that a request can end in."""

import logging
import sqlite3
from dataclasses import replace
from http import HTTPStatus
from pathlib import PurePath

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from overhaul.errors import InputError, OverhaulError
from overhaul.files import FileInUseError
from overhaul.input_model import InputModel
from overhaul.service.database import is_out_of_room
from overhaul.service.refusal import RefusedError
from overhaul.service.worker import OverLimitError
from overhaul.tables.validation import faults_of
from overhaul.translation import tr

# Starlette logs any other `Exception`, once it has been answered.
_HANDLED = (OverhaulError, RequestValidationError, HTTPException, ClientDisconnect, OSError, sqlite3.Error, Exception)

_log = logging.getLogger(__name__)


def add_error_replies(app: FastAPI) -> None:
    for kind in _HANDLED:
        app.add_exception_handler(kind, _reply)


async def _reply(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        message = tr(
            "there is no route {method} {path!r}. See /docs.", method=request.method, path=request.scope["path"]
        )
        response = RefusedError(HTTPStatus(error.status_code), message).response()
        response.headers.update(error.headers or {})
        return response
    return as_refusal(error).response()


def as_refusal(error: Exception) -> RefusedError:
    """422 is only for input that was found to be at fault: its sender will go and mend it."""
    match error:
        case RefusedError():
            return error
        case FileInUseError():  # The server's paths are not for its users.
            faults = [replace(fault, file=PurePath(fault.file or "").name) for fault in error.faults]
            return RefusedError(HTTPStatus.CONFLICT, *faults)
        case InputError():
            return RefusedError(HTTPStatus.UNPROCESSABLE_ENTITY, *error.faults)
        case RequestValidationError():
            details = [detail | {"loc": detail["loc"][1:]} for detail in error.errors()]  # Without the leading "query".
            faults = faults_of(ValidationError.from_exception_data("query", details), InputModel)
            return RefusedError(HTTPStatus.UNPROCESSABLE_ENTITY, *faults)
        case OverLimitError():
            return RefusedError(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE, tr("this input is too large: {error}", error=error)
            )
        case ClientDisconnect():
            return RefusedError(HTTPStatus.BAD_REQUEST, tr("the request was cut short."))
        case sqlite3.OperationalError(sqlite_errorcode=sqlite3.SQLITE_BUSY):
            return RefusedError(
                HTTPStatus.SERVICE_UNAVAILABLE, tr("another program has locked the run store. Try again.")
            )
    reason = getattr(error, "strerror", None) or error
    if is_out_of_room(error):
        message = tr("the server cannot store this: {reason}. Delete old runs.", reason=reason)
        return RefusedError(HTTPStatus.INSUFFICIENT_STORAGE, message)
    _log.error("A request failed: %r", error)
    return RefusedError(HTTPStatus.INTERNAL_SERVER_ERROR, tr("the server could not answer: {reason}", reason=reason))
