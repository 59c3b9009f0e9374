"""How large a problem the search takes on."""

import math

from overhaul.errors import Fault, InputError
from overhaul.problems.model import Grid
from overhaul.problems.schema import Problem
from overhaul.problems.schema.default_step import most_steps
from overhaul.translation import tr

MAX_UNITS = 2_000
MAX_FLEET_CELLS = 10_000_000  # Units × repairs × steps.
MAX_AGE_STEPS = 2_000_000  # The elements' ages in steps, summed. A table by age takes at least 120 bytes for each.


def check_size(problem: Problem) -> None:
    if problem.units:
        _check_fleet(problem)
    else:
        _check_machine(problem)


def default_schedules(problem: Problem) -> int:
    """A fleet's plans are large, and its files must stay small enough to open."""
    return min(30, max(8, 3000 // len(problem.units))) if problem.units else 200


def _check_fleet(problem: Problem) -> None:
    units, repairs, settings = len(problem.units), len(problem.all_repairs), problem.settings
    assert settings.days and settings.step_days
    if units > MAX_UNITS:
        message = tr(
            "{units:,} units are more than the search takes, {max_units:,}. Plan each depot by itself.",
            units=units,
            max_units=MAX_UNITS,
        )
        raise InputError(Fault(message, table="units"))
    steps, most = (
        math.ceil(settings.days / settings.step_days - 1e-9),
        min(most_steps(1), MAX_FLEET_CELLS // (units * repairs)),
    )
    if steps > most:
        message = tr(
            "{step_days:.12g} gives {steps:,} steps, and with {units:,} units of {repairs:,} repairs the search takes "
            "at most {most:,}. Use a longer step, a shorter plan or fewer units.",
            step_days=settings.step_days,
            steps=steps,
            units=units,
            repairs=repairs,
            most=most,
        )
        raise InputError(Fault(message, table="settings", field="step_days"))


def _check_machine(problem: Problem) -> None:
    elements, grid = len(problem.elements), Grid.of(problem)
    most = most_steps(elements)
    by_age = problem.repairs or any(element.ageing == "proportional" for element in problem.elements)
    if by_age and (ages := sum(element.age for element in problem.elements) / grid.step) > MAX_AGE_STEPS:
        message = tr(
            "the elements' ages add up to {ages:,.0f} steps of {step:.12g}, and the search takes at most "
            "{max_age_steps:,}. Are the ages and the horizon in one unit? If so, use a coarser step.",
            ages=ages,
            step=grid.step,
            max_age_steps=MAX_AGE_STEPS,
        )
        raise InputError(Fault(message, table="settings", field="step"))
    if grid.steps > most:
        message = tr(
            "{step:.12g} gives {steps:,} steps, and with {elements:,} elements the search takes at most {most:,}. Use "
            "a coarser step, {least_step:.3g} or more, or a shorter horizon.",
            step=grid.step,
            steps=grid.steps,
            elements=elements,
            most=most,
            least_step=grid.horizon / most * 1.005,
        )
        raise InputError(Fault(message, table="settings", field="step"))
