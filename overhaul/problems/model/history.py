"""The repairs done before the plan."""

from typing import NamedTuple

from overhaul.problems.model.calendar import usage_at
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.schema import Problem


class Done(NamedTuple):
    ago: float  # Usage before the start.
    calendar_ago: float  # The days before the start, as the usage that they would bring in the plan.
    repair: int


class History:
    def __init__(self, problem: Problem, repairs: Repairs) -> None:
        self.problem, self.repairs = problem, repairs
        self.of_element = [  # Oldest first.
            [] if element.since_repair is None else [Done(element.since_repair, element.since_repair, index)]
            for index, element in enumerate(problem.elements)
        ]
        for row in problem.history:
            repair = repairs.position[row.repair]
            calendar_ago = -usage_at(problem.settings, row.date) if row.date else row.ago or 0.0
            done = Done(calendar_ago if row.ago is None else row.ago, calendar_ago, repair)
            self.of_element[repairs.element[repair]].append(done)
        for past in self.of_element:
            past.sort(reverse=True)

    def last(self, repair: int) -> Done:
        """When this repair or a deeper one was last done; if never, when its element was new."""
        element, depth = self.repairs.element[repair], self.repairs.depth
        age = self.problem.elements[element].age
        deep_enough = (done for done in reversed(self.of_element[element]) if depth[done.repair] >= depth[repair])
        return next(deep_enough, Done(age, age, repair))
