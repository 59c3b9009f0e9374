"""Where a plan's failures and money go: by element, by kind, and for each unit of usage along the plan."""

from typing import Any, NamedTuple

import numpy as np

from overhaul.arrays import Floats
from overhaul.problems.evaluating import machine_schedules
from overhaul.problems.model import Model, Trajectory, trajectories
from overhaul.problems.model.totals import planned_totals
from overhaul.problems.schema import Problem
from overhaul.results.cost_split import PARTS, cost_split, dependents_cost
from overhaul.results.labels import amount, heading, money_per_usage, stated
from overhaul.results.plan import Plan
from overhaul.tables.numbers import readable, with_unit
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr

_KINDS = ("planned", "failures", "dependents", "wear")  # `PARTS`, for programs.


class Breakdown(NamedTuple):
    """Money is discounted as in the plan's total. A fleet's units are added up."""

    problem: Problem
    failures: Floats  # [element]: its own.
    damaged: Floats  # [element]: the times that it is damaged by the failure of another.
    money: Floats  # [part, element]
    usage: Floats  # [step]: up to its end. So are the next two.
    spent: Floats
    spent_on_dependents: Floats

    @property
    def cost_per_usage(self) -> Floats:
        """[2, step]: with dependent failures, and without."""
        return np.stack([self.spent, self.spent - self.spent_on_dependents]) / self.usage

    def values(self) -> dict[str, Any]:
        whole, alone = self.cost_per_usage.tolist()
        elements = zip(
            self.problem.names, self.failures.tolist(), self.damaged.tolist(), self.money.T.tolist(), strict=True
        )
        return {
            "money_split": dict(zip(_KINDS, self.money.sum(axis=1).tolist(), strict=True)),
            "cost_per_usage": whole[-1],
            "cost_curve": {"usage": self.usage.tolist(), "with_dependents": whole, "without_dependents": alone},
            "elements": [
                {"name": name, "failures": failures, "damaged": damaged, "money": dict(zip(_KINDS, money, strict=True))}
                for name, failures, damaged, money in elements
            ],
        }

    def sentence(self) -> str:
        settings = self.problem.settings
        label = money_per_usage(settings)
        whole, alone = (with_unit(readable(value), label) for value in self.cost_per_usage[:, -1].tolist())
        planned, failures, dependents = (
            amount(settings, "money", value) for value in self.money.sum(axis=1)[:3].tolist()
        )
        if not self.damaged.any():
            return tr(
                "It costs {whole}. Planned work takes {planned}, and failures {failures}.",
                whole=whole,
                planned=planned,
                failures=failures,
            )
        return tr(
            "It costs {whole}, or {alone} without dependent failures. Planned work takes {planned}, failures "
            "{failures}, and the dependents that they damage {dependents}.",
            whole=whole,
            alone=alone,
            planned=planned,
            failures=failures,
            dependents=dependents,
        )

    def table(self) -> Table:
        """The money for dependents stands in the row of the element that fails first."""
        settings, spreads = self.problem.settings, bool(stated(self.problem, ["damaged"]))
        columns = {tr("Own failures"): self.failures} | (
            {tr("Times damaged by others"): self.damaged} if spreads else {}
        )
        for part, money, is_used in zip(PARTS, self.money, (True, True, spreads, settings.charge_wear), strict=True):
            columns |= (
                {heading(settings, "money", tr("Money: {part}", part=tr(part).lower())): money} if is_used else {}
            )
        figures = np.column_stack(list(columns.values()))
        named = zip((*self.problem.names, tr("Total")), [*figures.tolist(), figures.sum(axis=0).tolist()], strict=True)
        rows: list[list[Cell]] = [[name, *cells] for name, cells in named]
        return Table(tr("By element"), [tr("Element"), *columns], rows)


def breakdown(problem: Problem, plan: Plan) -> Breakdown:
    position, machines = (
        {name: index for index, name in enumerate(problem.names)},
        machine_schedules(problem, plan.schedule),
    )
    by_element, curves = np.zeros((2 + len(PARTS), len(position))), np.zeros((3, machines[0][0].grid.steps))
    for model, schedule in machines:
        trajectory = trajectories(model, [schedule], by_span=True)[0]
        money = cost_split(model, trajectory)[:, :, 0]
        own = [position[name] for name in model.problem.names]
        by_element[:, own] += np.vstack([trajectory.failures, _times_damaged(model, trajectory), money])
        curves += _curves(model, trajectory, wear=money[-1].sum())
    return Breakdown(problem, by_element[0], by_element[1], by_element[2:], curves[0], curves[1], curves[2])


def _times_damaged(model: Model, trajectory: Trajectory) -> Floats:
    damaged = np.zeros(len(model.damage))
    for primary, damage in enumerate(model.damage):
        others = {element: chance for element, chance in damage.chances.items() if element != primary}
        damaged[list(others)] += trajectory.failures[primary] * np.array(list(others.values()))
    return damaged


def _curves(model: Model, trajectory: Trajectory, wear: float) -> Floats:
    """[3, step]: the usage, the money, and the part of it for dependents. Wear is charged at the very end."""
    assert trajectory.span_failures is not None
    points, ends = trajectory.points, model.grid.points[1:]
    costs = np.stack([model.failure_cost[:, 0], dependents_cost(model)[:, 0]])
    by_span = costs @ trajectory.span_failures * model.discount((points[:-1] + points[1:]) / 2)
    by_span[0, np.searchsorted(points, trajectory.visits_at) - 1] += planned_totals(model, trajectory)[:, 0]
    by_span[0, -1] += wear
    return np.vstack([ends, by_span.cumsum(axis=1)[:, np.searchsorted(points, ends) - 1]])
