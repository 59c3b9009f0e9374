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
from overhaul.translation import tr


def assumptions(front: FrontData) -> list[str]:
    problem = front.problem
    told = [tr("Failures follow the stated laws. All totals are averages, and a real year will differ from them.")]
    told += _fleet_start(problem) if problem.units else _machine_start(problem)
    if problem.settings.start and problem.settings.working_days:
        told.append(
            tr(
                "Dates are printed on the working days, {working_days}, where the rules allow.",
                working_days=problem.settings.working_days,
            )
        )
    if problem.previous:
        told += freezing_sentences(problem, problem.previous)
    if not problem.settings.charge_wear:
        told.append(tr("The wear left at the horizon is not a part of the money."))
    if names := lifeless(machine_models(problem)[0]):
        told.append(tr("No wear is counted for {names}, for want of a life to measure it by.", names=few(names)))
    return [*told, *caveats(problem, [plan.evaluation for plan in front])]


def _fleet_start(problem: Problem) -> list[str]:
    return [
        tr(
            "The plan starts on {start}. Its dates hold while each unit keeps its usage_per_year.",
            start=problem.settings.start,
        )
    ]


def _machine_start(problem: Problem) -> list[str]:
    settings, age = problem.settings, max(element.age for element in problem.elements)
    told = [tr("The equipment is new at the start.")]
    if age:
        told = [tr("The odometer starts at {age}, the age of the oldest element.", age=amount(settings, "at", age))]
    if problem.current and settings.cycle != "rolling" and (position := cycle_position(problem)):
        told.append(tr("Today's cycle is {position} along.", position=amount(settings, "at", position)))
    if settings.start:
        pace = amount(settings, "at", settings.usage_per_year or 0)
        told.append(
            tr(
                "The plan starts on {start}. Its dates hold while usage grows by {pace} a year.",
                start=settings.start,
                pace=pace,
            )
        )
    return told
