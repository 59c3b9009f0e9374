"""Writing a run's folder."""

from pathlib import Path

from overhaul.files import check_writable, write_files
from overhaul.results.plan import FrontData
from overhaul.results.run_folder import RUN_FILE, run_bytes
from overhaul.results.writers.csv import front_csv_files

WORKBOOK, REPORT = "front.xlsx", "report.html"
# Every file that a run may write. The last three appear only where they apply.
OUTPUT_FILES = (WORKBOOK, REPORT, "front.csv", "visits.csv", RUN_FILE, "comparison.csv", "levels.csv", "bounds.csv")


def export(front: FrontData, folder: Path, *, force: bool = False) -> None:
    # Imported here, because a search needs the names above before it starts, and must not wait for the writers.
    from overhaul.results.writers.excel.front_book import front_workbook
    from overhaul.results.writers.html.report import report_html

    check_writable([folder / name for name in OUTPUT_FILES], force=force)
    contents: dict[str, bytes | None] = {WORKBOOK: front_workbook(front), REPORT: report_html(front).encode()}
    contents |= front_csv_files(front)
    # An earlier run's file would pass for this one's. run.json comes last, so a folder that has it is whole.
    contents |= {name: None for name in OUTPUT_FILES if name not in contents and name != RUN_FILE}
    contents[RUN_FILE] = run_bytes(front)
    write_files({folder / name: content for name, content in contents.items()}, force=force)
