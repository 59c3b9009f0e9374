"""Repeating, stopping and resuming a run."""

import json
import subprocess
import sys

import pytest

import overhaul
from overhaul.optimizer.size import check_size
from tests.support import benchmark_problem

PROBLEM = benchmark_problem("mixed-12")


def stopped_after(count, checkpoint, **options):
    seen = []
    return overhaul.optimize(
        PROBLEM, checkpoint=checkpoint, on_progress=seen.append, should_stop=lambda: len(seen) >= count, **options
    )


def test_the_front_depends_on_the_seed_but_not_on_the_jobs():
    problem = benchmark_problem("de1")
    one, three, other = (overhaul.optimize(problem, generations=2, jobs=j, seed=s) for j, s in [(1, 1), (3, 1), (3, 2)])
    assert one == three
    assert one.plans != other.plans


def test_a_run_that_the_clock_ended_is_repeated_by_its_generations():
    timed = overhaul.optimize(PROBLEM, time_limit=0.3)
    assert timed.run.stopped_by == "time_limit"
    assert overhaul.optimize(PROBLEM, generations=timed.run.generations).plans == timed.plans


def test_a_run_with_no_limit_stops_by_itself():
    front = overhaul.optimize(benchmark_problem("tiny"))
    assert (front.run.stopped_by, len(front)) == ("converged", 42)
    assert front.run.history[-1].hypervolume == 1


@pytest.mark.parametrize("cyclic", [False, True])
def test_a_resumed_run_equals_one_that_never_stopped(cyclic, tmp_path):
    options, checkpoint = {"generations": 5, "cyclic": cyclic}, tmp_path / "checkpoint.json"
    early = stopped_after(2, checkpoint, **options)
    assert (early.run.stopped_by, early.run.generations) == ("interrupted", 2)
    seen = []
    resumed = overhaul.optimize(PROBLEM, checkpoint=checkpoint, resume=True, on_progress=seen.append, **options)
    assert [progress.generation for progress in seen] == [3, 4, 5]
    assert resumed == overhaul.optimize(PROBLEM, **options)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda stored: stored.update(format=3), "format is 3"),
        (lambda stored: stored.pop("evolutions"), "damaged"),
        (lambda stored: stored["evolutions"][0]["population"][0].__setitem__(0, "999:1"), "damaged"),
        (lambda stored: stored["problem"]["settings"].update(labour_rate=1), "another problem"),
        (lambda stored: stored["options"].update(seed=7), "seed = 7"),
    ],
)
def test_a_checkpoint_that_does_not_fit_is_refused(change, reason, tmp_path):
    checkpoint = tmp_path / "checkpoint.json"
    stopped_after(1, checkpoint)
    change(stored := json.loads(checkpoint.read_text()))
    checkpoint.write_text(json.dumps(stored))
    with pytest.raises(overhaul.InputError, match=reason):
        overhaul.optimize(PROBLEM, checkpoint=checkpoint, resume=True)


@pytest.mark.parametrize(
    "option", [{"seed": -1}, {"seed": True}, {"time_limit": 0}, {"time_limit": float("nan")}, {"jobs": 0}]
)
def test_a_bad_option_is_named(option):
    with pytest.raises(overhaul.InputError, match=next(iter(option))):
        overhaul.optimize(PROBLEM, **option)


def test_too_fine_a_grid_is_refused_with_a_step_that_would_do():
    with pytest.raises(overhaul.InputError, match=r"Use a coarser step, 0\.151 or more"):
        overhaul.optimize(benchmark_problem("limits", step=0.01))
    check_size(benchmark_problem("limits", step=0.151))


def test_a_dask_cluster_gives_the_same_front_though_a_worker_is_killed(tmp_path):
    from distributed import Client, LocalCluster

    expected = overhaul.optimize(PROBLEM, generations=6)
    with LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False}
    ) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny", "--no-dashboard"]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--local-directory", tmp_path]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=120)

                def kill_one(progress):
                    if progress.generation == 2:
                        workers[0].kill()

                front = overhaul.optimize(PROBLEM, generations=6, scheduler=address, on_progress=kill_one)
                assert len(client.nthreads()) == 1
                assert cluster.scheduler.n_tasks > 6 * 12
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert front == expected
