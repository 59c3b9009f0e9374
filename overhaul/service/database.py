"""The SQLite file under the run store: its schema, its migrations, and writing to it when the disk is full."""

import errno
import os
import sqlite3
import threading
from collections.abc import Sequence
from pathlib import Path

from overhaul.errors import Fault, InputError
from overhaul.service.config import MEGABYTE

# Script N takes a store from version N to N + 1. Only ever append: released stores have run the earlier ones.
MIGRATIONS = (
    """
    CREATE TABLE runs (
        number INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        note TEXT NOT NULL,
        status TEXT NOT NULL,
        created TEXT NOT NULL,
        started TEXT,
        finished TEXT,
        stopping INTEGER NOT NULL DEFAULT 0,
        crashes INTEGER NOT NULL DEFAULT 0,
        error TEXT,
        options TEXT NOT NULL,
        settings TEXT NOT NULL,
        warnings TEXT NOT NULL,
        result TEXT
    );
    CREATE INDEX runs_by_status ON runs (status, number);
    CREATE TABLE problems (
        id TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
        problem TEXT NOT NULL
    );
    """,
)

Statement = tuple[str, Sequence[object]]


class Database:
    """Readers have a connection of their own, so they never wait for a writer's sync to disk."""

    def __init__(self, path: Path) -> None:
        self._reserve = path.with_suffix(".reserve")
        self._writer, self._writing = _connect(path), threading.Lock()
        try:
            _migrate(self._writer, path)
        except BaseException:
            self._writer.close()
            raise
        self._reader, self._reading = _connect(path), threading.Lock()

    def read(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        with self._reading:
            return self._reader.execute(sql, parameters).fetchall()

    def add(self, *statements: Statement) -> list[sqlite3.Row]:
        """Write new data, provided that room can be set aside to record what becomes of it."""
        with self._writing:
            if not self._reserve.exists() or self._reserve.stat().st_size < MEGABYTE:
                self._reserve.write_bytes(os.urandom(MEGABYTE))  # Random, so that no file system compresses it.
            return self._commit(statements)

    def change(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        """Update or delete. On a full disk this spends the room set aside, so a run can still fail or be deleted."""
        with self._writing:
            try:
                return self._commit([(sql, parameters)])
            except sqlite3.OperationalError as error:
                if not is_out_of_room(error):
                    raise
                self._reserve.unlink(missing_ok=True)
                return self._commit([(sql, parameters)])

    def close(self) -> None:
        with self._reading, self._writing:
            self._reader.close()
            self._writer.close()

    def _commit(self, statements: Sequence[Statement]) -> list[sqlite3.Row]:
        with self._writer:
            return [row for statement in statements for row in self._writer.execute(*statement)]


def is_out_of_room(error: Exception) -> bool:
    """SQLite reports a quota, or no room for its shared memory, as an I/O error."""
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))


def _connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, check_same_thread=False)
    connection.row_factory = sqlite3.Row
    return connection


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    try:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > len(MIGRATIONS):
            message = f"this run store has version {version}, from a later Overhaul. Upgrade Overhaul to open it."
            raise InputError(Fault(message, file=str(path)))
        connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;")
        for reached, script in enumerate(MIGRATIONS[version:], start=version + 1):
            connection.executescript(f"BEGIN; {script} PRAGMA user_version = {reached}; COMMIT;")
    except sqlite3.DatabaseError as error:
        raise InputError(Fault(f"this run store cannot be opened: {error}.", file=str(path))) from error
