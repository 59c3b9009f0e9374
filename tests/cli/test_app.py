"""What holds for every command: help, exit statuses, pipes and terminals."""

import json
import os
import re
import signal
import subprocess
import sys
import warnings
from contextlib import suppress

import pytest
from typer.main import get_command

from overhaul.cli.app import build_app
from tests.support import PROBLEMS, problem_data

OVERHAUL = [sys.executable, "-m", "overhaul"]
COMMANDS = get_command(build_app()).commands
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes and terminals")


def test_help_lists_every_command(cli):
    ran = cli("--help")
    assert ran.status == 0
    assert [name for name in COMMANDS if not re.search(rf"^  {name}  +[A-Z]", ran.out, re.MULTILINE)] == []


def test_help_imports_nothing_heavy():
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "overhaul", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pydantic", "fastapi", "rich"}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_explains_its_flags_and_refuses_others(name, cli):
    assert [parameter.name for parameter in COMMANDS[name].params if not parameter.help] == []
    assert cli(name, "--help").status == 0
    ran = cli(name, "--no-such-flag")
    assert (ran.status, ran.out) == (2, "")
    assert "Error: " in ran.err


def test_users_text_takes_no_effect_in_errors_and_warnings(cli, monkeypatch):
    def warn_and_fail(path, **_):
        warnings.warn(f"about {path}", stacklevel=1)
        raise OSError(f"in {path}")

    name = "Їжак\x1b[2J\u202e\n.json"
    refused = cli("check", name)
    monkeypatch.setattr("overhaul.loading.load.load", warn_and_fail)
    failed = cli("check", name)
    assert (refused.status, failed.status) == (2, 1)
    lines = (refused.err + failed.err).splitlines()
    assert [line.split(":")[0] for line in lines] == ["Error", "Warning", "Error"]
    assert all("Їжак" in line and line.isprintable() for line in lines)


def test_an_output_that_cannot_encode_a_name_still_gets_the_rest(tmp_path):
    (path := tmp_path / "problem.json").write_text(json.dumps(problem_data("tiny") | {"name": "Їжак"}))
    ran = subprocess.run(
        [*OVERHAUL, "check", path], env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True
    )
    assert ran.returncode == 0
    assert b"????" in ran.stdout and b"horizon" in ran.stdout


@posix_only
@pytest.mark.parametrize("argument", ["--help", "--version"])
def test_a_closed_pipe_ends_it_quietly(argument):
    reader, writer = os.pipe()
    os.close(reader)
    ran = subprocess.run([*OVERHAUL, argument], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (1, b"")


def interrupt_on_a_terminal(folder, cue, **environment):
    """Optimise on a pseudo-terminal, and interrupt once it shows `cue`. Returns the status and all that it showed."""
    terminal, device = os.openpty()
    command = [*OVERHAUL, "optimize", PROBLEMS / "tiny.json", "--out", folder, "--time-limit", "200"]
    environment = os.environ | {"TERM": "xterm"} | environment
    with subprocess.Popen(command, stdout=device, stderr=device, env=environment) as process:
        os.close(device)
        shown = b""
        with os.fdopen(terminal, "rb", 0) as screen, suppress(OSError):  # Linux tells of the end with an error.
            while chunk := screen.read(4096):
                if cue not in shown and cue in shown + chunk:
                    process.send_signal(signal.SIGINT)
                shown += chunk
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l") >= 0, "the cursor is left hidden"
    return process.returncode, shown.decode()


@posix_only
def test_ctrl_c_under_the_progress_bar_keeps_the_front(tmp_path):
    status, shown = interrupt_on_a_terminal(tmp_path, b"Best money")
    assert status == 0
    assert "--resume" in shown and (tmp_path / "front.xlsx").exists()


@posix_only
def test_ctrl_c_while_compiling_ends_it_with_nothing_written(tmp_path, interruptible):
    status, shown = interrupt_on_a_terminal(tmp_path / "run", b"Compiling", NUMBA_CACHE_DIR=str(tmp_path / "cache"))
    assert status == 130
    assert "Traceback" not in shown and not (tmp_path / "run").exists()
