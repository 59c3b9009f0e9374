"""The problem as one path over the grid for each element, tied together by shared operations and limits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from overhaul.arrays import Bools, Floats, Ints
from overhaul.optimizer.proof.age_tables import MOST_CELLS, AgeTables, age_tables
from overhaul.optimizer.proof.system_line import age_shares
from overhaul.optimizer.proof.tasks import Tasks, tasks_of
from overhaul.problems.model import SLACK, GridTables, Model
from overhaul.problems.model.grid_tables import HUGE, AgeShare, OwnWear, WearTables, tabulate
from overhaul.problems.model.totals import Total

ROOM = SLACK**2  # What a limit is allowed here: its own slack, and as much again for rounding.
_ALL_CELLS = 500_000


class Relaxation(NamedTuple):
    """Every feasible schedule on the grid is feasible here, and has no more of any total here than it truly has.

    The *totals* are money, time and eco, and then whatever else has a budget. For *tasks*, see `Tasks`.
    """

    is_memoryless: Bools  # [element]
    wear: WearTables  # For the memoryless elements. A load is a share of the cap.
    worn: Floats  # [element, last repair], likewise.
    handover_load: Floats  # [element, last repair], likewise.
    ages: AgeTables | None  # For the other elements.
    depths: Ints  # [element]: how many repairs it has.
    repairs: Ints  # [element, depth - 1]
    any_repair: Ints  # [element]: the task that is done whenever it is repaired.
    users: Bools  # [task, repair]
    links: Ints  # Each shared task with each element that may use it, as rows of (task, element).
    task_cost: Floats  # [task, total]
    failure_cost: Floats  # [element, total]
    wear_cost: Floats  # [element, total], with money discounted.
    task_worth: Floats  # [point]: the discount factor, for money.
    failure_worth: Floats  # [step]
    allowed: Bools  # [repair, point]
    required: Bools  # [repair, point]: it or a deeper one.
    due: Ints  # [repair, the last that was as deep]
    gap: int
    first_capped: int  # With no cap, the number of steps.
    caps_handover: bool
    per_budget: Floats  # [total]: one over the budget; 0 for none.
    per_visit_time: float


def relax(
    tables: GridTables, typical_rate: float = 0.0, *, totals: Sequence[Total] = (), machines: int = 1
) -> Relaxation:
    """`typical_rate` is for `age_shares`. `totals` come last, with no budget. So many `machines` share the memory."""
    model, constraints = tables.model, tables.constraints
    points, steps, tasks = model.grid.points, model.grid.steps, tasks_of(model)
    sources, wear = _wear(tables, typical_rate)
    is_memoryless = np.array([ageing.is_memoryless for ageing in model.ageing])
    cells = int(np.clip(_ALL_CELLS // (machines * max(1, (~is_memoryless).sum())), 512, MOST_CELLS))
    worn, handover_load = _end_of_plan(tables, sources)
    task_cost, failure_cost, wear_cost = _costs(
        model, tasks, [*(budget.total for budget in constraints.other_budgets), *totals]
    )
    budgets = [*constraints.budgets, *(budget.most for budget in constraints.other_budgets), *[np.inf] * len(totals)]
    repairs = np.zeros((len(model.ageing), model.repairs.depth.max()), dtype=np.int64)
    repairs[model.repairs.element, model.repairs.depth - 1] = np.arange(len(model.repairs))
    # Where the longest repair sets a visit's time, barring those that are too long is all there is to the limit.
    visit_time = np.inf if model.settings.time_measure == "parallel" else constraints.max_visit_time
    return Relaxation(
        is_memoryless=is_memoryless,
        wear=wear,
        worn=worn,
        handover_load=handover_load,
        ages=age_tables(tables, sources, cells),
        depths=np.bincount(model.repairs.element).astype(np.int64),
        repairs=repairs,
        any_repair=tasks.any_repair,
        users=tasks.users,
        links=tasks.links,
        task_cost=task_cost,
        failure_cost=failure_cost,
        wear_cost=wear_cost,
        task_worth=model.discount(points[:-1]),
        failure_worth=model.discount((points[:-1] + points[1:]) / 2),
        allowed=constraints.allowed,
        required=constraints.required,
        due=constraints.due,
        gap=min(constraints.gap, steps),
        first_capped=constraints.first_capped if constraints.max_rate < np.inf else steps,
        caps_handover=bool(constraints.caps_handover),
        per_budget=1 / np.maximum(budgets, 1 / HUGE),
        per_visit_time=1 / max(visit_time, 1 / HUGE),
    )


def _wear(tables: GridTables, typical_rate: float) -> tuple[Sequence[OwnWear | AgeShare], WearTables]:
    model = tables.model
    if model.system is None:
        return [OwnWear(wear, tables.load_per_rate) for wear in model.wear], tables.wear
    shares, line = age_shares(tables, typical_rate)
    return shares, tabulate(model, shares, 0.0 if line.slope >= 0 else np.inf)


def _end_of_plan(tables: GridTables, sources: Sequence[OwnWear | AgeShare]) -> tuple[Floats, Floats]:
    """[element, last repair]: the share of its wear cost that is charged, and its load after the handover."""
    model, points = tables.model, tables.model.grid.points[:-1]
    worn, load = np.zeros((2, len(model.ageing), len(points)))
    for element, ageing in enumerate(model.ageing):
        condition = ageing.after(ageing.first, points, ageing.restorations[-1] * (points > 0))
        if model.settings.charge_wear:
            worn[element] = model.worn_share(element, condition)
        if tables.constraints.caps_handover:
            load[element] = sources[element].at(condition.birth, model.end)[1]
    return worn, load


def _costs(model: Model, tasks: Tasks, totals: list[Total]) -> tuple[Floats, Floats, Floats]:
    """[..., total]: of each task, of each element's failure, and of each element when wholly worn."""
    each, is_visit = np.ones(len(model.ageing)), np.arange(len(tasks.users)) == len(model.repairs)
    planned = [total.per_work(tasks.work) + total.per_visit * is_visit for total in totals]
    failure = np.column_stack([model.failure_cost, *(total.per_failure * each for total in totals)])
    if model.system:  # Whichever element's age brings them, the system's failures are split by weight.
        failure = np.outer(each, model.age_shares @ failure)
    wear = np.column_stack([model.wear_cost, *(total.per_wear * each for total in totals)])
    planned_cost = np.column_stack([model.costs.visit_cost(tasks.work), *planned])
    return np.ascontiguousarray(planned_cost), np.ascontiguousarray(failure), np.ascontiguousarray(wear)
