import os
import shutil
import signal
from typing import NamedTuple

import pytest
from hypothesis import settings

from overhaul.cli.app import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The slowest files go first. Otherwise one process would end the run with them while the other stood idle."""
    slowest = ("test_page.py", "test_docs.py", "test_kills.py", "test_report.py")
    items.sort(key=lambda item: item.path.name not in slowest)


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run `overhaul` with the given arguments, in this process."""
    monkeypatch.setenv("OVERHAUL_DEBUG", "1")

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def hasty_fleet_search(monkeypatch):
    """For tests of what is done with a fleet's plans, and not of how good they are."""
    monkeypatch.setattr("overhaul.optimizer.fleet.local_search._REPLANS", 0)
    monkeypatch.setattr("overhaul.optimizer.fleet.local_search._FEWEST_PASSES", 0.5)
    monkeypatch.setattr("overhaul.optimizer.fleet.rounds._MOST_EFFORT", 50_000)


@pytest.fixture
def interruptible():
    """A shell starts a background job with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        if os.environ.get("OVERHAUL_REQUIRE_BROWSER"):
            pytest.fail("Chromium is required, and is not on PATH")
        pytest.skip("browser test: Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()
