"""The outputs of a problem with repair depths and a calendar, against the independent evaluator."""

import csv
import json
from datetime import date

import pytest

import overhaul
from overhaul.problems.model import make_schedule, model_of, trajectories
from overhaul.problems.schema import Level, Problem
from overhaul.results.cost_split import cost_split
from overhaul.results.levels import visit_levels
from overhaul.results.plan import Plan
from overhaul.results.sentences import plan_findings
from overhaul.results.summary import summary
from overhaul.results.work_plan import WorkPlan
from overhaul.studies.evaluation import evaluation_answer
from tests.fronts import front_of
from tests.independent.depot import Depot
from tests.support import PROBLEMS, ROOT, problem_data

pytestmark = pytest.mark.filterwarnings("ignore:the step")

STORED = ROOT / "tests" / "fixtures" / "format-1"
DATA = problem_data("depot/depths-8")
PART = {"name": "A", "law": "weibull", "shape": 2, "scale": 100, "cost": 25, "failure_cost": 75}
CLEAN = {"name": "Clean", "element": "A", "restoration": 0.3, "cost": 4, "hours": 2}


def small(settings=None, part=None, **tables):
    """A day is 1 of usage."""
    settings = {"horizon": 120, "step": 10, "start": "2027-01-01", "usage_per_year": 365.25} | (settings or {})
    data = {"format": 2, "settings": settings, "elements": [PART | (part or {})], "repairs": [CLEAN]}
    return Problem.model_validate(data | tables)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def front():
    best = json.loads((PROBLEMS / "depot/depths-8.best.json").read_bytes())
    return front_of(Problem.model_validate(DATA), [entry["plan"][""] for entry in best[:3]])


def test_a_run_has_the_new_figures_and_opens_again(front, tmp_path):
    front.export(tmp_path)
    names = [row["name"] for row in (*DATA["elements"], *DATA["repairs"])]
    for row in rows(tmp_path / "front.csv"):
        visits = [visit for visit in rows(tmp_path / "visits.csv") if visit["schedule"] == row["schedule"]]
        scopes = [[name for bit, name in enumerate(names) if int(v["bitmask"], 16) >> bit & 1] for v in visits]
        assert [visit["scope"].split(" | ") for visit in visits] == scopes
        expected = Depot(DATA).evaluate({"": [(float(v["at"]), s) for v, s in zip(visits, scopes, strict=True)]})
        assert {key: float(row[key]) for key in expected} == pytest.approx(expected, rel=1e-6)
    assert overhaul.load_front(tmp_path).plans == front.plans
    assert overhaul.load(tmp_path / "front.xlsx") == overhaul.load(tmp_path / "run.json") == front.problem


def test_the_cost_split_adds_up_with_wear(front):
    model, plan = model_of(front.problem), front[0]
    split = cost_split(model, trajectories(model, [plan.schedule])[0])
    expected = Depot(DATA).evaluate({"": plan.schedule})
    assert split.sum(axis=(0, 1)) == pytest.approx([expected[key] for key in ("money", "time", "eco")])
    assert split[[0, 3], :, 0].sum(axis=1) == pytest.approx([expected["planned_money"], expected["wear_left"]])


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".toml"])
@pytest.mark.filterwarnings("error::overhaul.InputWarning")
def test_a_work_plan_is_read_back(front, tmp_path, suffix):
    front.export_plan(front[0], path := tmp_path / f"plan{suffix}")
    assert overhaul.load_schedule(front.problem, path) == front[0].schedule


def test_a_work_plan_takes_its_dates_from_the_problem(tmp_path):
    operations = [{"name": "Stop", "elements": "*", "cost": 1}, {"name": "Lift", "elements": "A", "cost": 10}]
    front = front_of(small(operations=operations), [[(10.9, ["Clean"]), (40, ["A"])]])
    told = [(r["date"], r["operations"], r["money"]) for r in WorkPlan(front.problem, front[0]).records()]
    assert told == [(date(2027, 1, 11), ["Stop"], 5), (date(2027, 2, 10), ["Stop", "Lift"], 36)]
    with pytest.raises(overhaul.InputError, match="made for a start on 2027-01-01"):
        front.export_plan(front[0], tmp_path / "plan.csv", start=date(2028, 1, 1))


