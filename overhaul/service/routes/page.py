"""The page's files, its sign-in, and the health check. None of the files holds users' data, so they need no token."""

from http import HTTPStatus
from importlib.resources import files
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import FileResponse, RedirectResponse

from overhaul.results.writers.figures.style import plot_locale
from overhaul.service.guards import COOKIE, require_token, session_key
from overhaul.service.refusal import RefusedError
from overhaul.service.routes.common import TheConfig, media_type
from overhaul.translation import ENGLISH, LANGUAGES, current_language, translation_notice
from overhaul.translation.catalogues import catalogue_of, locale_of
from overhaul.version import __version__

_FOLDER = Path(__file__).parent.parent / "page"
_FILES = {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*.*")}
_FILES["theme.css"] = Path(str(files("overhaul.results.writers.html") / "assets" / "theme.css"))
_FILES["plotly.min.js"] = Path(str(files("plotly") / "package_data" / "plotly.min.js"))

router = APIRouter()


@router.get("/api/health", tags=["service"])
async def health() -> dict[str, str]:
    """Answers while the service is up. It needs no token."""
    return {"status": "ok", "version": __version__}


@router.post("/api/session", dependencies=[Depends(require_token)], include_in_schema=False)
async def sign_in(request: Request, config: TheConfig) -> Response:
    response = Response(status_code=HTTPStatus.NO_CONTENT)
    if config.token:
        over_tls = request.headers.get("origin", "").startswith("https://")
        response.set_cookie(COOKIE, session_key(config.token), httponly=True, samesite="strict", secure=over_tls)
    return response


@router.get("/", include_in_schema=False)
async def index() -> FileResponse:
    return await page_file("index.html")


@router.get("/docs", include_in_schema=False)
async def reference() -> RedirectResponse:
    return RedirectResponse("./#/api")


@router.get("/page/language.json", include_in_schema=False)
def language() -> dict[str, Any]:
    """The languages by their own names, and what the page needs of the one that the request names."""
    catalogue = catalogue_of(current_language()) if current_language() != ENGLISH else ()
    return {
        "names": {code: str(locale_of(code).display_name).capitalize() for code in LANGUAGES},
        "messages": {
            message.id[0] if message.pluralizable else message.id: message.string
            for message in catalogue
            if any(file.endswith(".js") for file, _ in message.locations)
        },
        "notice": translation_notice(),
        "plots": plot_locale(),
    }


@router.get("/page/{name:path}", include_in_schema=False)
async def page_file(name: str) -> FileResponse:
    if name not in _FILES:
        raise RefusedError(HTTPStatus.NOT_FOUND, f"the page has no file {name!r}.")
    return FileResponse(_FILES[name], media_type=media_type(name))
