"""What the service must do on Windows, tried on any system."""

import asyncio
import socket
import struct
import sys
import threading
import webbrowser
from contextlib import closing
from types import SimpleNamespace

import pytest
import uvicorn
from starlette.datastructures import Headers

from overhaul.files import FileInUseError
from overhaul.planning import machine
from overhaul.service import listener, server
from overhaul.service.config import Config
from overhaul.service.error_replies import as_refusal
from overhaul.service.guards import SameSiteOnly
from overhaul.service.run import Accepted, Result
from overhaul.service.store import Store
from overhaul.service.tasks.warm_up import warm_up
from tests.open_files import contents, held_open


@pytest.fixture
def loops(monkeypatch):
    """The service starts and at once ends. This gets the kind of loop that it ran in."""
    found = []

    async def serve(*_):
        found.append(type(asyncio.get_running_loop()))

    monkeypatch.delenv("OVERHAUL_TOKEN", raising=False)
    monkeypatch.setattr(uvicorn.Server, "serve", serve)
    return found


def test_the_default_event_loop_is_not_used(loops, tmp_path, monkeypatch):
    monkeypatch.setattr(asyncio.events, "new_event_loop", lambda: pytest.fail("on Windows, this is the proactor"))
    server.serve(Config(data=tmp_path, port=0), lambda _: None)
    assert loops == [asyncio.SelectorEventLoop]


def test_reset_connections_leave_the_service_listening(service):
    at_once = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)
    for _ in range(100):
        with socket.create_connection(("127.0.0.1", int(service.address.rpartition(":")[2]))) as connection:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, at_once)
    assert service.api.get("health").status_code == 200


def test_connections_past_what_the_loop_can_watch_are_closed(monkeypatch):
    monkeypatch.setattr(listener, "MAX_CONNECTIONS", 1)
    with listener.listen("127.0.0.1", 0) as listening:

        def accepted():
            with socket.create_connection(listening.getsockname()):
                return listening.accept()[0]

        with accepted(), pytest.raises(ConnectionAbortedError):
            accepted()
        accepted().close()


@pytest.mark.parametrize(("number", "words"), [(10048, "another program is using port"), (10013, "does not let")])
def test_the_socket_errors_of_windows_are_put_in_words(cli, tmp_path, number, words, monkeypatch):
    def refuse(*_, **__):
        raise OSError(number, "Unknown error")

    monkeypatch.setattr(socket, "create_server", refuse)
    ran = cli("serve", "--data", tmp_path)
    assert ran.status == 1 and words in ran.err


def test_a_cyrillic_name_is_known_in_the_form_that_browsers_send(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "УКР")
    guard = SameSiteOnly(None, Config(host="0.0.0.0", allowed_hosts=("depot.укр:8443",)))

    def objection(host, origin):
        return guard._objection(Headers({"host": host, "origin": f"http://{origin}"}))

    assert objection("xn--j1amh:8000", "xn--j1amh:8000") is None  # As the domain .укр is registered.
    assert objection("depot.xn--j1amh", "depot.xn--j1amh:8443") is None
    assert objection("other.xn--j1amh", "other.xn--j1amh")


def test_a_run_whose_workbook_is_open_is_not_deleted_and_stays_whole(tmp_path):
    files = {"front.csv": b"1", "front.xlsx": b"2", "run.json": b"3"}
    result = Result(sentences=[], highlights={}, points=[], generations=1, stopped_by="generations", files=list(files))
    with closing(Store(tmp_path)) as store:
        run = store.add(Accepted(name="", note="", problem="{}", options={}, settings={}, warnings=[]), max_queue=1)
        store.finish(store.claim().id, result, [])
        (folder := store.folder(run.id)).mkdir(parents=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)

        with held_open(folder / "front.xlsx"), pytest.raises(FileInUseError) as error:
            store.delete(run.id)
        refusal = as_refusal(error.value)
        assert (refusal.status, refusal.faults[0].file) == (409, "front.xlsx")
        assert store.get(run.id) and contents(folder) == files

        store.delete(run.id)
        assert store.get(run.id) is None and not folder.exists()


def test_open_shows_the_page_in_the_browser(cli, loops, tmp_path, monkeypatch):
    opened, done = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda address: opened.append(address) or done.set() or True)
    cli("serve", "--data", tmp_path, "--port", 0)
    ran = cli("serve", "--data", tmp_path, "--port", 0, "--open")
    assert done.wait(60)
    (address,) = opened
    assert f"Overhaul is at {address} " in ran.out


def test_a_worker_prepares_the_search_as_it_starts_and_reports_only_compiling(tmp_path, monkeypatch):
    heard = []
    monkeypatch.setattr(machine, "prepare", lambda tables, cyclic, on_compile: on_compile(0.5))
    warm_up(tmp_path, SimpleNamespace(report=heard.append))
    assert [(progress.phase, progress.fraction) for progress in heard] == [("compiling", 0.5)]
