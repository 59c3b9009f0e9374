"""CPU time and size of a full front's files: python -m benchmarks.export"""

import time
from collections.abc import Callable

from overhaul.results.front import Front
from overhaul.results.listings import visits_table
from overhaul.results.run_folder import run_bytes
from overhaul.results.writers.excel.front_book import front_workbook
from overhaul.results.writers.html.report import report_bytes
from overhaul.tables.csv_writer import csv_bytes
from tests.fronts import best_front

WRITERS: dict[str, Callable[[Front], bytes]] = {
    "front.xlsx": front_workbook,
    "report.html": report_bytes,
    "visits.csv": lambda front: csv_bytes(visits_table(front)),
    "run.json": run_bytes,
}


def measure(write: Callable[[Front], bytes], front: Front) -> tuple[float, int]:
    started = time.process_time()
    size = len(write(front))
    return time.process_time() - started, size


def main() -> None:
    for name in ("de1", "large-200"):
        front = best_front(name, size=200)
        results = {file: measure(write, front) for file, write in WRITERS.items()}
        total = sum(seconds for seconds, _ in results.values())
        print(f"{name}, {len(front)} schedules: {total:.2f} s")
        for file, (seconds, size) in results.items():
            print(f"  {file:12} {seconds:5.2f} s {seconds / total:4.0%} {size / 1e6:6.2f} MB")


if __name__ == "__main__":
    main()
