import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from overhaul.errors import InputError
from overhaul.loading.load import load
from overhaul.optimizer.options import Options
from overhaul.service import database
from overhaul.service.error_replies import as_refusal
from overhaul.service.routes.runs import show_run
from overhaul.service.run import Accepted
from overhaul.service.store import Store
from tests.support import ROOT

RUN = Accepted(name="a run", note="", problem="{}", options={}, settings={}, warnings=[])


@pytest.fixture
def first_version(tmp_path):
    with closing(sqlite3.connect(tmp_path / "runs.sqlite")) as connection:
        connection.executescript((ROOT / "tests/fixtures/run-store-1.sql").read_text(encoding="utf-8"))
    return tmp_path


def version(data):
    with closing(sqlite3.connect(data / "runs.sqlite")) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_a_store_of_the_first_version_opens_and_its_runs_can_go_on(first_version):
    with closing(Store(first_version)) as store:
        runs = {run.status: store.get(run.id) for run in store.page(10, 0).runs}
        assert set(runs) == {"queued", "running", "done", "failed", "cancelled"}
        assert runs["done"].name == "Насос, вільний план"
        assert "front.xlsx" in runs["done"].result.files
        assert "max_failure_rate" in runs["failed"].error

        store.requeue_running()
        resumed = store.claim()
        assert resumed.id == runs["running"].id
        assert Options(**resumed.options).time_limit == 600
        assert load(json.loads(store.problem(resumed.id))).names == ("Підшипник", "Seal")


def test_a_migration_is_applied_whole_or_not_at_all(first_version, monkeypatch):
    released, step = database.MIGRATIONS, "ALTER TABLE runs ADD COLUMN owner TEXT;"
    monkeypatch.setattr(database, "MIGRATIONS", (*released, f"{step} NONSENSE;"))
    with pytest.raises(InputError):
        Store(first_version)
    assert version(first_version) == len(released)

    monkeypatch.setattr(database, "MIGRATIONS", (*released, step))
    with closing(Store(first_version)) as store:
        assert store.page(10, 0).total == 5
    assert version(first_version) == len(released) + 1

    monkeypatch.undo()
    with pytest.raises(InputError, match="from a later Overhaul"):
        Store(first_version)


def test_a_damaged_store_is_refused_and_left_alone(tmp_path):
    (tmp_path / "runs.sqlite").write_text("not a database " * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Store(tmp_path)
    assert (tmp_path / "runs.sqlite").read_text() == "not a database " * 100


def test_the_queue_keeps_its_limit_and_no_run_is_claimed_twice(tmp_path):
    with closing(Store(tmp_path)) as store, ThreadPoolExecutor(8) as pool:
        added = [run.id for run in pool.map(lambda _: store.add(RUN, max_queue=20), range(30)) if run]
        claimed = [run.id for run in pool.map(lambda _: store.claim(), range(30)) if run]
    assert len(added) == 20
    assert sorted(claimed) == sorted(added)


def test_a_store_locked_by_another_program_is_still_read_and_is_not_taken_for_full(tmp_path):
    with closing(Store(tmp_path)) as store, closing(sqlite3.connect(tmp_path / "runs.sqlite")) as other:
        run = store.add(RUN, max_queue=5)
        store._database._writer.execute("PRAGMA busy_timeout = 0")
        other.execute("BEGIN IMMEDIATE")

        with pytest.raises(sqlite3.OperationalError) as locked:
            store.rename(run.id, "another")
        assert as_refusal(locked.value).status == 503
        assert store.get(run.id) == run
        assert (tmp_path / "runs.reserve").exists()


def test_cancelling_a_run_that_waits_to_resume_removes_its_checkpoint(tmp_path):
    with closing(Store(tmp_path)) as store:
        folder = store.folder(run_id := store.add(RUN, max_queue=5).id)
        folder.mkdir(parents=True)
        (folder / "checkpoint").touch()
        assert store.cancel(run_id)
        assert not folder.exists()


def test_a_full_store_takes_no_half_run_and_spends_its_reserve_on_a_change(tmp_path):
    with closing(Store(tmp_path)) as store:
        run = store.add(RUN, max_queue=5)
        store.claim()
        store._database._writer.execute("PRAGMA max_page_count = 1")  # SQLite's own way to act a full disk.

        with pytest.raises(sqlite3.OperationalError, match="full"):
            store.add(RUN.model_copy(update={"problem": "x" * 100_000}), max_queue=5)
        assert store.page(10, 0).total == 1
        assert (tmp_path / "runs.reserve").exists()

        with pytest.raises(sqlite3.OperationalError, match="full"):
            store.fail(run.id, "x" * 100_000)
        assert not (tmp_path / "runs.reserve").exists()
        assert store.fail(run.id, "no room")


def test_an_old_run_on_used_equipment_warns_that_its_savings_are_wrong(first_version):
    def warnings_of(problem):
        with closing(sqlite3.connect(first_version / "runs.sqlite")) as connection, connection:
            connection.execute("UPDATE problems SET problem = ?", [json.dumps(problem)])
        run = store.get(done.id)
        run.result.files.append("comparison.csv")
        return " ".join(show_run(run, store, None).warnings)

    with closing(Store(first_version)) as store:
        done = next(run for run in store.page(10, 0).runs if run.status == "done")
        assert "savings" in warnings_of({"elements": [{"name": "A", "age": 5}]})
        assert "savings" not in warnings_of({"elements": [{"name": "age"}]})
