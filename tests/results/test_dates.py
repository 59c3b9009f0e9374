"""Working days, calendar files and changed dates. One of usage is one day, and 2030-01-01 is a Tuesday."""

import json
from datetime import date

import pytest
from icalendar import Calendar

import overhaul
from overhaul.errors import InputError, InputWarning
from overhaul.problems.schema.weekdays import weekdays
from overhaul.results.work_plan import WorkPlan
from overhaul.results.working_days import moved_date_sentences
from tests.fronts import front_of, pump

START = date(2030, 1, 1)


def dated(usages, seal=None, settings=None, **tables):
    settings = {"start": START, "usage_per_year": 365.25, "step": 1, "horizon": 60} | (settings or {})
    elements = [{"name": "Seal", "law": "weibull", "shape": 2, "scale": 100, "cost": 20, "hours": 30} | (seal or {})]
    problem = pump(format=2, settings=settings, elements=elements, operations=[], **tables)
    return front_of(problem, [[(at, ["Seal"]) for at in usages]])


def printed(front):
    return [each.day.day for each in WorkPlan(front.problem, front[0], working_days="mon-fri").dates]


def exported(front, path, **options):
    front.export_plan(front[0], path, force=True, **options)
    return path.read_bytes()


def test_days_of_the_week_as_typed():
    assert weekdays("Mon - Fri") == weekdays("пн-пт") == {0, 1, 2, 3, 4}
    assert weekdays("sun-tue, Friday") == {6, 0, 1, 4}
    for text in ("", "mon-", "mon-wed-fri", "5"):
        with pytest.raises(ValueError, match="does not name days of the week"):
            weekdays(text)


def test_a_weekend_visit_is_printed_on_the_friday_before():
    assert printed(dated([4, 12, 15])) == [4, 11, 16]


def test_it_moves_later_only_if_no_rule_falls_due():
    closed = [{"from": "2030-01-01", "to": "2030-01-11"}]
    assert printed(dated([12], closed=closed)) == [14]
    front = dated([12], {"max_interval": 12}, closed=closed)
    dates = WorkPlan(front.problem, front[0], working_days="mon-fri").dates
    assert dates[0].day == date(2030, 1, 13)
    assert "check them: 2030-01-13" in moved_date_sentences(dates)[0]


def test_a_rule_in_days_counts_from_the_moved_date():
    assert printed(dated([5, 15], {"max_days": 10})) == [4, 14]


def test_a_booked_visit_keeps_its_day():
    assert printed(dated([4], booked=[{"at": "2030-01-05", "scope": ["Seal"]}])) == [5]


def test_the_setting_moves_dates_and_nothing_else(tmp_path):
    front = dated([4, 12], settings={"working_days": "mon-fri"})
    visits = json.loads(exported(front, tmp_path / "plan.json"))
    assert [(visit["at"], visit["date"]) for visit in visits] == [(4, "2030-01-04"), (12, "2030-01-11")]
    assert overhaul.load_schedule(front.problem, tmp_path / "plan.json") == front[0].schedule


def test_events_keep_their_identity_when_dates_move(tmp_path):
    front = dated([4, 12], name="Pump; «1», east")
    first, moved = (
        Calendar.from_ical(exported(front, tmp_path / "plan.ics", working_days=days)).walk("VEVENT")
        for days in (None, "mon-fri")
    )
    assert [(event.decoded("dtstart").day, event.decoded("dtend").day) for event in first] == [(5, 7), (13, 15)]
    assert [event.decoded("dtstart").day for event in moved] == [4, 11]
    assert len({event["uid"] for event in first}) == 2
    assert [event["uid"] for event in first] == [event["uid"] for event in moved]
    assert first[0]["summary"] == "Pump; «1», east: Seal"


@pytest.mark.parametrize(("name", "options"), [("plan.ics", {}), ("plan.csv", {"working_days": "mon-fri"})])
def test_a_calendar_and_working_days_need_dates(tmp_path, name, options):
    with pytest.raises(InputError, match="--start"):
        exported(front_of(pump(), [[(100, ["Seal"])]]), tmp_path / name, **options)


@pytest.mark.parametrize("has_start", [True, False])
def test_a_changed_date_is_followed(tmp_path, has_start):
    front = dated([10, 40], settings={} if has_start else {"start": None, "usage_per_year": None})
    options = {} if has_start else {"start": START, "usage_per_year": 365.25}
    path = tmp_path / "plan.csv"
    text = exported(front, path, **options)
    path.write_bytes(text.replace(b"2030-01-11", b"2030-01-18", 1))
    with pytest.warns(InputWarning, match="changed to 2030-01-18, so this visit is evaluated at 17"):
        assert [visit.at for visit in overhaul.load_schedule(front.problem, path)] == [17, 40]
    path.write_bytes(text.replace(b"2030-01-11", b"2031-01-11", 1))
    with pytest.raises(InputError, match="2031-01-11 is not after the plan's start and before its end"):
        overhaul.load_schedule(front.problem, path)


def test_a_changed_usage_is_followed_where_the_date_was_left(tmp_path):
    front = dated([10, 40])
    visits = json.loads(exported(front, tmp_path / "plan.json"))
    visits[1] |= {"at": 45, "interval": 35}
    assert [visit.at for visit in overhaul.load_schedule(front.problem, visits)] == [10, 45]
