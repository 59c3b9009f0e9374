"""The runs and their folders. Each change of status is one guarded statement, so no two threads can both make it."""

import contextlib
import json
import secrets
import shutil
import sqlite3
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from overhaul.files import FileInUseError, remove_file, remove_folder
from overhaul.service.database import Database
from overhaul.service.run import Accepted, ListedRun, Result, Run, RunList

_JSON_COLUMNS = {"options", "settings", "warnings", "result"}
_UNFINISHED = "status IN ('queued', 'running')"


class Store:
    def __init__(self, data: Path) -> None:
        self._folders = data / "runs"
        self._database = Database(data / "runs.sqlite")

    def close(self) -> None:
        self._database.close()

    def folder(self, run_id: str) -> Path:
        return self._folders / run_id

    def get(self, run_id: str) -> Run | None:
        return _first(self._database.read("SELECT * FROM runs WHERE id = ?", run_id))

    def page(self, limit: int, offset: int) -> RunList:
        columns = ", ".join(ListedRun.model_fields)
        rows = self._database.read(f"SELECT {columns} FROM runs ORDER BY number DESC LIMIT ? OFFSET ?", limit, offset)
        total = self._database.read("SELECT count(*) FROM runs")[0][0]
        return RunList(runs=[ListedRun(**_fields(row)) for row in rows], total=total)

    def problem(self, run_id: str) -> str | None:
        rows = self._database.read("SELECT problem FROM problems WHERE id = ?", run_id)
        return rows[0][0] if rows else None

    def add(self, run: Accepted, max_queue: int) -> Run | None:
        """The new run, safely on disk; None if the queue is full."""
        run_id = secrets.token_hex(8)
        values = (run_id, run.name, run.note, _now(), *map(json.dumps, (run.options, run.settings, run.warnings)))
        into_runs = """
            INSERT INTO runs (id, name, note, status, created, options, settings, warnings)
            SELECT ?, ?, ?, 'queued', ?, ?, ?, ?
            WHERE (SELECT count(*) FROM runs WHERE status = 'queued') < ? RETURNING *"""
        into_problems = "INSERT INTO problems SELECT id, ? FROM runs WHERE id = ?"
        return _first(self._database.add((into_runs, (*values, max_queue)), (into_problems, (run.problem, run_id))))

    def claim(self) -> Run | None:
        """Take the oldest queued run."""
        sql = """
            UPDATE runs SET status = 'running', started = coalesce(started, ?)
            WHERE number = (SELECT min(number) FROM runs WHERE status = 'queued') RETURNING *"""
        return _first(self._database.change(sql, _now()))

    def requeue_running(self) -> None:
        """Put back what the last server left unfinished."""
        self._database.change("UPDATE runs SET status = 'queued' WHERE status = 'running'")

    def count_crash(self, run_id: str) -> int:
        rows = self._database.change("UPDATE runs SET crashes = crashes + 1 WHERE id = ? RETURNING crashes", run_id)
        return rows[0][0] if rows else 0

    def finish(self, run_id: str, result: Result, warnings: list[str]) -> bool:
        values = {"result": result.model_dump_json(), "warnings": json.dumps(warnings)}
        return self._set(run_id, "status = 'running'", status="done", finished=_now(), **values)

    def fail(self, run_id: str, error: str) -> bool:
        return self._set(run_id, "status = 'running'", status="failed", finished=_now(), error=error)

    def stop(self, run_id: str) -> bool:
        return self._set(run_id, _UNFINISHED, stopping=True)

    def cancel(self, run_id: str) -> bool:
        if cancelled := self._set(run_id, _UNFINISHED, status="cancelled", finished=_now()):
            self.discard_files(run_id)  # A run that waits after a restart has a checkpoint, and no worker to remove it.
        return cancelled

    def rename(self, run_id: str, name: str) -> bool:
        return self._set(run_id, "1", name=name)

    def delete(self, run_id: str) -> None:
        """Raises `FileInUseError`, and keeps the run whole, if another program has one of its files open."""
        if (run := self.get(run_id)) and run.status == "done":  # Any other has no result, and may still be writing.
            remove_folder(self.folder(run_id))
        if self._database.change("DELETE FROM runs WHERE id = ? RETURNING id", run_id):
            self.discard_files(run_id)

    def discard_files(self, run_id: str) -> None:
        shutil.rmtree(self.folder(run_id), ignore_errors=True)

    def keep_only(self, run_id: str, names: list[str]) -> None:
        """Remove the checkpoint, and whatever a killed worker left half written."""
        for path in self.folder(run_id).glob("*"):
            if path.name not in names:
                with contextlib.suppress(OSError, FileInUseError):
                    remove_file(path)

    def _set(self, run_id: str, condition: str, **values: object) -> bool:
        """Whether the run met the condition, and so was changed."""
        assignments = ", ".join(f"{column} = ?" for column in values)
        sql = f"UPDATE runs SET {assignments} WHERE id = ? AND {condition} RETURNING id"
        return bool(self._database.change(sql, *values.values(), run_id))


def _first(rows: list[sqlite3.Row]) -> Run | None:
    return Run(**_fields(rows[0])) if rows else None


def _fields(row: sqlite3.Row) -> dict[str, Any]:
    return {key: json.loads(value) if value and key in _JSON_COLUMNS else value for key, value in dict(row).items()}


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")
