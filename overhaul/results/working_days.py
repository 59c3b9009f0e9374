"""Printed dates on the days that the depot works. The visits' usages, and so all figures, stay as they are."""

import math
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from overhaul.problems.model import Model, Schedule
from overhaul.problems.model.calendar import day_at
from overhaul.problems.model.rules import Rule
from overhaul.translation import day_text, tr

_SHIFTS = (*range(0, -7, -1), *range(1, 7))  # In days. Earlier comes first, since a late repair is the greater risk.


class PrintedDate(NamedTuple):
    day: date
    planned: date
    is_doubtful: bool = False  # It is no working day, or more days after the visit before than a rule allows.


def planned_days(model: Model, schedule: Schedule) -> list[date]:
    """For a problem with a `start`. A frozen visit keeps its old date, unless a rule now falls due before that."""
    previous, days = model.problem.previous, [day_at(model.settings, visit.at) for visit in schedule]
    frozen = {float(model.grid.points[old.frozen_point or 0]): old for old in (previous.frozen if previous else ())}
    last_done: dict[Rule, float] = {}
    for index, visit in enumerate(schedule if frozen else ()):
        rules = list(_rules_met(model, [model.repairs.position[name] for name in visit.scope]))
        old = frozen.get(visit.at)
        if old and old.date and all(old.at <= rule.due(np.array(last_done.get(rule, 0.0))) for rule in rules):
            days[index] = old.date
        last_done |= dict.fromkeys(rules, old.at if old and days[index] == old.date else visit.at)
    return days


def on_working_days(
    model: Model,
    schedule: Schedule,
    planned: Sequence[date],
    start: date,
    usage_per_day: float,
    working: frozenset[int],
) -> list[PrintedDate]:
    """For each visit, the nearest working day that is not closed and not after a rule falls due. Booked ones stay."""
    printed: list[PrintedDate] = []
    last_done: dict[Rule, int] = {}
    for index, (visit, day) in enumerate(zip(schedule, planned, strict=True)):
        own = [model.repairs.position[name] for name in visit.scope]
        rules = list(_rules_met(model, own))
        due = [rule.due(np.array(schedule[last_done[rule]].at if rule in last_done else 0.0)) for rule in rules]
        usages = visit.at + usage_per_day * np.array(_SHIFTS)
        is_open = ~model.calendar.closed(usages)[own].any(axis=0)
        is_open &= usages <= max(visit.at, min([model.grid.horizon, *map(float, due)]))
        earliest = printed[-1].day if printed else start
        latest = planned[index + 1] if index + 1 < len(planned) else date.max
        days = [day + timedelta(shift) for shift in np.compress(is_open, _SHIFTS).tolist()]
        days = [each for each in days if each.weekday() in working and earliest <= each <= latest]
        # A rule in days counts from the printed date of the visit before, which may itself have moved.
        in_time = min(
            (
                printed[last_done[rule]].day + timedelta(math.ceil(most))
                for rule in rules
                if rule in last_done and (most := model.repairs.rows[rule.repair].max_days)
            ),
            default=date.max,
        )
        if any(model.calendar.honours(booking, np.array([visit.at]))[0] for booking in model.calendar.bookings):
            printed.append(PrintedDate(day, day, day > in_time))
        elif timely := [each for each in days if each <= in_time]:
            printed.append(PrintedDate(timely[0], day))
        else:
            printed.append(PrintedDate(days[0] if days and days[0] < day else day, day, is_doubtful=True))
        last_done |= dict.fromkeys(rules, index)
    return printed


def _rules_met(model: Model, done: list[int]) -> Iterator[Rule]:
    repairs = model.repairs
    depths = {repairs.element[repair]: repairs.depth[repair] for repair in done}
    return (rule for rule in model.rules if depths.get(repairs.element[rule.repair], 0) >= repairs.depth[rule.repair])


def moved_date_sentences(dates: Sequence[PrintedDate]) -> list[str]:
    moves = [abs((each.day - each.planned).days) for each in dates if each.day != each.planned]
    doubtful = [day_text(day) for day in sorted({each.day for each in dates if each.is_doubtful})]
    sentences = []
    if moves:
        sentences.append(
            tr(
                "Dates moved for the working days: {count:,} of {dates_count:,}. The longest move, in days, is "
                "{moves}. Only the printed date moves: the figures count each visit at its planned usage.",
                count=len(moves),
                dates_count=len(dates),
                moves=max(moves),
            )
        )
    if doubtful:
        sentences.append(
            tr(
                "For these dates no working day within a week keeps the rules and the calendar, so check them: "
                "{doubtful}.",
                doubtful=", ".join(doubtful),
            )
        )
    return sentences
