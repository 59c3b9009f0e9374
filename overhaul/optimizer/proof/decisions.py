"""What is decided about each task at each point, as a table [task, point], and what follows from a decision."""

import numpy as np

from overhaul.arrays import Bools, Ints
from overhaul.optimizer.proof.paths import BARRED, OPEN, REQUIRED
from overhaul.optimizer.proof.relaxation import Relaxation


def undecided(relaxation: Relaxation) -> Ints:
    """Open wherever one of the task's users is allowed, and required where the limits say."""
    possible = relaxation.users.astype(np.float32) @ relaxation.allowed > 0
    decided: Ints = np.where(possible, OPEN, BARRED).astype(np.int8)
    for repair, point in np.argwhere(relaxation.required).tolist():
        own = _siblings(relaxation, repair)
        deep_enough = np.isin(np.arange(len(relaxation.allowed)), own[own.index(repair) :])
        _require_one_of(relaxation, decided, deep_enough, point)
    return decided


def barring(relaxation: Relaxation, decided: Ints, task: int, point: int) -> Ints:
    """The decisions with this task barred, and whatever cannot be done without it."""
    users, barred = relaxation.users, decided.copy()
    barred[~users[:, ~users[task]].any(axis=1), point] = BARRED
    return barred


def requiring(relaxation: Relaxation, decided: Ints, task: int, point: int) -> Ints:
    """The decisions with this task required, and whatever it cannot be done without."""
    required = decided.copy()
    _require_one_of(relaxation, required, relaxation.users[task], point)
    return required


def _require_one_of(relaxation: Relaxation, decided: Ints, repairs: Bools, point: int) -> None:
    at_point = decided[:, point].copy()
    near = decided[:, max(0, point - relaxation.gap + 1) : point + relaxation.gap]
    near[near == OPEN] = BARRED
    chosen = np.flatnonzero(repairs).tolist()
    if set(chosen) <= set(own := _siblings(relaxation, chosen[0])):  # An element has one repair at a visit.
        at_point[[repair for repair in own if not repairs[repair]]] = BARRED
    at_point[relaxation.users[:, repairs].all(axis=1)] = REQUIRED
    decided[:, point] = at_point


def _siblings(relaxation: Relaxation, repair: int) -> list[int]:
    """All the repairs of its element, from the shallowest."""
    is_real = np.arange(relaxation.repairs.shape[1]) < relaxation.depths[:, None]
    element = int(((relaxation.repairs == repair) & is_real).any(axis=1).argmax())
    return list(relaxation.repairs[element, : relaxation.depths[element]].tolist())
