"""A visit's work as a sum of tasks, each of which is paid for once if any of its users is done."""

from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.problems.model import Model, work_of
from overhaul.problems.model.repair_costs import Work

_MOST_LEVELS, _MOST_LEVEL_USERS = 64, 5_000


class Tasks(NamedTuple):
    """First come the repairs, then the visit, and then the other shared tasks. No two have the same users."""

    users: Bools  # [task, repair]
    work: Work  # [task]. Their sum is never more than the visit's true work.
    links: Ints  # Each shared task with each element that may use it, as rows of (task, element).
    any_repair: Ints  # [element]: the task that is done whenever it is repaired.


def tasks_of(model: Model) -> Tasks:
    costs, repairs = model.costs, model.repairs
    # An element with several repairs gets a task that costs nothing, so that "some repair" can be required.
    several = np.flatnonzero(np.bincount(repairs.element) > 1)
    free = np.vstack([repairs.element == several[:, None], np.ones(len(repairs), dtype=bool)])
    level_users, increments = _levels(model)
    spared, merged = np.unique(~np.vstack([free, costs.users, level_users]), axis=0, return_inverse=True)
    _, of_operation, of_level = np.split(merged.ravel(), np.cumsum([len(free), len(costs.users)]))
    amounts, longest = np.zeros((len(spared), costs.own.shape[1])), np.zeros(len(repairs) + len(spared))
    np.add.at(amounts, of_operation, costs.shared)
    np.add.at(longest, len(repairs) + of_level, increments)

    any_repair = np.arange(len(model.ageing), dtype=np.int64)
    any_repair[several] = len(repairs) + merged.ravel()[: len(several)]
    task, repair = np.nonzero(~spared)
    return Tasks(
        users=np.vstack([np.eye(len(repairs), dtype=bool), ~spared]),
        work=work_of(np.vstack([costs.own, amounts]), longest),
        links=np.ascontiguousarray(np.unique(np.column_stack([len(repairs) + task, repairs.element[repair]]), axis=0)),
        any_repair=any_repair,
    )


def _levels(model: Model) -> tuple[Bools, Floats]:
    """The longest repair's hours as a sum of increments, each shared by the repairs that take at least that long."""
    hours = model.costs.hours_alone
    levels = np.unique(hours) if model.settings.time_measure == "parallel" else np.empty(0)
    count = min(len(levels), _MOST_LEVELS, max(4, 2 * _MOST_LEVEL_USERS // len(hours)))
    levels = levels[np.linspace(0, len(levels) - 1, count).round().astype(int)]
    return hours >= levels[:, None], np.diff(levels, prepend=0)
