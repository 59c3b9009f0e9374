"""How large a problem the search takes on."""

from overhaul.errors import Fault, InputError
from overhaul.problems.model import Grid
from overhaul.problems.schema import Problem
from overhaul.problems.schema.default_step import most_steps


def check_size(problem: Problem) -> None:
    elements, grid = len(problem.elements), Grid.of(problem)
    most = most_steps(elements)
    if grid.steps > most:
        message = (
            f"{grid.step:.12g} gives {grid.steps:,} steps, and with {elements:,} elements the search takes at most "
            f"{most:,}. Use a coarser step, {grid.horizon / most * 1.005:.3g} or more, or a shorter horizon."
        )
        raise InputError(Fault(message, table="settings", field="step"))
