"""A work plan in each file format. All but the page can be read back as a schedule."""

from datetime import date

from overhaul.errors import InputError, suggestion
from overhaul.results.labels import amount, title
from overhaul.results.listings import levels_table
from overhaul.results.plan import FrontData, Plan
from overhaul.results.sentences import caveats, plan_findings, plan_name
from overhaul.results.summary import plan_tables
from overhaul.results.work_plan import WorkPlan, calendar_of
from overhaul.results.writers.csv import work_plan_csv
from overhaul.results.writers.excel.cover import Cover
from overhaul.results.writers.excel.formatting import add_listing, headed, spilled
from overhaul.results.writers.excel.grid import add_grid
from overhaul.results.writers.html.page import page_html
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import Book

SUFFIXES = (".xlsx", ".html", ".csv", ".json", ".yaml", ".yml", ".toml")


def work_plan_bytes(
    front: FrontData, plan: Plan, suffix: str, *, start: date | None = None, usage_per_year: float | None = None
) -> bytes:
    if (suffix := suffix.lower()) not in SUFFIXES:
        known = f"Use {', '.join(SUFFIXES)}."
        raise InputError(f"{suffix!r} is not an extension for a work plan.{suggestion(suffix, SUFFIXES)} {known}")
    work = WorkPlan(front.problem, plan, calendar_of(front.problem, start, usage_per_year))
    if suffix == ".xlsx":
        return _workbook(work, front.current)
    if suffix == ".html":
        return _page(work, front.current)
    if suffix == ".csv":
        return work_plan_csv(work)
    return _document(work, suffix)


def _findings(work: WorkPlan, current: Plan | None) -> list[str]:
    sentences = plan_findings(work.problem, work.plan, current)
    if work.calendar:
        pace = amount(work.problem.settings, "at", work.calendar.usage_per_year)
        sentences.append(f"Dates assume a start on {work.calendar.start} and {pace} a year. A visit is due by usage.")
    elif (settings := work.problem.settings).start:
        pace = amount(settings, "at", settings.usage_per_year or 0)
        sentences.append(f"The plan starts on {settings.start}. Its dates hold while usage grows by {pace} a year.")
    return sentences


def _overview(work: WorkPlan, current: Plan | None) -> list[Table]:
    return [*plan_tables(work.problem, work.plan, current), work.totals_table()]


def _details(work: WorkPlan) -> list[Table]:
    """The schedule, even if it is empty, and the other lists that have rows."""
    levels = levels_table(work.problem, [work.plan])
    when = ("visit", "at", "date")
    others = (
        spilled(work.operations_table(), (*when, "operation")),
        work.resources_table(),
        spilled(levels, levels.columns),
    )
    tables = [spilled(work.schedule_table(), when), *(table for table in others if table.rows)]
    return [headed(work.problem, table) for table in tables]


def _workbook(work: WorkPlan, current: Plan | None) -> bytes:
    book = Book()
    cover = Cover(book, title(work.problem), f"Work plan for {plan_name(work.plan)}")
    cover.sentences(_findings(work, current))
    cover.small_print(caveats(work.problem, [work.plan.evaluation]))
    for table in _overview(work, current):
        cover.table(table)
    for table in _details(work):
        add_listing(book, table)
    add_grid(book, "Grid", work)
    return book.to_bytes()


def _page(work: WorkPlan, current: Plan | None) -> bytes:
    sentences = [*_findings(work, current), *caveats(work.problem, [work.plan.evaluation])]
    tables = [*_overview(work, current), *_details(work)]
    return page_html(f"{title(work.problem)}: work plan", sentences, tables, []).encode()


def _document(work: WorkPlan, suffix: str) -> bytes:
    visits = [
        {key: str(value) if key == "date" else value for key, value in record.items()} for record in work.records()
    ]
    return document_bytes({"schedule": visits} if suffix == ".toml" else visits, suffix)
