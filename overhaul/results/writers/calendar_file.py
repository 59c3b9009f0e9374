"""A work plan as an iCalendar file, with an all-day event for each visit."""

import json
import math
import uuid
from datetime import UTC, datetime, time, timedelta

from icalendar import Calendar, Event

from overhaul.errors import InputError
from overhaul.problems.schema import Problem
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.labels import amount, heading, listed, stated, title
from overhaul.results.work_plan import WorkPlan
from overhaul.tables.numbers import readable
from overhaul.translation import tr

_NAMESPACE = uuid.UUID("5f0c1d52-7a4e-4b6b-9d0e-3c8a2f6b71e4")  # Never change it: events would lose their identity.
_NAMES_IN_TITLE = 3


def calendar_bytes(work: WorkPlan | FleetWorkPlan) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Overhaul//Work plan//EN")
    calendar.add("version", "2.0")
    for unit, own in work.units.items() if isinstance(work, FleetWorkPlan) else [("", work)]:
        if (dating := own.dating) is None:
            raise InputError(tr("a calendar needs dates. Give --start, or put start in the problem's settings."))
        for index in range(len(own.visits)):
            event = _event(work.problem, unit, own, index)
            event.add("dtstamp", datetime.combine(dating.start, time(), UTC))  # Output holds no clock reading.
            calendar.add_component(event)
    return bytes(calendar.to_ical())


def _event(problem: Problem, unit: str, work: WorkPlan, index: int) -> Event:
    """Its identity is the machine and the visit's number, so a new export replaces the event whatever its date."""
    facts, scope, settings = work.visits[index], work.plan.schedule[index].scope, problem.settings
    odometer = max(element.age for element in work.problem.elements) + facts["at"]
    lines = [
        tr(
            "Visit {visit}. It is due when the odometer reads {odometer}.",
            visit=facts["visit"],
            odometer=amount(settings, "at", odometer),
        ),
        *(f"{heading(settings, key)}: {readable(facts[key])}" for key in stated(problem, ("hours", "money"))),
        *(f"- {name}" for name in scope),
    ]
    event = Event()
    identity = [problem.name or sorted(problem.names), unit, facts["visit"]]
    event.add("uid", str(uuid.uuid5(_NAMESPACE, json.dumps(identity))))
    event.add("dtstart", facts["date"])
    event.add("dtend", facts["date"] + timedelta(max(1, math.ceil(facts["hours"] / settings.hours_per_day - 1e-9))))
    event.add("summary", f"{unit or title(problem)}: {facts.get('level') or listed(scope, _NAMES_IN_TITLE)}")
    event.add("description", "\n".join(lines))
    event.add("transp", "TRANSPARENT")  # It does not make its reader look busy.
    return event
