"""Any request may name a language, as ?language=uk."""

from http import HTTPStatus
from urllib.parse import parse_qsl, urlencode

from starlette.types import ASGIApp, Receive, Scope, Send

from overhaul.errors import Fault
from overhaul.service.refusal import RefusedError
from overhaul.tables.text import quoted
from overhaul.translation import LANGUAGES, in_language, tr


class LanguageOfRequest:
    """Takes it out of the address, so that no route has to know of it."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        query = parse_qsl(scope.get("query_string", b"").decode("latin-1"), keep_blank_values=True)
        if (language := dict(query).get("language")) is None:
            await self.app(scope, receive, send)
        elif language not in LANGUAGES:
            message = tr("{value} is not one of: {choices}.", value=quoted(language), choices=", ".join(LANGUAGES))
            await RefusedError(HTTPStatus.UNPROCESSABLE_ENTITY, Fault(message, field="language")).response()(
                scope, receive, send
            )
        else:
            others = urlencode([pair for pair in query if pair[0] != "language"])
            with in_language(language):
                await self.app({**scope, "query_string": others.encode()}, receive, send)
