import json

import pytest

from overhaul.errors import InputError
from overhaul.problems.model import evaluate
from overhaul.studies.life_cycle import life_cycle
from tests.problems.builders import part, problem_of
from tests.support import benchmark_problem

OWNERSHIP = [
    {"item": "Price", "amount": 1000, "year": 0},
    {"item": "Running", "amount": 100},
    {"item": "Salvage", "amount": -50, "year": 20},
]


def owned(ownership=OWNERSHIP, **settings):
    return problem_of(part(), tables={"ownership": ownership}, **{"usage_per_year": 5} | settings)


def yearly(answer, key):
    return [year[key] for year in answer["schedules"][0]["by_year"]]


@pytest.mark.parametrize("fleet", [1, 12])
def test_the_worked_value(fleet):
    answer = life_cycle(owned(discount_rate=0.1), [], fleet=fleet)
    assert answer["schedules"][0]["life_cycle_cost"] / fleet == pytest.approx(1843.924, abs=5e-4)


def test_each_kind_of_maintenance_by_hand():
    seal = part("A", cost=10, hours=2, crew=3, failure_cost=70, failure_hours=1)
    shaft = part("B", law="exponential", rate=0, cost=200, hours=4)
    prices = {"labour_rate": 5, "planned_downtime_cost": 7, "failure_downtime_cost": 11}
    problem = problem_of(seal, shaft, links=[("A", "B", 0.5)], step=30, usage_per_year=50, discount_rate=0.25, **prices)
    answer = life_cycle(problem, [(20, ["A"])], fleet=2)
    failures = [0, 0.2**2 + 0.3**2, 0.8**2 - 0.3**2]  # The year's end falls inside a step.
    for key, cost in {"materials": 10, "labour": 30, "downtime": 14}.items():
        assert yearly(answer, f"preventive_{key}") == [0, 2 * cost, 0]
    for key, cost in {"materials": 110, "labour": 40, "downtime": 33, "other": 70}.items():
        assert yearly(answer, f"corrective_{key}") == pytest.approx([2 * cost * count for count in failures])
    assert yearly(answer, "dependent") == pytest.approx([2 * 110 * count for count in failures])
    expected = 2 * ((54 + 253 * failures[1]) * 0.8 + 253 * failures[2] * 0.64)
    assert answer["schedules"][0]["life_cycle_cost"] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["mixed-12", "parallel-crews", "system-shift"])
def test_without_discounting_maintenance_is_the_evaluators_money(name):
    problem = benchmark_problem(name, discount_rate=0, usage_per_year=77.7)
    schedule = [(0.3 * problem.settings.horizon, problem.names[1:])]
    found = life_cycle(problem, schedule)["schedules"][0]["life_cycle_cost"]
    assert found == pytest.approx(evaluate(problem, schedule).money, rel=1e-12)


def test_a_visit_at_a_years_end_belongs_to_that_year_despite_rounding():
    problem = problem_of(part(cost=1), horizon=2.8, step=0.4, usage_per_year=0.7)
    assert yearly(life_cycle(problem, [(2.1, ["A"])]), "preventive") == [0, 0, 0, 1, 0]


def test_a_short_last_year_bears_its_share_of_yearly_amounts():
    answer = life_cycle(owned(OWNERSHIP[:2], usage_per_year=40), [])
    assert yearly(answer, "ownership") == [1000, 100, 100, 50]
    assert "0.5 of its last year" in str(answer)


@pytest.mark.parametrize(
    ("problem", "options", "reason"),
    [
        (owned(usage_per_year=None), {}, "usage_per_year: life-cycle cost is counted by years"),
        (owned(usage_per_year=0.001), {}, "100,000 years"),
        (owned(usage_per_year=10), {}, "'Salvage' falls in year 20, but the horizon ends in year 10"),
        (owned(), {"fleet": 0}, "fleet is 0"),
        (owned(), {"names": ["a", "b"]}, "one name for each"),
    ],
)
def test_refusals(problem, options, reason):
    with pytest.raises(InputError, match=reason):
        life_cycle(problem, [], **options)


def test_the_command_sets_schedules_beside_todays_practice(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    current = {"current": [{"level": "Yearly", "every": 25, "elements": "*"}]}
    problem = problem_of(part(cost=10, failure_cost=90), tables=current, usage_per_year=25, max_failure_rate=0.01)
    (tmp_path / "pump.json").write_text(problem.model_dump_json(exclude_defaults=True))
    (tmp_path / "early.csv").write_text("at,scope\n20,A\n")
    (tmp_path / "even.csv").write_text("at,scope\n50,A\n")
    command = ("life-cycle", "pump.json", "early.csv", "even.csv")
    costs = {row["name"]: row["life_cycle_cost"] for row in json.loads(cli(*command, "--json").out)["schedules"]}
    assert costs == pytest.approx({"early.csv": 78, "even.csv": 60, "Today's practice": 55})
    told = cli(*command, "--out", "answer").out
    assert "Today's practice has the lowest life-cycle cost: 55 over 4 years." in told
    assert "early.csv breaks max_failure_rate" in told
    assert (tmp_path / "answer" / "life-cycle.xlsx").exists()
