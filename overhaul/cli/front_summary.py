"""What the terminal shows when a run has ended."""

from dataclasses import replace
from pathlib import Path

from overhaul.cli.printing import print_sentences, print_table
from overhaul.problems.schema import Problem
from overhaul.results.changes_told import changes_table
from overhaul.results.file_names import REPORT, WORKBOOK
from overhaul.results.front import Front
from overhaul.results.labels import title
from overhaul.results.plan import Plan
from overhaul.results.selection import leading_plan
from overhaul.results.summary import highlights_table, savings_table, summary
from overhaul.translation import tr

_MOST_CHANGES = 20


def print_changes(problem: Problem, plan: Plan) -> None:
    if table := changes_table(problem, plan):
        print_table(replace(table, rows=table.rows[:_MOST_CHANGES]))
        if len(table.rows) > _MOST_CHANGES:
            print_sentences(
                [
                    tr(
                        "These are the first {most} of {count:,} rows. The workbook has them all.",
                        most=_MOST_CHANGES,
                        count=len(table.rows),
                    )
                ]
            )


def print_front(front: Front, folder: Path) -> None:
    print_sentences([title(front.problem), "", *summary(front)])
    for table in filter(None, (highlights_table(front), savings_table(front))):
        print_table(table)
    print_changes(front.problem, leading_plan(front))
    print_sentences(
        [
            "",
            tr("Workbook: {path}", path=folder / WORKBOOK),
            tr("Report:   {path}", path=folder / REPORT),
            tr("The CSV files and run.json are beside them. `overhaul pick` turns one schedule into a work plan."),
            *([tr("For the recommended plan, give it --prefer recommended.")] if front.recommended else []),
        ]
    )