def test_a_moved_visit_keeps_its_level():
    problem, levels = (
        small(),
        (Level(level="TO", every=20, elements="Clean"), Level(level="PR", every=60, elements="A")),
    )
    schedule = make_schedule(problem, [(20, "Clean"), (30, "Clean"), (50, "A")])
    plan = Plan(1, schedule, overhaul.evaluate(problem, schedule), levels)
    assert visit_levels(problem, plan) == ["TO", "TO", "PR"]
    assert "depart from the cycle" in " ".join(plan_findings(problem, plan, None))


@pytest.mark.parametrize(
    ("problem", "told"),
    [
        (small(closed=[{"from": 5, "to": 25}]), "closed (the visit at 10 (2027-01-11) is in a closed span) and at 1"),
        (small(booked=[{"at": 20, "scope": "A"}]), "booked (the repairs booked at 20 (2027-01-21) are not all done)"),
        (small({"max_visits": 1}), "max_visits (2 against 1)"),
        (small({"min_availability": 0.999}), "min_availability (0.9986 against 0.999)"),  # 4 hours of 2,880.
        (
            small({"handover": 86, "max_failure_rate": 0.03}),
            "handover (a failure rate of 0.04 at its end, against 0.03)",
        ),
    ],
)
def test_a_breach_is_told_with_its_figures(problem, told):
    assert told in str(evaluation_answer(problem, make_schedule(problem, [(10, "Clean"), (20, "Clean")])))


@pytest.mark.parametrize("file_format", [1, 2])
def test_every_result_names_an_overdue_rule(file_format):
    part = PART | {"age": 90, "max_interval": 60}
    settings = {"horizon": 60, "step": 10, "usage_per_year": 30}
    problem = Problem.model_validate({"format": file_format, "settings": settings, "elements": [part]})
    front = front_of(problem, [[(10, "A")]])
    answers = [
        study(problem, front[0].schedule) for study in (evaluation_answer, overhaul.simulate, overhaul.life_cycle)
    ]
    for text in (" ".join(summary(front)), *map(str, answers)):
        assert "overdue at the start, and are postponed: A, by 30, now due at 10." in text
    assert all(answer["postponed_rules"][0]["stated_due"] == -30 for answer in answers)


def test_a_saving_that_wears_the_equipment_is_said_to():
    problem = small(part={"failure_cost": 0, "life": 100}, current=[{"level": "L", "every": 110, "elements": "A"}])
    front = front_of(problem, [[]])  # It leaves a whole life of 25, against a tenth of one.
    assert "It also leaves 22.5 more wear" in " ".join(summary(front))


def test_a_run_of_format_1_gets_the_new_figures(tmp_path):
    front = overhaul.load_front(STORED)
    other = Depot(json.loads((STORED / "run.json").read_bytes())["problem"])
    for plan in front:
        assert plan.evaluation.planned_money + plan.evaluation.failure_money == pytest.approx(plan.evaluation.money)
        assert plan.evaluation.planned_money == pytest.approx(other.evaluate({"": plan.schedule})["planned_money"])
    front.export(tmp_path)
    assert overhaul.load_front(tmp_path).plans == front.plans


def test_a_run_of_format_1_no_longer_restarts_the_cycle_of_used_equipment(tmp_path):
    stored = json.loads((STORED / "run.json").read_bytes())
    stored["problem"]["elements"][0]["age"] = 1000
    (tmp_path / "run.json").write_text(json.dumps(stored))
    assert overhaul.load_front(tmp_path).current.schedule[0].at == 2000  # Its first level comes every 3,000.
