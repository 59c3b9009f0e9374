"""Excel and OpenDocument workbooks.

A few damaged or far-flung bytes can make the parsing library take gigabytes, or abort, which no `except` can catch.
So it runs in a process of its own (`workbook_parser`), which is watched for memory and time.
"""

import io
import os
import pickle
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path

import psutil

from overhaul.tables.limits import MAX_UNPACKED_BYTES, MAX_WORKBOOK_SECONDS, MEGABYTE
from overhaul.tables.sheet import Sheet
from overhaul.tables.text import refusal
from overhaul.tables.workbook_parser import DAMAGED, TOO_LARGE, ZIP_SIGNATURE

_BASE_MEMORY, _MOST_MEMORY, _MEMORY_PER_BYTE = 300 * MEGABYTE, 2500 * MEGABYTE, 15


def workbook_sheets(data: bytes, file: str) -> list[Sheet]:
    size = _unpacked_size(data, file) if data.startswith(ZIP_SIGNATURE) else len(data)
    if size > MAX_UNPACKED_BYTES:
        message = f"it unpacks to {size // MEGABYTE:,} MB, and the limit is {MAX_UNPACKED_BYTES // MEGABYTE} MB."
        raise refusal(file, f"it is too large: {message}")
    answer = _parse_apart(data, memory=min(_BASE_MEMORY + _MEMORY_PER_BYTE * size, _MOST_MEMORY))
    if isinstance(answer, str):
        raise refusal(file, answer)
    return [Sheet(rows, file, name) for name, rows in answer.items()]


def _unpacked_size(data: bytes, file: str) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise refusal(file, DAMAGED) from None


def _parse_apart(data: bytes, memory: int) -> dict[str, list[list[object]]] | str:
    """Each sheet's rows, or the reason why there are none."""
    command = [sys.executable, "-P", "-m", f"{__package__}.workbook_parser"]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    }
    deadline = time.monotonic() + MAX_WORKBOOK_SECONDS
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as parser,
        ThreadPoolExecutor(1) as pool,
    ):
        output = pool.submit(parser.communicate, data)
        try:
            while wait([output], timeout=0.02).not_done:
                if time.monotonic() > deadline or _memory_of(parser.pid) > memory:
                    return TOO_LARGE
        finally:
            if not output.done():
                parser.kill()
    return TOO_LARGE if parser.returncode else pickle.loads(output.result()[0])


def _memory_of(pid: int) -> int:
    with suppress(psutil.Error):
        return psutil.Process(pid).memory_info().rss
    return 0
