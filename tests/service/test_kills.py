"""Nothing is lost, whatever happens to the real processes."""

import signal
import sqlite3
from contextlib import closing

import psutil

from overhaul.optimizer.checkpoint import read_checkpoint
from tests.service.live import ENDLESS, Service, eventually, is_alive, needs_proc

pytestmark = needs_proc


def checkpointed_generation(service, run_id):
    """The generation that the checkpoint on disk has reached, once that is past the first."""
    path = service.data / "runs" / run_id / "checkpoint"

    def look():
        reached = len(read_checkpoint(path).evolutions[0].convergence.readings) if path.exists() else 0
        return reached > 1 and reached

    return eventually(look)


def test_runs_survive_kill_9_of_the_server_and_no_process_does(tiny, tmp_path):
    with Service(tmp_path) as first:
        running, stopped = (first.launch(tiny, generations=ENDLESS) for _ in range(2))
        reached = checkpointed_generation(first, running)
        first.api.post(f"runs/{stopped}/stop")
        workers = first.descendants()
        just_accepted = first.launch(tiny, generations=2)
        first.process.kill()
        eventually(lambda: not any(map(is_alive, workers)))

    with Service(tmp_path) as second:
        assert second.searching(running)["progress"]["generation"] >= reached
        second.api.post(f"runs/{running}/stop")
        assert [second.ended(run)["status"] for run in (running, stopped, just_accepted)] == ["done"] * 3

        interrupted = second.launch(tiny, generations=ENDLESS)
        second.searching(interrupted)
        workers = second.descendants()
        second.process.send_signal(signal.SIGINT)
        second.process.wait()
        eventually(lambda: not any(map(is_alive, workers)))
        assert (tmp_path / "runs" / interrupted).exists()


def test_a_run_survives_its_worker_and_ends_as_if_nothing_had_happened(service, tiny):
    run_id = service.launch(tiny, generations=ENDLESS, seed=3)
    service.searching(run_id)
    service.searcher().kill()
    service.searching(run_id, generation=service.run(run_id)["progress"]["generation"] + 2)
    service.api.post(f"runs/{run_id}/stop")

    result = service.ended(run_id)["result"]
    undisturbed = service.ended(service.launch(tiny, generations=result["generations"], seed=3))["result"]
    assert result["points"] == undisturbed["points"]
    with closing(sqlite3.connect(service.data / "runs.sqlite")) as store:
        assert store.execute("SELECT crashes FROM runs WHERE id = ?", [run_id]).fetchone() == (1,)


def test_a_run_that_keeps_killing_its_worker_fails_with_the_reason(service, tiny):
    run_id, killed = service.launch(tiny, generations=ENDLESS), []
    service.searching(run_id)
    for _ in range(3):
        killed.append(service.searcher(other_than=killed))
        killed[-1].kill()

    run = service.ended(run_id)
    assert run["status"] == "failed"
    assert "died 3 times" in run["error"]
    assert "signal 9" in run["error"]


def test_a_write_that_finds_no_room_fails_that_run_and_no_other(service, finished, tiny):
    service.ended(service.launch(tiny, generations=1))
    worker = service.searcher()
    usual = worker.rlimit(psutil.RLIMIT_FSIZE)
    worker.rlimit(psutil.RLIMIT_FSIZE, (500_000, usual[1]))  # Room for the workbook, but not for the report.
    run = service.ended(service.launch(tiny, generations=1))
    worker.rlimit(psutil.RLIMIT_FSIZE, usual)

    assert run["status"] == "failed"
    assert "File too large" in run["error"]
    assert not (service.data / "runs" / run["id"]).exists()
    assert service.api.get(f"runs/{finished['id']}/files/report.html").status_code == 200
    assert service.ended(service.launch(tiny, generations=1))["status"] == "done"


def test_a_run_that_cannot_be_stored_is_not_accepted(service, finished, tiny):
    before = service.api.get("runs").json()["total"]
    server = psutil.Process(service.process.pid)
    usual = server.rlimit(psutil.RLIMIT_FSIZE)
    server.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    refused = service.api.post("runs", json={"problem": tiny})
    meanwhile = service.api.get(f"runs/{finished['id']}")
    server.rlimit(psutil.RLIMIT_FSIZE, usual)

    assert (refused.status_code, meanwhile.status_code) == (507, 200)
    assert service.api.get("runs").json()["total"] == before
    assert service.ended(service.launch(tiny, generations=1))["status"] == "done"
