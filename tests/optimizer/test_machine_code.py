"""Stored machine code, which is run without numba. Each new `entry_point` stands for a new process."""

import math
import random
import subprocess
import sys
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pytest

from overhaul.optimizer.compiling import cache, entry_point, reporting_compilation
from overhaul.optimizer.compiling.decorators import _type_of
from overhaul.optimizer.compiling.machine_code import load
from tests.support import ROOT


class Pair(NamedTuple):
    first: np.ndarray
    second: np.ndarray | None


class Swapped(NamedTuple):
    second: np.ndarray
    first: np.ndarray


def corner(pair):
    return pair.first[0, 1]


def drawn(seed):
    random.seed(seed)
    if seed < 0:
        raise ValueError("no such seed")
    return math.exp(random.random()) ** math.log(seed)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))


def stored(function, *arguments):
    entry_point(function)(*arguments)
    with reporting_compilation(lambda _: pytest.fail("it was compiled again")):
        (loaded := entry_point(function))(*arguments)
    return loaded


def test_it_draws_computes_and_fails_as_python_does():
    loaded = stored(drawn, 7)
    first = np.random.RandomState(11).random_sample()  # numba seeds the Mersenne Twister as numpy does.
    assert loaded(11) == pytest.approx(math.exp(first) ** math.log(11), rel=1e-14)
    with pytest.raises(ValueError, match="no such seed"):
        loaded(-1)


def test_code_for_one_layout_is_never_given_another():
    matrix = np.arange(1.0, 10).reshape(3, 3)
    loaded = stored(corner, Pair(matrix, None))
    others = [Pair(each, None) for each in (matrix.T, matrix[::2, ::2], matrix.astype(np.int8))]
    assert [loaded(pair) for pair in (*others, Swapped(matrix, -matrix))] == [4, 3, 2, -2]


def test_code_that_needs_an_unknown_symbol_is_left_to_numba(monkeypatch):
    codes = []
    monkeypatch.setattr(cache, "write", lambda *arguments: codes.append(arguments[-1]))
    expected = entry_point(drawn)(3)
    damaged = codes[0]._replace(needed=(*codes[0].needed, "numba_of_a_later_version"))
    assert load(codes[0])(3) == expected and load(damaged) is None
    monkeypatch.setattr(cache, "read", lambda *_: damaged)
    assert entry_point(drawn)(3) == expected


def test_numba_is_imported_only_to_compile_and_works_after_stored_code_has_run():
    program = f"import sys, {__name__} as test; test.entry_point(test.drawn)(3); print('numba' in sys.modules)"

    def printed(more=""):
        return subprocess.check_output([sys.executable, "-c", program + more], cwd=ROOT, text=True).split()

    assert printed() == ["True"]
    assert printed("; import numba; print(numba.njit(lambda: 42)(), bool(numba._helperlib))") == ["False", "42", "True"]


def test_values_are_told_apart_just_as_numba_does():
    from numba import typeof

    matrix, record = np.ones((2, 3)), np.zeros(2, [("a", "f8"), ("b", "i4")])
    arrays = [matrix, matrix[:1], matrix[:0], matrix.T, matrix[:, ::2], matrix[0], np.broadcast_to(matrix, (2, 3))]
    arrays += [matrix.astype("f4"), record, record[::-1], record.astype([("c", "f8"), ("b", "i4")])]
    numbers = [1, np.int64(1), np.int32(1), 1.0, np.float64(1), True, np.True_, None]
    values = [*arrays, *numbers, (1, 2.0), (1.0, 2.0), (np.float64(1), 2.0), Pair(matrix, None), Swapped(matrix, None)]
    for one, other in combinations(values, 2):
        assert (_type_of(one) == _type_of(other)) == (typeof(one) == typeof(other)), (one, other)
