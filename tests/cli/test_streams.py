import errno
import io
import os
import sys

import pytest

from overhaul.cli.app import main

TEXT = "24 × 100 км ≥ 2"


def failing_check(monkeypatch, error):
    def load(*_, **__):
        raise error

    monkeypatch.delenv("OVERHAUL_DEBUG", raising=False)
    monkeypatch.setattr("overhaul.loading.load.load", load)
    return main(["check", "problem.json"])


@pytest.mark.parametrize(("asked", "written"), [("", TEXT.encode()), ("cp1251", "24 x 100 км >= 2".encode("cp1251"))])
@pytest.mark.parametrize("name", ["stdout", "stderr"])
def test_redirected_output_keeps_its_signs(name, asked, written, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", asked)
    monkeypatch.setattr(sys, name, file := io.TextIOWrapper(io.BytesIO(), "cp1251"))
    monkeypatch.setattr("overhaul.cli.app._run", lambda _: print(TEXT, file=file, end="", flush=True))
    main([])
    assert file.buffer.getvalue() == written


def test_a_pipe_closed_in_the_way_of_windows_ends_it_quietly(capsys, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert failing_check(patch, OSError(errno.EINVAL, "Invalid argument")) == 1
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (OSError(errno.EINVAL, "Invalid argument", "plan?"), "Error: plan?: Invalid argument.\n"),
        (EOFError("Ran out of input"), "ended too soon: Ran out of input"),
    ],
)
def test_an_error_of_the_system_is_told_in_words(error, message, capsys, monkeypatch):
    assert failing_check(monkeypatch, error) == 1
    assert message in capsys.readouterr().err
