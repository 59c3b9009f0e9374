import json

import pytest

from overhaul.results.run_folder import run_bytes
from tests.fronts import best_front, pump
from tests.support import PROBLEMS

KEYS = ["money", "time", "eco", "peak_rate", "failures", "broken_limits"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "run.json").write_bytes(run_bytes(best_front("de1", note="Laws are illustrative.")))
    return tmp_path


@pytest.fixture
def evaluate(cli, tmp_path):
    def run(problem, visits, *flags):
        (tmp_path / "problem.json").write_text(problem.model_dump_json(exclude_defaults=True), encoding="utf-8")
        (tmp_path / "visits.json").write_text(json.dumps([{"at": at, "scope": scope} for at, scope in visits]))
        return cli("evaluate", tmp_path / "problem.json", tmp_path / "visits.json", *flags)

    return run


def test_the_cheapest_under_a_limit_evaluates_to_its_known_figures(cli, folder):
    known = [entry["result"] for entry in json.loads((PROBLEMS / "de1.best.json").read_bytes())]
    expected = min((result for result in known if result["time"] <= 1050), key=lambda result: result["money"])
    picked = cli("pick", folder, "--max-time", 1050)
    (path,) = folder.glob("work-plan-*.xlsx")
    assert (picked.status, picked.err) == (0, "")
    assert str(path) in picked.out
    assert "illustrative" in picked.out
    answer = json.loads(cli("evaluate", PROBLEMS / "de1.json", path, "--json").out)
    assert answer.pop("broken_limits") == []
    assert {key: answer[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    "choice", [("--number", 1), ("--weights", "1,0,0"), ("--weights", "Money=2"), ("--prefer", "cheapest")]
)
def test_ways_to_the_cheapest(cli, folder, choice):
    assert "schedule 1 costs 3,764 UAH" in cli("pick", folder, *choice, "--out", folder / "plan.csv").out


def test_a_work_plan_is_replaced_only_when_asked(cli, folder):
    (plan := folder / "plan.csv").write_text("mine")
    assert (cli("pick", folder, "--out", plan).status, plan.read_text()) == (2, "mine")
    assert cli("pick", folder, "--out", plan, "--force", "--start", "01.02.2030", "--usage-per-year", 1e9).status == 0
    assert b"2030-02-01" in plan.read_bytes()


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (("--max-time", 10), 3, "The nearest, schedule 10"),
        (("--weights", "1;2;3"), 2, "cannot be read"),
        (("--weights", "money=1,money=2"), 2, "twice"),
        (("--number", 11), 2, "1 to 10"),
    ],
)
def test_pick_refuses(cli, folder, flags, status, message):
    ran = cli("pick", folder, *flags)
    assert (ran.status, ran.out) == (status, "")
    assert message in ran.err


def test_evaluate_as_json(evaluate):
    ran = evaluate(pump(settings={"max_failure_rate": 0.01}), [(100, ["Seal"]), (200, ["Seal"])], "--json")
    answer = json.loads(ran.out)
    assert (ran.status, list(answer)[: len(KEYS)]) == (0, KEYS)
    assert answer.pop("broken_limits") == ["max_failure_rate"]
    assert list(answer.values())[:7] == pytest.approx([1880, 22.5, 55, 0.02, 3, 380, 1500])


def test_evaluate_beside_todays_practice(evaluate):
    problem = pump(
        current=[{"level": "A", "every": 150, "elements": ["Seal"]}], settings={"max_time": 30}, note="Made up."
    )
    out = evaluate(problem, []).out
    for phrase in ("costs 4,500 EUR", "breaks max_time (40.5 h against 30)", "adds 2,060 EUR", "Made up."):
        assert phrase in out
    assert json.loads(evaluate(problem, [], "--json").out)["current"]["money"] == pytest.approx(2440)


def test_evaluate_states_a_sampled_cascades_standard_error(evaluate):
    names = [f"E{number}" for number in range(14)]
    elements = [{"name": name, "law": "exponential", "rate": 0.01, "cost": 10} for name in names]
    links = [
        {"primary": names[k], "dependent": names[k - back], "probability": 0.5} for k in range(14) for back in (1, 2)
    ]
    problem = pump(elements=elements, dependencies=links)
    assert "standard error" in evaluate(problem, []).out
    assert json.loads(evaluate(problem, [], "--json").out)["standard_error"]["money"] > 0
