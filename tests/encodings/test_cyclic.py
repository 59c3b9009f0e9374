from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.generate import generate
from overhaul.encodings.cyclic import CyclicEncoding
from overhaul.optimizer.kernels.building import build_tables
from overhaul.optimizer.tasks import measured
from overhaul.problems.model import GridTables, Model, cyclic_schedule, grid_schedule

STEPS, MAX_LEVELS = 60, 3
PROBLEM = generate(7, STEPS, min_interval=20)
ENCODING = CyclicEncoding(Model(PROBLEM), MAX_LEVELS)
TABLES = build_tables(GridTables(ENCODING.model))

cycles = st.lists(st.integers(0, 2 * STEPS), min_size=7, max_size=7).map(np.array).map(ENCODING.nested)
randoms = st.integers(0, 2**32).map(np.random.default_rng)


@given(cycles, cycles, randoms)
def test_operators_keep_levels_nested_and_few(mother, father, random):
    children = ENCODING.cross(mother, father, random)
    for cycle in (*children, ENCODING.mutate(mother, random), *ENCODING.sample(6, random)):
        periods = sorted(set(cycle.periods) - {STEPS})
        assert len(periods) <= MAX_LEVELS
        assert all(2 <= period < STEPS for period in periods)
        assert all(longer % shorter == 0 for shorter, longer in pairwise(periods))


@given(cycles)
def test_encode_decode_and_levels_agree(cycle):
    periods = ENCODING.decode([cycle])
    repairs = measured(TABLES, periods, MAX_LEVELS).repairs[0]
    assert ENCODING.encode(periods)[0] == ENCODING.from_text(ENCODING.to_text(cycle)) == cycle
    assert cyclic_schedule(PROBLEM, ENCODING.levels(cycle)) == grid_schedule(PROBLEM, repairs)
