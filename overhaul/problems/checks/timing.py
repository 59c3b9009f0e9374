"""Rules, closed spans and bookings that the plan cannot take as they were stated."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from overhaul.problems.checks.wording import few, moment_text, usage_number
from overhaul.problems.model import SLACK, Model
from overhaul.problems.model.calendar import day_at, usage_at
from overhaul.problems.model.rules import Rule
from overhaul.problems.schema import Problem, Settings
from overhaul.problems.schema.calendar_rows import Closure
from overhaul.problems.schema.default_step import MOST_WASTE, refined_step, waste
from overhaul.tables.numbers import with_unit
from overhaul.tables.text import quoted
from overhaul.translation import day_text, tr

_SPREADSHEET_DAY_0 = date(1899, 12, 30)


def outside_the_plan(problem: Problem) -> Iterator[str]:
    settings = problem.settings
    start, end = moment_text(settings, 0), moment_text(settings, settings.horizon)
    for booking in problem.booked:
        if not 0 <= usage_at(settings, booking.at) <= settings.horizon:
            yield tr(
                "the visit booked at {at} is outside the plan, which runs from {start} to {end}, so it is passed over.",
                at=_typed(booking.at),
                start=start,
                end=end,
            )
    for span in problem.closed:
        if not _meets_plan(settings, span):
            first, last = map(_typed, span.ends)
            yield tr(
                "the closed span from {first} to {last} is outside the plan, which runs from {start} to {end}, so it "
                "closes nothing.",
                first=first,
                last=last,
                start=start,
                end=end,
            )
    yield from _unformatted_dates(problem)


def _unformatted_dates(problem: Problem) -> Iterator[str]:
    """A spreadsheet's date that has lost its format is a count of days, which would pass for a usage."""
    if (start := problem.settings.start) is None:
        return
    first, last = (
        (day - _SPREADSHEET_DAY_0).days for day in (start, day_at(problem.settings, problem.settings.horizon))
    )
    for moment in (*(booking.at for booking in problem.booked), *(end for span in problem.closed for end in span.ends)):
        if not isinstance(moment, date) and first <= moment <= last and moment % 1 == 0 and moment % 100:
            day = _SPREADSHEET_DAY_0 + timedelta(moment)
            yield tr(
                "{moment:.0f} in booked or closed is read as a usage. If it is the date {day}, format it as a date.",
                moment=moment,
                day=day,
            )


def wasted_intervals(problem: Problem) -> Iterator[str]:
    step, horizon = problem.grid_step, problem.settings.horizon
    intervals = {row.name: problem.rule_interval(row) for row in problem.all_repairs}
    intervals = {name: interval for name, interval in intervals.items() if step <= interval * SLACK < horizon}
    wasted = [
        tr(
            "{name} (every {interval} instead of {stated})",
            name=quoted(name),
            interval=usage_number(interval * (1 - share)),
            stated=usage_number(interval),
        )
        for name, interval in intervals.items()
        if round(share := waste(interval, step), 9) > MOST_WASTE
    ]
    if wasted:
        yield (
            tr(
                "the step, {step}, wastes a part of a rule's interval, so plans must repair {wasted}.",
                step=usage_number(step),
                wasted=few(wasted),
            )
            + _better_step(problem, list(intervals.values()))
        )


def postponement_values(model: Model) -> dict[str, Any]:
    """For programs: `postponed_rules`, if any was overdue at the start or falls due later than it was stated to."""
    rules = [rule_values(rule) for rule in model.rules if rule.is_postponed]
    return {"postponed_rules": rules} if rules else {}


def rule_values(rule: Rule) -> dict[str, Any]:
    return {"repair": rule.name, "interval": rule.interval, "stated_due": rule.stated_due, "first_due": rule.first_due}


def postponement_sentences(model: Model) -> Iterator[str]:
    """What every result must say, since "keeps every limit" rests on it."""
    settings, overdue, postponed = model.settings, [], []
    for rule in (rule for rule in model.rules if rule.is_postponed):
        due = moment_text(settings, rule.first_due)
        if rule.stated_due < 0:
            overdue.append(
                tr(
                    "{name}, by {stated_due}, now due at {due}",
                    name=rule.name,
                    stated_due=with_unit(usage_number(-rule.stated_due), settings.unit),
                    due=due,
                )
            )
        else:
            postponed.append(
                tr(
                    "{name}, from {stated_due} to {due}",
                    name=rule.name,
                    stated_due=moment_text(settings, rule.stated_due),
                    due=due,
                )
            )
    if overdue:
        yield tr("These rules were already overdue at the start, and are postponed: {rules}.", rules="; ".join(overdue))
    if postponed:
        yield tr(
            "These rules are postponed to the first visit that can be had, or by grace_days: {rules}.",
            rules="; ".join(postponed),
        )
    if settings.grace_days and settings.max_failure_rate is not None:
        yield tr(
            "The cap on the failure rate is not held in the first {days} days.",
            days=usage_number(settings.grace_days),
        )


def _better_step(problem: Problem, intervals: list[float]) -> str:
    if problem.settings.step_days:
        return tr(" A smaller step_days would waste less.")
    step = refined_step(problem.grid_step, problem.settings.horizon, len(problem.elements), intervals)
    suits = all(round(waste(interval, step), 9) <= MOST_WASTE for interval in intervals)
    return (
        tr(" A step of {step} would suit the rules.", step=usage_number(step))
        if suits
        else tr(" Use a step that divides them.")
    )


def _typed(moment: date | float) -> str:
    return day_text(moment) if isinstance(moment, date) else usage_number(moment)


def _meets_plan(settings: Settings, span: Closure) -> bool:
    first, last = span.ends
    if not span.is_dated:
        return bool(first <= settings.horizon)
    start, end = day_at(settings, 0), day_at(settings, settings.horizon)
    if span.yearly:  # Eight years hold every day of the calendar, even 29 February.
        return any(span.covers(start + timedelta(day)) for day in range(min((end - start).days, 8 * 366) + 1))
    return bool(first <= end and last >= start)
