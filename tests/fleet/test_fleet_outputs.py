"""What the commands write and say of a fleet."""

import csv
import json
from datetime import date
from functools import cache

import openpyxl
import pytest

import overhaul
from overhaul.errors import InputError
from overhaul.results.summary import summary
from tests.fleet.fleets import front_of, small_fleet
from tests.independent.depot import Depot

HOSTILE = "=<b>U2</b>"
DATA = small_fleet(
    {"bays": 1, "monthly_labour": 44, "yearly_budget": 100, "grace_days": 14, "discount_rate": 0.1},
    units=[{"name": "U1", "usage_per_year": 365.25}, {"name": HOSTILE, "usage_per_year": 730.5, "age": 420}],
    repairs=[{"name": "Renew B", "element": "B", "cost": 9, "hours": 4, "max_interval": 400}],
    current=[{"level": "PR-1", "every": 70, "elements": ["A"]}],
    ownership=[{"item": "Price", "amount": 1000, "year": 0}],
)
PLANS = [
    {"U1": [(28, ["A"]), (70, ["B"])], HOSTILE: [(28, ["Renew B"])]},
    {"U1": [], HOSTILE: [(14, ["Renew B"])]},
]


@cache
def front():
    return front_of(overhaul.load(DATA), PLANS, bay_saving=(30.0, 0.0, 0.0))


def three_visits():
    return next(plan for plan in front() if len(plan.visits) == 3)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    front().export(folder := tmp_path_factory.mktemp("fleet"))
    return folder


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_csv_files_agree_with_the_independent_evaluator(run):
    depot = Depot(DATA)
    for row in rows(run / "front.csv"):
        plan = {}
        for visit in (each for each in rows(run / "visits.csv") if each["schedule"] == row["schedule"]):
            name, at, scope = visit["unit"].removeprefix("'"), float(visit["at"]), visit["scope"].split(" | ")
            earlier = plan.setdefault(name, [])
            assert float(visit["interval"]) == at - (earlier[-1][0] if earlier else 0)
            assert visit["date"] == str(depot.units[name].day(at))
            assert int(visit["bitmask"], 16) == sum(map(depot.bits.get, scope))
            earlier.append((at, scope))
        assert {key: float(row[key]) for key in depot.evaluate(plan)} == pytest.approx(depot.evaluate(plan))
        assert (int(row["visits"]), depot.broken_limits(plan)) == (sum(map(len, plan.values())), [])


def test_the_run_comes_back_whole(run):
    loaded = overhaul.load_front(run)
    assert (loaded.problem, loaded.plans, loaded.bay_saving) == (front().problem, front().plans, (30, 0, 0))
    assert overhaul.load(run / "front.xlsx") == front().problem


