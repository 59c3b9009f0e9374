"""The one shape in which the service says no."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from http import HTTPStatus

from pydantic import BaseModel
from starlette.responses import Response

from overhaul.errors import Fault, OverhaulError

RETRY_SECONDS = 5


class Refusal(BaseModel):
    """`faults` lists everything that is wrong, and where. `detail` is the same as text."""

    detail: str
    faults: list[Fault]
    warnings: list[str]


class RefusedError(OverhaulError):
    def __init__(self, status: HTTPStatus, *faults: Fault | str, warnings: Sequence[str] = ()) -> None:
        super().__init__(status, *faults)
        self.status, self.warnings = status, list(warnings)
        self.faults = [Fault(fault) if isinstance(fault, str) else fault for fault in faults]

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def response(self) -> Response:
        headers = {
            HTTPStatus.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
            HTTPStatus.TOO_MANY_REQUESTS: {"Retry-After": str(RETRY_SECONDS)},
        }
        # Escaped to ASCII, because a fault may quote text that UTF-8 cannot hold.
        body = json.dumps({"detail": str(self), "faults": list(map(asdict, self.faults)), "warnings": self.warnings})
        return Response(body, self.status, headers.get(self.status), media_type="application/json")
