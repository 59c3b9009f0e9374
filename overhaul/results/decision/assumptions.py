"""What a plan's figures rest on, for the person who signs it."""

from overhaul.problems.checks.warnings import lifeless
from overhaul.problems.checks.wording import few
from overhaul.problems.evaluating import machine_models
from overhaul.problems.model.practice import cycle_position
from overhaul.problems.schema import Problem
from overhaul.results.changes_told import freezing_sentences
from overhaul.results.labels import amount
from overhaul.results.plan import FrontData
from overhaul.results.sentences import caveats


def assumptions(front: FrontData) -> list[str]:
    problem = front.problem
    told = ["Failures follow the stated laws. All totals are averages, and a real year will differ from them."]
    told += _fleet_start(problem) if problem.units else _machine_start(problem)
    if problem.settings.start and problem.settings.working_days:
        told.append(f"Dates are printed on the working days, {problem.settings.working_days}, where the rules allow.")
    if problem.previous:
        told += freezing_sentences(problem, problem.previous)
    if not problem.settings.charge_wear:
        told.append("The wear left at the horizon is not a part of the money.")
    if names := lifeless(machine_models(problem)[0]):
        told.append(f"No wear is counted for {few(names)}, for want of a life to measure it by.")
    return [*told, *caveats(problem, [plan.evaluation for plan in front])]


def _fleet_start(problem: Problem) -> list[str]:
    return [f"The plan starts on {problem.settings.start}. Its dates hold while each unit keeps its usage_per_year."]


def _machine_start(problem: Problem) -> list[str]:
    settings, age = problem.settings, max(element.age for element in problem.elements)
    told = ["The equipment is new at the start."]
    if age:
        told = [f"The odometer starts at {amount(settings, 'at', age)}, the age of the oldest element."]
    if problem.current and settings.cycle != "rolling" and (position := cycle_position(problem)):
        told.append(f"Today's cycle is {amount(settings, 'at', position)} along.")
    if settings.start:
        pace = amount(settings, "at", settings.usage_per_year or 0)
        told.append(f"The plan starts on {settings.start}. Its dates hold while usage grows by {pace} a year.")
    return told
