import numpy as np
import pytest
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function

from overhaul.optimizer.crowding import NearestNeighbours


@pytest.mark.parametrize(("size", "removed"), [(3, 0), (40, 0), (120, 30)])
def test_it_equals_pymoos_own_measure_with_repeated_points(size, removed):
    random = np.random.default_rng(size)
    points = random.random((size, 3))[random.integers(size, size=size)]
    expected = get_crowding_function("mnn").do(points, n_remove=removed)
    assert np.array_equal(NearestNeighbours().do(points, n_remove=removed), expected)
