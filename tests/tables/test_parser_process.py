"""The process in which workbooks are parsed."""

import sys

import psutil
import pytest

from overhaul import second_python
from overhaul.errors import InputError, OverhaulError
from overhaul.tables import workbook_reader
from overhaul.tables.sources import read_sheets
from tests.tables.workbooks import write_sheets


@pytest.fixture
def book(tmp_path):
    return write_sheets(tmp_path / "book.xlsx", {"parts": [["cost"], [1]]})


def test_an_installed_package_does_not_hide_the_standard_library(book, tmp_path, monkeypatch):
    """As the old backports `dataclasses` and `enum34` would, in the folder where Overhaul is installed."""
    (site := tmp_path / "site-packages").mkdir()
    (site / "dataclasses.py").write_text("raise ImportError('a backport')")
    monkeypatch.setattr(second_python, "__file__", str(site / "overhaul" / "second_python.py"))
    assert read_sheets(book)[0].name == "parts"


@pytest.mark.parametrize(
    ("owner", "name", "value", "reason"),
    [(second_python, "_PROGRAM", "import no_such_library", "no_such_library"), (sys, "executable", "gone", "gone")],
)
def test_a_failure_to_start_is_not_blamed_on_the_workbook(book, owner, name, value, reason, monkeypatch):
    monkeypatch.setattr(owner, name, value)
    with pytest.raises(OverhaulError, match=f"could not start.*{reason}") as error:
        read_sheets(book)
    assert not isinstance(error.value, InputError)


def test_a_parser_behind_a_launcher_is_measured_and_ended(book, tmp_path, monkeypatch):
    pid = tmp_path / "pid"
    parser = f"import os, time; print(os.getpid(), file=open({str(pid)!r}, 'w'), flush=True);"
    parser += "held = b'x' * 80_000_000; time.sleep(20)"
    launcher = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {parser!r}])"
    monkeypatch.setattr(second_python, "_PROGRAM", launcher)
    monkeypatch.setattr(workbook_reader, "_BASE_MEMORY", 80_000_000)
    with pytest.raises(InputError, match="too large"):
        read_sheets(book)
    states = [each.status() for each in psutil.process_iter() if each.pid == int(pid.read_text())]
    assert not {psutil.STATUS_SLEEPING} & set(states)
