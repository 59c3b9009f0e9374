"""A new plan from an old one. All figures are illustrative."""

import json
import warnings
from datetime import date, timedelta

import openpyxl
import pytest

import overhaul
from overhaul.planning.freezing import with_previous
from overhaul.problems.files.previous_plan import load_previous
from overhaul.results.changes import changes, continued_old_plan
from overhaul.results.changes_told import change_sentences
from overhaul.results.plan import unnumbered_plan
from overhaul.results.writers.work_plan_files import work_plan_of
from tests.fleet.fleets import small_fleet

START = date(2027, 3, 1)  # A Monday.


def machine(start=START, settings=None, **tables):
    """It runs 1 a day, so a usage is a number of days."""
    law = {"law": "weibull", "shape": 2, "scale": 100, "failure_cost": 75}
    own = {"start": str(start), "usage_per_year": 365.25, "horizon": 200, "step": 10} | (settings or {})
    elements = [law | {"name": "A", "cost": 25}, law | {"name": "B", "cost": 5}]
    return overhaul.load({"format": 2, "settings": own, "elements": elements} | tables)


def rows(*visits):
    """A work plan that was made for START."""
    day = lambda at: str(START + timedelta(at))  # noqa: E731
    return [{"at": at, "date": day(at), "printed_date": day(at), "scope": list(scope)} for at, scope in visits]


OLD = rows((10, "B"), (30, "A"), (40, "B"), (100, "AB"), (150, "B"))


def dated(problem, plan):
    work = work_plan_of(problem, plan, None, None, None)
    return [(record["date"], record["scope"]) for record in work.records()]


def test_every_schedule_keeps_the_frozen_visits_on_their_dates_and_adds_none():
    front = overhaul.optimize(machine(START + timedelta(14)), previous=OLD, freeze_days=45, generations=3)
    for plan in front:
        near = [visit for visit in dated(front.problem, plan) if visit[0] <= START + timedelta(14 + 45)]
        assert near == [(START + timedelta(30), ["A"]), (START + timedelta(40), ["B"])]
        assert [visit.at for visit in plan.schedule[:2]] == [10, 20]  # The grid points before 16 and 26.
    assert (front.problem.previous.past_visits, front.problem.previous.moved_days) == (1, 14)


def test_todays_practice_is_not_blamed_for_the_frozen_days():
    problem = machine(current=[{"level": "All", "every": 25, "elements": "*"}])
    front = overhaul.optimize(problem, previous=OLD, freeze_days=45, generations=2)
    assert front.current.evaluation.broken_limits == ()
    assert [visit.at for visit in front.recommended.schedule if visit.at <= 45] == [10, 30, 40]


def test_the_search_starts_from_the_old_plan():
    problem = overhaul.example("de1")
    best = overhaul.optimize(problem, generations=8)[0]
    assert overhaul.optimize(problem, generations=1, seed=2)[0].evaluation.money > best.evaluation.money
    again = overhaul.optimize(problem, generations=1, seed=2, previous=best)
    assert again[0].evaluation.money <= best.evaluation.money * (1 + 1e-9)


def test_the_changes_and_what_they_save():
    problem = machine(START + timedelta(20))
    problem = with_previous(problem, load_previous(problem, OLD), 0)  # The old visits are now at 10, 20, 80 and 130.
    visits = [(10, ["A"]), (20, ["A", "B"]), (50, ["A"]), (90, ["A", "B"]), (190, ["B"])]
    plan = unnumbered_plan(problem, overhaul.load_schedule(problem, [{"at": at, "scope": s} for at, s in visits]))
    assert [(change.kind, change.old_at, change.new_at) for change in changes(problem, plan)] == [
        ("kept", 10, 10),
        ("rescoped", 20, 20),
        ("added", None, 50),
        ("moved", 80, 90),
        ("dropped", 130, None),
        ("beyond", None, 190),
    ]

    def money(repair, *usages):  # Failures are (age / 100)², and each needs the repair too.
        gaps = [later - earlier for earlier, later in zip((0, *usages), (*usages, 200), strict=True)]
        return repair * len(usages) + (75 + repair) * sum((gap / 100) ** 2 for gap in gaps)

    old, new = money(25, 10, 80) + money(5, 20, 80, 130, 190), money(25, 10, 20, 50, 90) + money(5, 20, 90, 190)
    assert continued_old_plan(problem, plan).evaluation.money == pytest.approx(old)
    told = " ".join(change_sentences(problem, plan))
    assert "1 kept, 1 moved, 1 with other repairs, 1 added and 1 dropped" in told
    assert f"They add {new - old:.3g} in money" in told


