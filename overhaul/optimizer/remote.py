"""Calls for a Dask cluster, packed so that only its workers need Overhaul, and one without it can say so."""

import pickle
from collections.abc import Callable
from functools import partial
from typing import Any

from overhaul.version import __version__


def remote_call(function: Callable[..., Any], *arguments: Any) -> tuple[Callable[..., Any], str, bytes]:
    """The first arguments for `Client.submit`. The call raises `ImportError` where this Overhaul is missing."""

    # Dask sends a nested function whole. Any other it sends by name, and the scheduler would have to import it.
    def call_with_overhaul(wanted: str, packed: bytes, *more: Any) -> Any:
        import pickle
        import socket

        try:
            from overhaul.version import __version__ as installed

            if installed != wanted:
                raise ImportError(f"it has version {installed}")
            call = pickle.loads(packed)
        except (ImportError, AttributeError) as error:
            raise ImportError(
                f"the Dask worker on {socket.gethostname()} cannot run Overhaul {wanted} ({error}). "
                "Install that version on every worker."
            ) from None
        return call(*more)

    return call_with_overhaul, __version__, pickle.dumps(partial(function, *arguments))
