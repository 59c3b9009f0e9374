"""The second process that makes the report. Whatever happens to it, a run's folder is the same."""

import subprocess
import sys

import psutil
import pytest

from overhaul.errors import InputError
from overhaul.processes import kill_tree
from overhaul.results.writers import report_process
from overhaul.results.writers.html.report import report_bytes
from overhaul.results.writers.report_process import making_report, start_report_process
from overhaul.translation import in_language
from tests.fronts import best_front, cyclic_front
from tests.support import ROOT


@pytest.fixture
def process(monkeypatch):
    monkeypatch.setattr(report_process, "_idle", [])
    start_report_process(jobs=2)
    yield (started := report_process._idle[0])
    report_process._end(started)


def made(front):
    with making_report(front) as report:
        return report()


def test_it_makes_the_same_reports_in_the_callers_language(process, monkeypatch):
    monkeypatch.setattr(report_process, "_report", lambda _: pytest.fail("the report was made in this process"))
    assert made(best_front("mixed-12")) == report_bytes(best_front("mixed-12"))
    with in_language("uk"):
        assert (report := made(cyclic_front())) == report_bytes(cyclic_front()) and b'<html lang="uk">' in report


@pytest.mark.parametrize("moment", ["before", "meanwhile"])
def test_the_report_is_made_here_if_it_dies(process, moment):
    if moment == "before":
        kill_tree(process.pid)
        process.wait()
    with making_report(cyclic_front()) as report:
        kill_tree(process.pid)
        assert report() == report_bytes(cyclic_front())


def test_a_report_that_was_not_awaited_never_passes_for_the_next(process):
    with pytest.raises(InputError), making_report(best_front("mixed-12")):
        raise InputError("the workbook failed")
    assert made(cyclic_front()) == report_bytes(cyclic_front())


def test_it_ends_when_the_command_is_killed():
    program = f"import os, {report_process.__name__} as r; r.start_report_process(2); print(r._idle[0].pid, flush=True)"
    pid = int(subprocess.check_output([sys.executable, "-c", program + "; os._exit(0)"], cwd=ROOT))
    for left in (each for each in psutil.process_iter() if each.pid == pid):
        _, alive = psutil.wait_procs([left], timeout=5)
        assert not alive or left.status() == psutil.STATUS_ZOMBIE
