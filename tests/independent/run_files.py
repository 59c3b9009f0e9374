"""A run's CSV files, checked by the independent evaluator and by no code of the package."""

import csv
from itertools import accumulate, permutations

import pytest

from tests.independent.oracle import OBJECTIVES, Oracle


def assert_files_agree(data, folder):
    oracle = Oracle(data)
    plans, visits = (_rows(folder / name) for name in ("front.csv", "visits.csv"))
    assert plans
    assert {visit["schedule"] for visit in visits} <= {plan["schedule"] for plan in plans}
    for plan in plans:
        schedule = _schedule(oracle, [visit for visit in visits if visit["schedule"] == plan["schedule"]])
        expected = oracle.evaluate(schedule)
        assert {key: float(plan[key]) for key in expected} == pytest.approx(expected, rel=1e-6)
        assert oracle.broken_limits(schedule) == []
    for one, other in permutations([[float(plan[key]) for key in OBJECTIVES] for plan in plans], 2):
        assert any(a < b for a, b in zip(one, other, strict=True)), f"{one} is no better than {other} in anything"


def _rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def _schedule(oracle, visits):
    """From the bitmasks and the intervals. The names and the usages must say the same."""
    usages = list(accumulate(float(visit["interval"]) for visit in visits))
    assert [float(visit["at"]) for visit in visits] == pytest.approx(usages)
    steps = {round(at / oracle.step) for at in usages}
    assert usages == pytest.approx([at for step, at in enumerate(oracle.grid[1:-1], start=1) if step in steps])
    scopes = [[name for bit, name in enumerate(oracle.elements) if int(v["bitmask"], 16) >> bit & 1] for v in visits]
    assert [visit["scope"].removeprefix("'") for visit in visits] == [" | ".join(scope) for scope in scopes]
    return [(float(visit["at"]), scope) for visit, scope in zip(visits, scopes, strict=True)]
