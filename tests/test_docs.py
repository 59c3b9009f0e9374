"""The manual holds: its ```sh and ```python blocks run, its links lead somewhere, and its reference is whole."""

import os
import re
import shlex
import subprocess
import sysconfig

import pytest
from typer.main import get_command

import overhaul
from overhaul.cli.app import build_app
from tests.support import ROOT

BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# A line that needs nothing of a shell but its quoting, and that is not inside a here-document.
PLAIN = re.compile(
    r"<<-? ?'?(?P<end>\w+)'?.*\n(?s:.*?)^(?P=end)$|^(?P<line>(?:overhaul|cd) [^\n|&;<>$`*]*)$", re.MULTILINE
)
MANUAL = {page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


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


@pytest.mark.parametrize("page", [page for page in MANUAL if BLOCK.search(MANUAL[page])], ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page, cli, hasty_fleet_search, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = MANUAL[page], {"__name__": "__main__"}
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


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", MANUAL[page], re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", MANUAL[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.is_file()
        assert not anchor or anchor in anchors(target)


def test_the_page_of_commands_names_every_flag_and_no_other():
    commands = get_command(build_app()).commands
    flags = {flag for command in commands.values() for each in command.params for flag in each.opts if flag[0] == "-"}
    page = MANUAL[ROOT / "docs" / "commands.md"]
    assert set(re.findall(r"--[a-z][a-z-]*", page)) == flags | {"--help", "--version"}
    assert [name for name in commands if f"| `{name}" not in page] == []


def test_the_page_on_python_names_the_whole_api():
    page = MANUAL[ROOT / "docs" / "python.md"]
    assert [name for name in overhaul.__all__ if not re.search(rf"`(overhaul\.)?{name}\b", page)] == []
