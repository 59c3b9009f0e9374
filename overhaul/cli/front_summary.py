"""What the terminal shows when a run has ended."""

from pathlib import Path

from overhaul.cli.printing import print_sentences, print_table
from overhaul.results.front import Front
from overhaul.results.labels import title
from overhaul.results.summary import highlights_table, savings_table, summary
from overhaul.results.writers.export import REPORT, WORKBOOK


def print_front(front: Front, folder: Path) -> None:
    print_sentences([title(front.problem), "", *summary(front)])
    for table in filter(None, (highlights_table(front), savings_table(front))):
        print_table(table)
    print_sentences(
        [
            "",
            f"Workbook: {folder / WORKBOOK}",
            f"Report:   {folder / REPORT}",
            "The CSV files and run.json are beside them. `overhaul pick` turns one schedule into a work plan.",
            *(["For the recommended plan, give it --prefer recommended."] if front.recommended else []),
        ]
    )