def test_a_visit_is_added_in_the_frozen_days_only_if_a_rule_demands_it():
    elements = [element.model_dump(exclude_defaults=True) for element in machine().elements]
    elements[0] |= {"max_interval": 60, "age": 40, "since_repair": 40}  # Due at 20, before its old visit at 30.
    front = overhaul.optimize(machine(elements=elements), previous=OLD, freeze_days=45, generations=3)
    first = [visit for visit in front[0].schedule if "A" in visit.scope][:2]
    assert first[0].at <= 20 and first[1].at == 30
    assert "Repairs may be added in those days" in " ".join(change_sentences(front.problem, front[0]))


def test_a_visit_in_a_span_that_is_now_closed_is_not_frozen():
    front = overhaul.optimize(machine(closed=[{"from": 25, "to": 35}]), previous=OLD, freeze_days=45, generations=2)
    assert [visit.at for visit in front[0].schedule if visit.at <= 45] == [10, 40]


def test_frozen_visits_that_break_a_limit_are_named_as_the_cause():
    with pytest.raises(overhaul.InfeasibleError, match="fewer freeze_days"):
        overhaul.optimize(machine(settings={"max_visits": 2}), previous=OLD, freeze_days=45, generations=1)


def test_a_date_moved_to_a_working_day_is_not_taken_for_a_new_start():
    friday = str(START + timedelta(18))
    old = [{"at": 20, "date": friday, "printed_date": friday, "scope": ["A"]}]  # 20 falls on a Sunday.
    assert load_previous(machine(), old).visits[0].at == 20


def test_evaluate_warns_of_a_work_plan_from_another_start():
    with pytest.warns(overhaul.InputWarning, match="do not follow from the problem's start"):
        overhaul.load_schedule(machine(START + timedelta(14)), OLD)
    with warnings.catch_warnings(action="error"):
        overhaul.load_schedule(machine(), OLD)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"freeze_days": 30}, "--from"),
        ({"previous": OLD, "freeze_days": -1}, "freeze_days"),
        ({"previous": rows((50, "C"))}, "row 1.*'C' is not an element"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(overhaul.InputError, match=message):
        overhaul.optimize(machine(), generations=1, **options)


def test_a_fleet_a_month_later_from_the_command_line(cli, tmp_path):
    def plan(name, start, *flags):
        (tmp_path / "fleet.json").write_text(json.dumps(small_fleet({"bays": 1, "start": start})))
        ran = cli("optimize", tmp_path / "fleet.json", "--out", tmp_path / name, "--generations", 2, *flags)
        assert ran.status == 0 == cli("pick", tmp_path / name, "--out", tmp_path / f"{name}.json").status
        visits = json.loads((tmp_path / f"{name}.json").read_text())
        return ran.out, [(visit["unit"], visit["date"], visit["scope"]) for visit in visits]

    _, old = plan("old", "2027-11-01")
    out, new = plan("new", "2027-11-25", "--from", tmp_path / "old.json", "--freeze-days", 50)
    frozen = [visit for visit in old if "2027-11-25" < visit[1] <= "2028-01-14"]
    assert frozen and [visit for visit in new if visit[1] <= "2028-01-14"] == frozen
    assert "against the old plan" in out and "Old date" in out
    assert "Changes" in openpyxl.load_workbook(tmp_path / "new" / "front.xlsx").sheetnames
    assert overhaul.load(tmp_path / "new" / "run.json").previous is None


def test_frozen_visits_of_different_days_may_share_the_first_step():
    problem = overhaul.load(small_fleet({"bays": 1, "start": "2027-11-05"}))
    old = [{"unit": "U1", "date": "2027-11-08", "scope": ["B"]}, {"unit": "U2", "date": "2027-11-15", "scope": ["B"]}]
    front = overhaul.optimize(problem, previous=old, freeze_days=14, generations=1)
    work = work_plan_of(front.problem, front[0], None, None, None)
    assert [str(own.dates[0].day) for own in work.units.values()] == ["2027-11-08", "2027-11-15"]
    assert work.load.in_depot[2:].max() == 1


def test_a_resumed_run_keeps_the_old_plan(cli, tmp_path):
    problem, out = machine(START + timedelta(14)), tmp_path / "run"
    overhaul.save(problem, tmp_path / "machine.json")
    stopped = {"checkpoint": out / "checkpoint.json", "should_stop": lambda: True}
    first = overhaul.optimize(problem, previous=OLD, freeze_days=45, generations=3, **stopped)
    assert cli("optimize", tmp_path / "machine.json", "--out", out, "--resume").status == 0
    assert overhaul.load_front(out).problem.previous == first.problem.previous
