"""Writing a run's folder."""

from pathlib import Path

from overhaul.files import check_writable, write_files
from overhaul.results.file_names import OUTPUT_FILES, REPORT, RUN_FILE, WORKBOOK
from overhaul.results.plan import FrontData
from overhaul.results.run_folder import run_bytes
from overhaul.results.writers.csv import front_csv_files
from overhaul.results.writers.excel.front_book import front_workbook
from overhaul.results.writers.report_process import making_report


def export(front: FrontData, folder: Path, *, force: bool = False) -> None:
    check_writable([folder / name for name in OUTPUT_FILES], force=force)
    with making_report(front) as report:
        workbook, tables, run = front_workbook(front), front_csv_files(front), run_bytes(front)
        contents: dict[str, bytes | None] = {WORKBOOK: workbook, REPORT: report(), **tables}
    # An earlier run's file would pass for this one's. run.json comes last, so a folder that has it is whole.
    contents |= {name: None for name in OUTPUT_FILES if name not in contents and name != RUN_FILE}
    contents[RUN_FILE] = run
    write_files({folder / name: content for name, content in contents.items()}, force=force)