def test_a_changed_run_is_refused(run, tmp_path):
    stored = json.loads((run / "run.json").read_text(encoding="utf-8"))
    stored["plans"][0]["visits_by_unit"][0] += 1
    (tmp_path / "run.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match="do not match its units"):
        overhaul.load_front(tmp_path)


def test_the_summary_tells_of_the_depot():
    told = " ".join(summary(front_of(front().problem, PLANS[:1], bay_saving=(30.0, 0.0, 0.0))))
    # Today both come in on day 70. The plan holds the bay for 1 + 2 + 1 weeks, and uses 4 + 40 hours in November.
    assert "It breaks bays, monthly_labour" in told
    assert f"From 2028-01-10 to 2028-01-23, up to 2 units are in the depot, but bays is 1: U1, {HOSTILE}." in told
    assert "every bay is taken on 28 of 140 days, for longest from 2027-11-29 to 2027-12-12" in told
    assert "monthly_labour is used in 2027-11." in told
    assert "With one more bay, the search saved 30 in money" in told
    assert f"overdue at the start, and are postponed: Renew B of {HOSTILE} (to 2027-11-15)" in told
    assert "usage does not pause" in told


def test_the_years_schedule_has_each_repair_in_its_month(cli, run, tmp_path):
    assert cli("pick", run, "--number", three_visits().number, "--out", tmp_path / "plan.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [[row[0], *row[11:]] for row in book["2027"].iter_rows(min_row=4, values_only=True)] == [
        ["Unit", "Nov", "Dec", "Year"],
        ["U1", "29: PR-1", "→ 12", 1],
        [HOSTILE, "15: Renew B", None, 1],
        ["Visits", 2, 0, 2],
        ["Person-hours", 44, 0, 44],
        ["Money", 34, 0, 34],
    ]
    assert (book["2028"]["B5"].value, book["2027"]["A6"].data_type) == ("10: B", "s")
    assert {"Unit U1", "Operations", "Bays", "Limits broken today"} <= set(book.sheetnames)


def test_long_scopes_are_numbered_with_a_key(tmp_path):
    names = [f"A long name of part {number}" for number in range(5)]
    problem = overhaul.load(small_fleet(elements=[{"name": name, "max_days": 700} for name in names]))
    found = front_of(problem, [{"U1": [(7, [*names[:3], names[4]])]}])
    found.export_plan(found[0], tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["2027"]
    assert (sheet["L5"].value, sheet["K11"].value) == ("8: #1\N{EN DASH}3, 5", f"#5 = {names[4]}")


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json", ".toml"])
def test_a_work_plan_reads_back_as_its_schedule(tmp_path, suffix):
    front().export_plan(three_visits(), tmp_path / f"plan{suffix}")
    assert overhaul.load_schedule(front().problem, tmp_path / f"plan{suffix}") == three_visits().schedule


def test_evaluate_lists_breaches_and_units(cli, run, tmp_path):
    (tmp_path / "plan.csv").write_text(f"unit,date,scope\nU1,2027-11-08,B\n{HOSTILE},2027-11-10,Renew B\n")
    found = json.loads(cli("evaluate", run / "run.json", tmp_path / "plan.csv", "--json").out)
    clash = {"limit": "bays", "value": 2, "allowed": 1, "units": ["U1", HOSTILE]}
    assert found["breaches"] == [clash | {"from": "2027-11-08", "to": "2027-11-14"}]
    assert sum(unit["money"] for unit in found["units"].values()) == pytest.approx(found["money"])
    assert [rule["unit"] for rule in found["postponed_rules"]] == [HOSTILE]


def test_simulated_fleets_average_to_the_independent_figures():
    found, expected = overhaul.simulate(front().problem, PLANS[0], runs=2000), Depot(DATA).evaluate(PLANS[0])
    for key in ("money", "time", "failures"):
        assert abs(found[key]["mean"] - expected[key]) < 4 * found[key]["standard_error"] < 0.03 * expected[key]


def test_life_cycle_cost_sums_the_units():
    undiscounted = DATA | {"settings": DATA["settings"] | {"discount_rate": 0}}
    money = Depot(undiscounted).evaluate(PLANS[0])["money"]
    found = overhaul.life_cycle(front().problem, PLANS[0])
    assert found["schedules"][0]["life_cycle_cost"] == pytest.approx(2 * 1000 + money / 1.1)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (overhaul.cascade, "for one machine"),
        (overhaul.price_of_ignoring, "not for a fleet"),
        (lambda problem: overhaul.sweep(problem, "bays", [1, 2]), "a sweep is for one machine"),
        (lambda problem: overhaul.life_cycle(problem, fleet=3), "lists its units"),
        (lambda problem: overhaul.evaluate(problem, [(7, ["A"])]), "maps each unit's name"),
        (lambda _: front().export_plan(front()[0], "never.csv", start=date(2030, 1, 1)), "its own dates"),
    ],
)
def test_what_cannot_apply_to_a_fleet_says_so(ask, message):
    with pytest.raises(InputError, match=message):
        ask(front().problem)


def test_the_figures_show_the_plan():
    figures = front().figures(number=three_visits().number)
    bars = figures["units"].data[0]
    assert (bars.base, [length / 86_400_000 for length in bars.x]) == (
        ("2027-11-29", "2028-01-10", "2027-11-15"),
        [14, 7, 7],
    )
    assert "<b>U2" not in bars.hovertext[2]
    assert (figures["labour"].data[-1].y, figures["spending"].data[-1].y) == ((44, 0, 3, 0, 0), (34, 5))
    assert figures["service"].data[-1].y[:7] == (2, 2, 1, 2, 1, 1, 2)


def test_the_report_shows_where_todays_practice_breaks_the_depots_limits(browser, run):
    page, errors = browser.new_page(), []
    page.on("pageerror", errors.append)
    page.goto(f"{(run / 'report.html').as_uri()}#schedule-0")
    page.wait_for_selector("body[data-shown='0']")
    assert f"U1, {HOSTILE}" in page.inner_text("#breaches")
    assert (page.locator("#units .bars .point").count(), errors) == (4, [])
