"""Writing a run's folder."""

from pathlib import Path

from overhaul.files import check_writable, write_files
from overhaul.results import listings
from overhaul.results.front import Front
from overhaul.results.report import report_html
from overhaul.results.run_folder import RUN_FILE, run_bytes
from overhaul.results.sheets.front_book import front_workbook
from overhaul.tables.csv_writer import csv_bytes

WORKBOOK, REPORT = "front.xlsx", "report.html"
# Every file that a run may write. The last three appear only where they apply.
OUTPUT_FILES = (WORKBOOK, REPORT, "front.csv", "visits.csv", RUN_FILE, "comparison.csv", "levels.csv", "bounds.csv")


def export(front: Front, folder: Path, *, force: bool = False) -> None:
    check_writable([folder / name for name in OUTPUT_FILES], force=force)
    contents = _contents(front)
    write_files({folder / name: content for name, content in contents.items()}, force=force)
    for name in set(OUTPUT_FILES) - set(contents):
        (folder / name).unlink(missing_ok=True)  # An earlier run's, which would pass for this one's.


def _contents(front: Front) -> dict[str, bytes]:
    """The workbook comes first: if Excel has the old one open and locked, then nothing is replaced."""
    tables = {
        "front.csv": listings.front_table(front),
        "visits.csv": listings.visits_table(front),
        "comparison.csv": listings.comparison_table(front),
        "levels.csv": listings.levels_table(front.problem, front) if front.run.options.cyclic else None,
        "bounds.csv": listings.bounds_listing(front) if front.bounds else None,
    }
    return {
        WORKBOOK: front_workbook(front),
        REPORT: report_html(front).encode(),
        **{name: csv_bytes(table) for name, table in tables.items() if table},
        RUN_FILE: run_bytes(front),
    }
