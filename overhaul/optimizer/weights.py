"""Weighted sums of the objectives: the directions in which the search pushes and measures the front."""

import numpy as np

from overhaul.arrays import Floats


def lattice(divisions: int) -> Floats:
    """Evenly spaced shares of the three objectives, adding up to 1."""
    shares = [(a, b, divisions - a - b) for a in range(divisions + 1) for b in range(divisions + 1 - a)]
    return np.array(shares) / divisions


def scale_of(points: Floats) -> Floats:
    """The unit of each objective: its best value, so that a weighted sum counts relative losses."""
    best, worst = points.min(axis=0), points.max(axis=0)
    return np.where(worst > 0, np.maximum(best, worst * 1e-3), 1.0)


def weights_for(shares: Floats, scale: Floats) -> Floats:
    """An objective with no share still decides between equals."""
    return (shares + 1e-6) / scale


def weighted_sums(points: Floats, weights: Floats) -> Floats:
    """[weighting, point]. Not by BLAS, whose idle threads would spin on the cores that the search needs."""
    return np.einsum("wk,kp->wp", weights, np.ascontiguousarray(points.T))
