"""How crowded each point of a front is, for NSGA-II's survival."""

from typing import Any

import numpy as np
from pymoo.functions import load_function
from pymoo.operators.survival.rank_and_crowding.metrics import CrowdingDiversity

from overhaul.arrays import Floats


class NearestNeighbours(CrowdingDiversity):
    """pymoo's "mnn" measure. Its own class finds repeated points through SciPy, which is slow to import."""

    def __init__(self) -> None:
        self._measure = load_function("calc_mnn")

    def _do(self, points: Floats, **options: Any) -> Floats:
        if len(points) <= points.shape[1]:
            return np.full(len(points), np.inf)
        is_first = ~np.tril((points[:, None] == points).all(axis=2), -1).any(axis=1)
        distances = np.zeros(len(points))
        distances[is_first] = self._measure(points[is_first], **options)
        return distances
