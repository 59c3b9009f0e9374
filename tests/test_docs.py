"""Every ```sh and ```python block of the manual runs, page by page, in order, from an empty folder."""

import os
import re
import shlex
import subprocess
import sysconfig

import pytest

from tests.support import ROOT

BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# A line that needs nothing of a shell but its quoting, and that is not inside a here-document.
PLAIN = re.compile(
    r"<<-? ?'?(?P<end>\w+)'?.*\n(?s:.*?)^(?P=end)$|^(?P<line>(?:overhaul|cd) [^\n|&;<>$`*]*)$", re.MULTILINE
)
PAGES = [page for page in sorted((ROOT / "docs").glob("*.md")) if BLOCK.search(page.read_text(encoding="utf-8"))]


def run_in_shell(script):
    if script.strip():
        path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
        ran = subprocess.run(["bash", "-ec", script], env=os.environ | {"PATH": path}, capture_output=True, text=True)
        assert ran.returncode == 0, f"{script}\n{ran.stderr}"


def run_commands(script, cli):
    """Plain `overhaul` commands run in this process, which saves its start-up each time; bash runs the rest."""
    script, done = script.replace("\\\n", ""), 0
    for match in PLAIN.finditer(script):
        if match["line"]:
            run_in_shell(script[done : match.start()])
            program, *arguments = shlex.split(match["line"], comments=True)
            if program == "cd":
                os.chdir(*arguments)
            else:
                ran = cli(*arguments)
                assert ran.status == 0, f"{match['line']}\n{ran.err}"
            done = match.end()
    run_in_shell(script[done:])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        if language == "sh":
            run_commands(code, cli)
        else:
            lines_before = "\n" * text.count("\n", 0, block.start(2))  # So that a traceback points into the page.
            exec(compile(lines_before + code, page, "exec"), names)


@pytest.mark.parametrize("script", ["overhaul example no-such-example\n", "false\noverhaul --version\n", "false\n"])
def test_a_failing_command_is_noticed(script, cli):
    with pytest.raises(AssertionError):
        run_commands(script, cli)
