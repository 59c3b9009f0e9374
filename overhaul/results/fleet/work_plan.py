"""A fleet's plan as the depot needs it: each unit's work plan, one after another."""

from collections.abc import Callable
from datetime import date
from functools import cached_property
from typing import Any

from overhaul.problems.fleet import Stay, fleet_of, load_of
from overhaul.problems.schema import Problem
from overhaul.results.plan import FleetPlan, Plan
from overhaul.results.work_plan import WorkPlan
from overhaul.results.working_days import PrintedDate
from overhaul.tables.table import Cell, Table


class FleetWorkPlan:
    """Its tables are those of `WorkPlan`, with the unit in front."""

    def __init__(self, problem: Problem, plan: Plan, working_days: str | None = None) -> None:
        assert isinstance(plan, FleetPlan)
        self.problem, self.plan, self.fleet = problem, plan, fleet_of(problem)
        self.load, self._working_days = load_of(self.fleet, plan.schedule), working_days

    @cached_property
    def units(self) -> dict[str, WorkPlan]:
        found = {}
        for unit in self.fleet.units:
            schedule = self.plan.schedule[unit.name]
            evaluation = self.fleet.outcomes.of(unit, [schedule])[0].evaluation
            own = Plan(self.plan.number, schedule, evaluation)
            found[unit.name] = WorkPlan(unit.problem, own, working_days=self._working_days)
        return found

    @property
    def dates(self) -> list[PrintedDate]:
        return [each for work in self.units.values() for each in work.dates]

    def last_day(self, stay: Stay) -> date:
        """To which the visit holds its bay, within the plan."""
        return max(stay.day, self.fleet.depot.last_day_of(stay.steps[-1]))

    def records(self) -> list[dict[str, Any]]:
        own = (record for work in self.units.values() for record in work.records())
        return [
            {"unit": self.fleet.units[stay.unit].name} | record | self._more_facts(stay)
            for stay, record in zip(self.load.stays, own, strict=True)
        ]

    def schedule_table(self) -> Table:
        table = self._joined(WorkPlan.schedule_table)
        place = list(table.columns).index("date") + 1
        rows = [
            [*row[:place], *self._more_facts(stay).values(), *row[place:]]
            for row, stay in zip(table.rows, self.load.stays, strict=True)
        ]
        return Table(table.title, [*table.columns[:place], "last_day", "age", *table.columns[place:]], rows)

    def operations_table(self) -> Table:
        return self._joined(WorkPlan.operations_table)

    def resources_table(self) -> Table:
        return self._joined(WorkPlan.resources_table)

    def totals_table(self) -> Table:
        totals: dict[tuple[Cell, Cell], Any] = {}
        for work in self.units.values():
            for item, amount, label in (table := work.totals_table()).rows:
                totals[item, label] = totals.get((item, label), 0) + amount
        return Table(table.title, table.columns, [[item, amount, label] for (item, label), amount in totals.items()])

    def _more_facts(self, stay: Stay) -> dict[str, Cell]:
        """`age` is the usage since new, which is what the unit's own meter shows."""
        return {"last_day": self.last_day(stay), "age": self.problem.units[stay.unit].age + stay.visit.at}

    def _joined(self, table_of: Callable[[WorkPlan], Table]) -> Table:
        tables = {name: table_of(work) for name, work in self.units.items()}
        first = next(iter(tables.values()))
        rows = [[name, *row] for name, table in tables.items() for row in table.rows]
        return Table(first.title, ["unit", *first.columns], rows)
