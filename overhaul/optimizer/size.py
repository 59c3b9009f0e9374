"""How large a problem the search takes on."""

from overhaul.errors import Fault, InputError
from overhaul.problems.model import Grid
from overhaul.problems.schema import Problem

MAX_STEPS = 2_000
MAX_TABLE = 150_000_000  # Elements × steps². The tables take up to 12 bytes for each.


def check_size(problem: Problem) -> None:
    elements, grid = len(problem.elements), Grid(problem.settings)
    most = min(MAX_STEPS, int((MAX_TABLE / elements) ** 0.5))
    if grid.steps > most:
        message = (
            f"{grid.step:.12g} gives {grid.steps:,} steps, and with {elements:,} elements the search takes at most "
            f"{most:,}. Use a coarser step, {grid.horizon / most * 1.005:.3g} or more, or a shorter horizon."
        )
        raise InputError(Fault(message, table="settings", field="step"))
