"""A folder has all its old files or all its new ones."""

import errno
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import count

import pytest

from overhaul.files import FileInUseError, recover, write_files, writing
from tests.open_files import contents, held_open

MINE = {"notes.txt": b"mine"}
OLD = {"a": b"old a", "b": b"old b", "only-old": b"old", "last": b"old last"}
NEW = {"a": b"new a", "b": b"new b", "only-new": b"new", "last": b"new last"}


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "run").mkdir()
    for name, content in (OLD | MINE).items():
        (folder / name).write_bytes(content)
    return folder


def replace(folder, files=NEW):
    write_files({folder / name: content for name, content in ({"only-old": None} | files).items()}, force=True)


@contextmanager
def copies_at_each_step(folder):
    """Each copy is what a process that died at that step would leave."""
    copies, numbers = [], count()

    def copying(action):
        def step(*arguments, **options):
            copy = folder.with_name(f"{folder.name}-{next(numbers)}")
            copies.append(shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("*.lock")))
            return action(*arguments, **options)

        return step

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "unlink", "rmdir", "fsync"):
            patch.setattr(os, name, copying(getattr(os, name)))
        yield copies


def shown(folder):
    return {name: content for name, content in contents(folder).items() if name[0] != "." and name not in MINE}


def recovered(folder):
    left = shown(folder)
    assert left.items() <= OLD.items() or left.items() <= NEW.items(), "old and new files stand together"
    assert "last" not in left or left in (OLD, NEW)
    recover(folder)
    assert (folder / "notes.txt").read_bytes() == b"mine"
    assert not list(folder.glob(".overhaul*"))
    return shown(folder)


def test_a_death_at_any_step_leaves_the_old_files_or_the_new(folder):
    with copies_at_each_step(folder) as copies:
        replace(folder)
    assert contents(folder) == NEW | MINE
    ends = list(map(recovered, copies))
    assert 0 < ends.count(OLD) < len(ends)
    assert ends == [OLD] * ends.count(OLD) + [NEW] * ends.count(NEW)


def test_so_does_a_second_death_during_recovery(folder):
    with copies_at_each_step(folder) as copies:
        replace(folder)
    for first in [copy for copy in copies if len(shown(copy)) == 1]:
        with copies_at_each_step(first) as seconds:
            recover(first)
        assert all(recovered(second) == shown(first) for second in seconds)


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize(("action", "calls"), [("fsync", 5), ("replace", 8)])
def test_an_error_at_any_step_changes_nothing(folder, action, calls, error):
    for failing in range(calls):
        real, numbers = getattr(os, action), count()

        def step(*arguments, real=real, numbers=numbers, failing=failing):
            if next(numbers) == failing:
                raise error
            return real(*arguments)

        with pytest.MonkeyPatch.context() as patch, pytest.raises(type(error)):
            patch.setattr(os, action, step)
            replace(folder)
        assert contents(folder) == OLD | MINE


@pytest.mark.parametrize("name", OLD)
@pytest.mark.parametrize("after_the_check", [False, True])
def test_an_open_file_is_named_and_nothing_changes(folder, name, after_the_check, monkeypatch):
    if after_the_check:
        monkeypatch.setattr(writing, "check_not_in_use", lambda _: None)
    with held_open(folder / name), pytest.raises(FileInUseError) as refusal:
        replace(folder)
    assert [fault.file for fault in refusal.value.faults] == [str(folder / name)]
    assert contents(folder) == OLD | MINE


@pytest.mark.parametrize("names", [["a"], ["a", "b"]])
def test_a_scanner_that_soon_lets_go_is_waited_for(folder, names, monkeypatch):
    with ExitStack() as scanner:
        scanner.enter_context(held_open(folder / "a", wait=60))
        monkeypatch.setattr("time.sleep", lambda _: scanner.close())
        write_files({folder / name: b"new" for name in names}, force=True)
    assert contents(folder) == OLD | MINE | dict.fromkeys(names, b"new")


def test_writers_and_readers_of_one_folder_take_turns(folder):
    def work(number):
        for _ in range(3):
            replace(folder, dict.fromkeys(NEW, bytes([number])))
            recover(folder)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert contents(folder).keys() == (NEW | MINE).keys()
    assert len(set(shown(folder).values())) == 1


def test_a_process_that_really_dies_leaves_no_lock(folder):
    program = (
        "import os, pathlib, sys; from overhaul.files import replacement as r;"
        "r._Change.move_into_place = lambda *_: os._exit(9);"
        f"r.replace_together(pathlib.Path(sys.argv[1]), { {'only-old': None} | NEW })"
    )
    assert subprocess.run([sys.executable, "-c", program, folder]).returncode == 9
    assert shown(folder) == {}
    assert recovered(folder) == NEW


@pytest.mark.skipif(sys.platform == "win32", reason="making a link needs a privilege")
def test_recovery_follows_no_link_out_of_the_folder(folder, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (elsewhere / "2025-budget").touch()
    (work := folder / ".overhaul-01234567").mkdir()
    (work / "old").symlink_to(elsewhere)
    recover(folder)
    assert (elsewhere / "2025-budget").exists()
