"""Excel and OpenDocument workbooks.

A few damaged or far-flung bytes can make the parsing library take gigabytes, or abort, which no `except` can catch.
So it runs in a process of its own (`workbook_parser`), which is watched for memory and time.
"""

import io
import pickle
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait

from overhaul.errors import OverhaulError
from overhaul.second_python import start_module
from overhaul.tables.limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_SECONDS, MEGABYTE
from overhaul.tables.sheet import Sheet
from overhaul.tables.text import refusal
from overhaul.tables.workbook_parser import DAMAGED, LANGUAGE_VARIABLE, STARTED, TOO_LARGE, ZIP_SIGNATURE, parse
from overhaul.translation import current_language, tr

_BASE_MEMORY, _MOST_MEMORY, _MEMORY_PER_BYTE = 300 * MEGABYTE, 2500 * MEGABYTE, 15


def workbook_sheets(data: bytes, file: str) -> list[Sheet]:
    size = _unpacked_size(data, file) if data.startswith(ZIP_SIGNATURE) else len(data)
    if size > MAX_UNPACKED_BYTES:
        message = tr(
            "it unpacks to {size:,} MB, and the limit is {max_unpacked_bytes} MB.",
            size=size // MEGABYTE,
            max_unpacked_bytes=MAX_UNPACKED_BYTES // MEGABYTE,
        )
        raise refusal(file, tr("it is too large: {message}", message=message))
    answer = _parse_apart(data, memory=min(_BASE_MEMORY + _MEMORY_PER_BYTE * size, _MOST_MEMORY))
    if isinstance(answer, str):
        raise refusal(file, answer)
    return [Sheet(rows, file, name) for name, rows in answer.items()]


def _unpacked_size(data: bytes, file: str) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise refusal(file, tr(DAMAGED)) from None


def _parse_apart(data: bytes, memory: int) -> dict[str, list[list[object]]] | str:
    """Each sheet's rows, or the reason why there are none."""
    from overhaul.processes import kill_tree, tree_memory  # Slow to import, and only workbooks need it.

    deadline = time.monotonic() + MAX_WORKBOOK_SECONDS
    with _start_parser() as parser, ThreadPoolExecutor(1) as pool:
        ended = pool.submit(parser.communicate, data)
        try:
            held = 0
            while wait([ended], timeout=0.02).not_done:
                # Two readings must agree: under wine, a process that is just starting shows its caller's memory.
                held_before, held = held, tree_memory(parser.pid)
                if time.monotonic() > deadline or min(held_before, held) > memory:
                    return tr(TOO_LARGE)
        finally:
            if not ended.done():
                kill_tree(parser.pid)
    output, errors = ended.result()
    if not output.startswith(STARTED):
        last_lines = errors.decode(errors="replace").strip().splitlines()[-1:]
        raise _cannot_start(last_lines[0] if last_lines else tr("exit status {exit_code}", exit_code=parser.returncode))
    return tr(TOO_LARGE) if parser.returncode else pickle.loads(output.removeprefix(STARTED))


def _start_parser() -> "subprocess.Popen[bytes]":
    try:
        return start_module(parse.__module__, errors=subprocess.PIPE, **{LANGUAGE_VARIABLE: current_language()})
    except OSError as error:
        raise _cannot_start(error.strerror or str(error)) from None


def _cannot_start(reason: str) -> OverhaulError:
    return OverhaulError(
        tr(
            "the program that reads workbooks could not start under {executable} ({reason}). The workbook is not at "
            "fault. Install Overhaul again, or save the tables as CSV files.",
            executable=sys.executable,
            reason=reason,
        )
    )
