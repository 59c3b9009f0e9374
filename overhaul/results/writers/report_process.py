"""A second process that makes report.html, while the first makes the other files of a run.

It only saves time. If it fails in any way, the first process makes the report, and so tells of any error itself.
"""

import atexit
import gc
import importlib
import os
import pickle
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from overhaul.errors import InputWarning
from overhaul.results.writers.html.plotly_script import plotly_script, with_plotly
from overhaul.second_python import start_module
from overhaul.translation import current_language, in_language

if TYPE_CHECKING:
    from overhaul.results.plan import FrontData

_NEEDED = ("overhaul.results.front", "numpy.ma")  # Imported ahead, or the first report would wait for them.
_MOST_ELEMENTS = 200  # The process builds the model again, which for more would take too much time and memory.
_idle: "list[subprocess.Popen[bytes]]" = []


def start_report_process(jobs: int | None = None) -> None:
    """Call it early, so that the process loads its libraries while this one loads its own. It serves every export."""
    if not _idle and (jobs or os.cpu_count() or 1) > 1:
        with suppress(OSError):
            _idle.append(process := start_module(__name__, errors=subprocess.DEVNULL))
            atexit.register(_end, process)


@contextmanager
def making_report(front: "FrontData") -> Iterator[Callable[[], bytes]]:
    """Gives a function that returns the report. If a process was started and is free, it works on that meanwhile."""
    if not _idle or len(front.problem.elements) * max(len(front.problem.units), 1) > _MOST_ELEMENTS:
        yield lambda: _report(front)
        return
    process = _idle.pop()

    def received() -> bytes:
        assert process.stdout
        plotly_script()  # Read while there is nothing else to do.
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            page: str = pickle.load(process.stdout)
            _idle.append(process)
            return with_plotly(page)
        return _report(front)

    try:
        assert process.stdin
        with suppress(OSError):
            pickle.dump((front, current_language()), process.stdin)
            process.stdin.flush()
        yield received
    finally:
        if process not in _idle:  # Its answer was not read, and would pass for the next front's.
            _end(process)


def _report(front: "FrontData") -> bytes:
    from overhaul.results.writers.html.report import report_bytes

    return report_bytes(front)


def _end(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), process:
        process.kill()  # On Windows this may be only a launcher. The real process then ends as its pipe closes.


def main() -> None:
    """It ends with an error, which nobody sees, when the first process closes the pipe or dies."""
    gc.disable()
    for name in _NEEDED:
        importlib.import_module(name)
    from overhaul.results.writers.html.page import load_templates
    from overhaul.results.writers.html.report import report_without_plotly

    load_templates()
    warnings.simplefilter("error", InputWarning)
    while True:
        front, language = pickle.load(sys.stdin.buffer)
        with in_language(language):
            pickle.dump(report_without_plotly(front), sys.stdout.buffer)
        sys.stdout.buffer.flush()
        gc.collect()
