"""run.py, with the commands that it would start written down instead."""

import shutil
import subprocess
import sys

import pytest

import run
from tests.support import ROOT


@pytest.fixture
def started(tmp_path, monkeypatch):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for name, path in {"CLONE": "", "VENV": "venv", "PYTHON": "venv/python", "WHEELS": "wheels"}.items():
        monkeypatch.setattr(run, name, tmp_path / path)
    run.VENV.mkdir()
    run.PYTHON.touch()
    commands = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: commands.append(command) or 0)
    return commands


def test_it_installs_once_and_again_for_the_tests_or_new_dependencies(started):
    for command in ("demo", "check", "test", "demo", "test"):
        run.main([command])
    (run.CLONE / "pyproject.toml").write_text("")
    run.main(["demo"])
    assert [command[-1] for command in started if "pip" in command] == [".", ".[dev]", "."]


@pytest.mark.parametrize("offline", [False, True])
def test_a_folder_of_wheels_keeps_it_off_the_network(started, offline):
    if offline:
        run.WHEELS.mkdir()
    run.main(["check", "насосна станція.xlsx"])
    assert ("--no-index" in started[1]) == offline
    assert started[2][-3:] == ["overhaul", "check", "насосна станція.xlsx"]


def test_a_failed_install_ends_it_and_is_not_taken_for_done(started, monkeypatch):
    monkeypatch.setattr(subprocess, "call", lambda command, **_: 7 if "pip" in command else 0)
    with pytest.raises(SystemExit, match="7"):
        run.main(["demo"])
    assert not (run.VENV / "installed").exists()


@pytest.mark.parametrize("site", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_a_clone_with_a_cyrillic_path_is_found_in_any_code_page(started, site, monkeypatch):
    (clone := run.CLONE / "мій план").mkdir()
    (clone / "pyproject.toml").touch()
    (run.VENV / site).mkdir(parents=True)
    (link := run.VENV / site / "_overhaul.pth").write_text(str(clone), encoding="utf-8")
    monkeypatch.setattr(run, "CLONE", clone)
    monkeypatch.setattr(sys, "path", [])
    run.main(["check"])
    exec(link.read_text(encoding="cp1251"))
    assert sys.path == [str(clone)]
