import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from overhaul.results.front import load_front
from tests.independent.run_files import assert_files_agree
from tests.support import PROBLEMS, problem_data

TINY, LIMITS = PROBLEMS / "tiny.json", PROBLEMS / "limits.json"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_same_seed_and_generations_give_the_same_files(cli, tmp_path):
    for jobs in ("1", "2"):
        ran = cli("optimize", LIMITS, "--out", tmp_path / jobs, "--generations", 2, "--jobs", jobs)
        assert ran.status == 0
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert set(contents(tmp_path / "1")) == {"front.csv", "visits.csv", "front.xlsx", "report.html", "run.json"}
    assert all(word in ran.out for word in ("Cheapest", "Quickest", "Greenest", "Balanced", "front.xlsx"))


def test_nothing_is_replaced_unasked(cli, tmp_path):
    (tmp_path / "front.xlsx").write_text("mine")
    ran = cli("optimize", TINY, "--out", tmp_path, "--generations", 1)
    assert (ran.status, contents(tmp_path)) == (2, {"front.xlsx": b"mine"})
    assert "--force" in ran.err
    assert cli("optimize", TINY, "--out", tmp_path, "--generations", 1, "--force").status == 0


def test_a_batch_goes_on_past_a_problem_with_no_feasible_schedule(cli, tmp_path):
    data = problem_data("tiny")
    data["settings"]["max_failure_rate"] = 1e-6
    (strict := tmp_path / "strict.json").write_text(json.dumps(data))
    ran = cli("optimize", strict, TINY, LIMITS, "--out", tmp_path / "batch", "--generations", 1)
    assert ran.status == 3
    assert "strict.json" in ran.err and "max_failure_rate" in ran.err
    assert sorted(path.parent.name for path in tmp_path.glob("batch/*/front.csv")) == ["limits", "tiny"]


def test_a_batch_is_refused_whole_if_any_file_is_bad(cli, tmp_path):
    ran = cli("optimize", TINY, tmp_path / "absent.json", "--out", tmp_path / "batch")
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])


def test_proof_adds_bounds(cli, tmp_path):
    assert cli("optimize", TINY, "--out", tmp_path, "--generations", 3, "--prove", 2).status == 0
    assert (tmp_path / "bounds.csv").read_text(encoding="utf-8-sig").startswith("objective,best,bound,gap_percent")
    assert not (tmp_path / "checkpoint.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_resumes_with_its_own_options(ending, cli, tmp_path):
    command = [Path(sys.executable).with_name("overhaul"), "optimize", TINY, "--out", tmp_path, "--seed", "5"]
    with subprocess.Popen([*command, "--time-limit", "300"], stdout=subprocess.DEVNULL) as process:
        while not (tmp_path / "checkpoint.json").exists():
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(getattr(signal, ending))
    assert (process.returncode == 0) == (tmp_path / "front.xlsx").exists() == (ending == "SIGINT")
    done = len(json.loads((tmp_path / "checkpoint.json").read_text())["evolutions"][0]["convergence"]["readings"])

    refused = cli("optimize", TINY, "--out", tmp_path)
    assert refused.status == 2 and "--resume" in refused.err
    assert cli("optimize", TINY, "--out", tmp_path, "--resume", "--generations", done + 1).status == 0
    run = load_front(tmp_path).run
    assert (run.options.seed, run.generations) == (5, done + 1)
    assert not (tmp_path / "checkpoint.json").exists()


def test_the_independent_evaluator_agrees_with_the_files(cli, tmp_path):
    assert cli("optimize", LIMITS, "--out", tmp_path, "--generations", 2, "--jobs", 1).status == 0
    assert_files_agree(problem_data("limits"), tmp_path)
