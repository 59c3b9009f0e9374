"""Compiled code on disk, and what is told while it is compiled."""

import platformdirs
import pytest

from overhaul.optimizer.compiling import entry_point, kernel, reporting_compilation
from tests.open_files import read_only


@kernel
def doubled(number):
    return 2 * number


@pytest.fixture
def folders(tmp_path, monkeypatch):
    first, users = tmp_path / "installed", tmp_path / "user"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(first))
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda *_, **__: users)
    return first, users


def compiles(number=20):
    """Whether a new process would have to."""

    def answer(number):
        return doubled(number) + 2

    fractions = []
    with reporting_compilation(fractions.append):
        assert entry_point(answer)(number) == 2 * number + 2
    assert fractions == sorted(fractions) and all(0 <= fraction < 1 for fraction in fractions)
    return bool(fractions)


def test_each_signature_is_compiled_once(folders):
    assert [compiles(1), compiles(0.5), compiles(2), compiles(0.25)] == [True, True, False, False]


def test_an_inner_kernel_gets_no_machine_code_of_its_own(folders):
    compiles()
    compiled = doubled._numba_type_.dispatcher.overloads.values()
    addresses = {made.library.get_pointer_to_function(made.fndesc.mangled_name) for made in compiled}
    assert addresses == {0}


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[:-100], lambda data: data[:500] + bytes(100) + data[600:]],
    ids=["emptied", "cut", "zeroed"],
)
def test_a_damaged_file_is_made_again(folders, damage):
    compiles()
    (file,) = folders[0].iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_a_read_only_install_uses_the_users_folder(folders):
    with read_only(folders[0]):
        assert [compiles(), compiles()] == [True, False]
    assert [folder.exists() for folder in folders] == [False, True]


def test_with_nowhere_to_write_it_still_runs_and_says_so(folders, tmp_path):
    with read_only(tmp_path), pytest.warns(UserWarning, match="NUMBA_CACHE_DIR"):
        assert compiles()
