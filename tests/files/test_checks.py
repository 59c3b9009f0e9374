import os
import sys
from pathlib import Path

import pytest

from overhaul.errors import InputError
from overhaul.files import check_writable
from tests.open_files import read_only

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="a rule of Windows")


def test_the_check_leaves_no_trace(tmp_path):
    check_writable([tmp_path / "here", tmp_path / "not" / "yet" / "there"])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["front.xlsx", "plan/front.xlsx"])
def test_a_folder_that_only_seems_writable_is_refused(tmp_path, name):
    with read_only(tmp_path), pytest.raises(InputError, match="no permission to write"):
        assert os.access(tmp_path, os.W_OK)
        check_writable([tmp_path / name])


def test_a_missing_drive_is_refused_once(monkeypatch):
    if sys.platform != "win32" or Path("Q:/").exists():
        monkeypatch.setattr(os.path, "exists", lambda _: False)
    with pytest.raises(InputError, match="there is no drive") as refusal:
        check_writable([Path("Q:/plan/front.xlsx"), Path("Q:/plan/run.json")])
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize("name", ["x" * 300, pytest.param("plan?", marks=windows_only)], ids=["long", "sign"])
def test_an_impossible_name_of_a_folder_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="a folder of this name"):
        check_writable([tmp_path / name / "front.xlsx"])


def test_a_file_marked_read_only_is_refused_on_windows(tmp_path, monkeypatch):
    (path := tmp_path / "front.xlsx").touch()
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(os, "access", lambda name, _: name != path)
    with pytest.raises(InputError, match="read-only"):
        check_writable([path], force=True)
