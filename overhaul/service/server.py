"""Starting the service: one server to a data folder."""

import asyncio
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
import uvicorn

from overhaul.errors import Fault, InputError
from overhaul.files import folder_obstacle
from overhaul.service.app import create_app
from overhaul.service.config import Config
from overhaul.service.guards import EVERY_ADDRESS, check_exposure
from overhaul.service.listener import listen
from overhaul.service.store import Store


def serve(config: Config, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` is given the page's address once connections are accepted."""
    check_exposure(config)
    # Workers are killed on purpose. Python's helper process tidies up after them, and need not complain of it.
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
    with _own_store(config.data) as store, listen(config.host, config.port) as listener:
        app = create_app(config, store)
        settings = uvicorn.Config(app, log_level="warning", server_header=False, ws="none", timeout_graceful_shutdown=3)
        announce(_address(config.host, listener.getsockname()[1]))
        # With the default loop of Windows, one connection that is reset closes the listener (cpython issue 93821).
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(uvicorn.Server(settings).serve([listener]))


@contextmanager
def _own_store(data: Path) -> Iterator[Store]:
    if reason := folder_obstacle(data):
        raise InputError(Fault(reason, file=str(data)))
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        # The system lets go of this lock when its holder dies, however it dies.
        lock = filelock.FileLock(data / "server.lock").acquire(blocking=False)
    except filelock.Timeout:
        message = "another Overhaul service is using this folder. Stop it, or give another --data."
        raise InputError(Fault(message, file=str(data))) from None
    except OSError as error:
        raise InputError(Fault(f"this cannot be the data folder: {error.strerror}.", file=str(data))) from None
    with lock:
        store = Store(data.absolute())
        try:
            yield store
        finally:
            store.close()


def _address(host: str, port: int) -> str:
    name = socket.gethostname() if host in EVERY_ADDRESS else host
    return f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
