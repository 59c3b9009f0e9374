"""Files that released versions wrote must always open. Add a folder for each new format; never rewrite one."""

import json
import shutil

import pytest

import overhaul
from tests.independent.depot import Depot
from tests.support import ROOT

STORED = ROOT / "tests" / "fixtures" / "format-1"

pytestmark = pytest.mark.filterwarnings("error::overhaul.InputWarning")


def stored_json(name):
    return json.loads((STORED / name).read_bytes())


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx", "run.json"])
@pytest.mark.parametrize("work_plan", ["work-plan.xlsx", "work-plan.csv"])
def test_a_problem_and_its_work_plan_cost_what_they_did(name, work_plan):
    problem = overhaul.load(STORED / name)
    evaluation = overhaul.evaluate(problem, overhaul.load_schedule(problem, STORED / work_plan))
    recorded = stored_json("run.json")["plans"][0]["evaluation"]
    assert problem == overhaul.load(STORED / "problem.json")
    for figure in ("money", "time", "eco", "peak_rate", "failures"):
        assert getattr(evaluation, figure) == pytest.approx(recorded[figure], rel=1e-9)


def test_a_run_opens_with_its_bounds_and_levels():
    front, recorded = overhaul.load_front(STORED), stored_json("run.json")
    assert [bound.bound for bound in front.bounds] == [bound["bound"] for bound in recorded["bounds"]] != []
    for plan, stored in zip(front, recorded["plans"], strict=True):
        assert [level.every for level in plan.levels] == [level["every"] for level in stored["levels"]] != []
        assert overhaul.evaluate(front.problem, plan.schedule).money == pytest.approx(stored["evaluation"]["money"])


@pytest.mark.parametrize(("version", "kind"), [(1, "free"), (1, "cyclic"), (2, "free"), (2, "cyclic"), (2, "fleet")])
def test_a_checkpoint_resumes(version, kind, tmp_path):
    path, steps = STORED.with_name(f"format-{version}") / f"checkpoint-{kind}.json", []
    stored = json.loads(path.read_bytes())
    front = overhaul.optimize(
        overhaul.load(stored["problem"] if kind == "fleet" else path.with_name("problem.json")),
        seed=7,
        generations=3,
        cyclic=kind == "cyclic",
        checkpoint=shutil.copy(path, tmp_path),
        resume=True,
        on_progress=steps.append,
    )
    assert [step.generation for step in steps if step.phase == "searching"] == [3]
    cheapest = min(money for _, (money, _, _), _ in stored["evolutions"][0]["archive"])
    interpolated = 1e-5 * (version > 1)  # The search's figures for repair depths are not exact.
    assert front[0].evaluation.money <= cheapest * (1 + 1e-9 + interpolated)


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx", "run.json"])
@pytest.mark.parametrize("work_plan", ["work-plan.xlsx", "work-plan.csv"])
def test_files_of_format_2_open_whole(name, work_plan):
    folder = STORED.with_name("format-2")
    problem, front = overhaul.load(folder / name), overhaul.load_front(folder)
    assert problem == front.problem
    assert overhaul.load_schedule(problem, folder / work_plan) == front[0].schedule
    expected = Depot(json.loads((folder / "problem.json").read_bytes())).evaluate({"": front[0].schedule})
    for evaluation in (front[0].evaluation, overhaul.evaluate(problem, front[0].schedule)):
        assert {key: getattr(evaluation, key) for key in expected} == pytest.approx(expected, rel=1e-6)
