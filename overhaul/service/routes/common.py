"""What routes share: the service's parts, the description of their bodies, and replies that are files."""

from typing import Annotated, Any

from fastapi import Depends, Request, Response
from pydantic import BaseModel

from overhaul.errors import Fault, InputError
from overhaul.service.body import FORM
from overhaul.service.config import Config
from overhaul.service.request_pool import RequestPool
from overhaul.service.store import Store
from overhaul.service.supervisor import Supervisor
from overhaul.tables.text import quoted

SCHEMAS = "#/components/schemas/{model}"
# Listed here because the system's own table differs between machines.
MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "yaml": "application/yaml",
    "toml": "application/toml",
    "ics": "text/calendar",
    "js": "text/javascript",
    "css": "text/css",
    "svg": "image/svg+xml",
}
# A page that holds users' text gets no part in our origin, and so no use of the session.
SANDBOXED = {
    "Content-Security-Policy": "sandbox allow-scripts allow-downloads allow-modals; frame-ancestors 'self'",
}


def _part(name: str) -> Any:
    async def part(request: Request) -> Any:
        return getattr(request.app.state, name)

    return Depends(part)


TheConfig = Annotated[Config, _part("config")]
TheStore = Annotated[Store, _part("store")]
ThePool = Annotated[RequestPool, _part("request_pool")]
TheSupervisor = Annotated[Supervisor, _part("supervisor")]


def takes(model: type[BaseModel], *uploads: str) -> dict[str, Any]:
    """OpenAPI for a body that FastAPI does not parse itself: JSON, or a form in which `uploads` are files."""
    content: dict[str, Any] = {MEDIA_TYPES["json"]: {"schema": {"$ref": SCHEMAS.format(model=model.__name__)}}}
    if uploads:
        fields = model.model_json_schema()
        files = {name: {"type": "string", "format": "binary"} for name in uploads}
        form = {"type": "object", "properties": fields["properties"] | files, "required": fields["required"]}
        content[FORM] = {"schema": form}
    return {"requestBody": {"required": True, "content": content}}


def gives(description: str, *formats: str) -> dict[int | str, dict[str, Any]]:
    """OpenAPI for a reply that reaches the server as bytes."""
    content = {
        MEDIA_TYPES[form]: {"schema": {} if form == "json" else {"type": "string", "format": "binary"}}
        for form in formats
    }
    return {200: {"description": description, "content": content}}


def only_in_query(*known: str) -> Any:
    """An option put in the address instead of the body must not be passed over in silence."""

    async def check(request: Request) -> None:
        if unknown := [key for key in request.query_params if key not in known]:
            raise InputError(
                *(Fault(f"{quoted(key)} is not known in the address. Options go in the body.") for key in unknown)
            )

    return Depends(check)


def file_headers(name: str) -> dict[str, str]:
    """`name` is always one of ours."""
    disposition = "inline" if name.endswith((".html", ".json")) else "attachment"
    return {"Content-Disposition": f'{disposition}; filename="{name}"', **SANDBOXED}


def media_type(name: str) -> str:
    return MEDIA_TYPES[name.rpartition(".")[2]]


def file_reply(name: str, content: bytes) -> Response:
    return Response(content, media_type=media_type(name), headers=file_headers(name))
