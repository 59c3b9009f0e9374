"""Who may reach the service: the address it listens on, the Host and Origin headers, and the token."""

import hmac
import ipaddress
import socket
from http import HTTPStatus
from typing import Annotated
from urllib.parse import urlsplit

import psutil
from fastapi import Depends, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from overhaul.errors import Fault, InputError
from overhaul.service.config import Config
from overhaul.service.refusal import RefusedError

COOKIE = "overhaul_session"
LOOPBACK_NAMES = {"localhost", "127.0.0.1", "::1"}
EVERY_ADDRESS = {"0.0.0.0", "::"}
RESPONSE_HEADERS = {
    # Plotly styles its plots inline, and saves them as pictures through blobs.
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


def check_exposure(config: Config) -> None:
    """Refuse to be reachable from other machines, directly or through a proxy, without a token."""
    faults = [
        Fault(f"{name!r} must be a bare name, such as plans.example.org or plans:8443.", field="--allow-host")
        for name in config.allowed_hosts
        if not _hostname(name)
    ]
    remedy = "which needs a token. Set OVERHAUL_TOKEN, or give --token."
    if config.token is None:
        if not _is_loopback(config.host):
            faults.append(Fault(f"{config.host!r} lets other machines in, {remedy}", field="--host"))
        if config.allowed_hosts:
            faults.append(Fault(f"a proxy lets other machines in, {remedy}", field="--allow-host"))
    elif not config.token or not all("!" <= character <= "~" for character in config.token):
        faults.append(Fault("it must be Latin letters, digits and signs, with no spaces.", field="--token"))
    if faults:
        raise InputError(*faults)


class SameSiteOnly:
    """Middleware that keeps other sites from driving the service through a visitor's browser."""

    def __init__(self, app: ASGIApp, config: Config) -> None:
        self._app = app
        self._proxies = {_as_sent(name).removesuffix(":443") for name in config.allowed_hosts}
        self._names = _own_names(config.host) | {_hostname(_as_sent(name)) for name in config.allowed_hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in RESPONSE_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        objection = self._objection(Headers(scope=scope)) if scope["type"] == "http" else None
        app = RefusedError(HTTPStatus.FORBIDDEN, objection).response() if objection else self._app
        await app(scope, receive, send_with_headers)

    def _objection(self, headers: Headers) -> str | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if _hostname(host) not in self._names:
            return f"this service does not answer to the name {host!r}. If it should, start it with --allow-host."
        # The scheme is not compared: behind a TLS proxy the browser's is https, and ours is http.
        if origin is not None and origin.lower().partition("://")[2] not in {host, *self._proxies}:
            return f"requests from {origin!r} are refused."
        # A picture or a script on another site's page is fetched with no Origin.
        if headers.get("sec-fetch-site") in {"cross-site", "same-site"} and headers.get("sec-fetch-dest") != "document":
            return "requests from other sites are refused."
        return None


def session_key(token: str) -> str:
    """What a browser keeps in place of the token, since links and frames cannot send a header."""
    return hmac.new(token.encode(), COOKIE.encode(), "sha256").hexdigest()


async def require_token(
    request: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]
) -> None:
    if (token := request.app.state.config.token) is None:
        return
    given, wanted = (bearer.credentials, token) if bearer else (request.cookies.get(COOKIE, ""), session_key(token))
    if not hmac.compare_digest(given.encode(), wanted.encode()):
        message = "the token is missing or wrong. Send it in the header 'Authorization: Bearer TOKEN'."
        raise RefusedError(HTTPStatus.UNAUTHORIZED, message)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _own_names(host: str) -> set[str]:
    if host not in EVERY_ADDRESS:
        return LOOPBACK_NAMES | {_as_sent(host)}
    addresses = {address.address for interface in psutil.net_if_addrs().values() for address in interface}
    return LOOPBACK_NAMES | addresses | {_as_sent(socket.gethostname())}


def _as_sent(authority: str) -> str:
    """`name` or `name:port` as a browser sends it: in lower case, and with a name such as депо in punycode."""
    name, colon, port = authority.lower().partition(":")
    try:
        return name.encode("idna").decode() + colon + port
    except UnicodeError:
        return authority.lower()


def _hostname(authority: str) -> str | None:
    """The name in `name` or `name:port`; None for anything else."""
    try:
        parts = urlsplit(f"//{authority}")
    except ValueError:
        return None
    return parts.hostname if parts.netloc == authority and "@" not in authority else None
