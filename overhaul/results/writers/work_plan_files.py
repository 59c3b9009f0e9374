"""A work plan in each file format. All but the page and the calendar can be read back as a schedule."""

from datetime import date

from overhaul.errors import InputError, suggestion
from overhaul.problems.checks.fleet_timing import postponed_table
from overhaul.problems.schema import Problem
from overhaul.results.breakdown import Breakdown, breakdown
from overhaul.results.changes_told import change_sentences, changes_table
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.results.fleet.year_schedule import HOW_TO_READ, year_tables
from overhaul.results.labels import amount, column_name, title
from overhaul.results.listings import levels_table
from overhaul.results.plan import Plan, current_plan
from overhaul.results.sentences import caveats, plan_findings, plan_name
from overhaul.results.summary import plan_tables
from overhaul.results.work_plan import WorkPlan, calendar_of
from overhaul.results.working_days import moved_date_sentences
from overhaul.results.writers.calendar_file import calendar_bytes
from overhaul.results.writers.csv import work_plan_csv
from overhaul.results.writers.excel.cover import Cover
from overhaul.results.writers.excel.fleet_sheets import add_plan_sheets, add_unit_sheets
from overhaul.results.writers.excel.formatting import add_listing, headed, spilled, without
from overhaul.results.writers.excel.grid import add_grid
from overhaul.results.writers.figures.chart import filled
from overhaul.results.writers.figures.fleet import fleet_charts
from overhaul.results.writers.html.page import page_html
from overhaul.tables.document_writer import document_bytes
from overhaul.tables.table import Table
from overhaul.tables.workbook_writer import Book
from overhaul.translation import tr

SUFFIXES = (".xlsx", ".html", ".csv", ".json", ".yaml", ".yml", ".toml", ".ics")
_Work = WorkPlan | FleetWorkPlan


def work_plan_bytes(
    problem: Problem,
    plan: Plan,
    suffix: str,
    *,
    start: date | None = None,
    usage_per_year: float | None = None,
    working_days: str | None = None,
) -> bytes:
    if (suffix := suffix.lower()) not in SUFFIXES:
        known = tr("Use {suffixes}.", suffixes=", ".join(SUFFIXES))
        raise InputError(
            tr(
                "{suffix!r} is not an extension for a work plan.{hint} {known}",
                suffix=suffix,
                hint=suggestion(suffix, SUFFIXES),
                known=known,
            )
        )
    work = work_plan_of(problem, plan, start, usage_per_year, working_days)
    if suffix == ".ics":
        return calendar_bytes(work)
    if suffix == ".xlsx":
        return _workbook(work, current_plan(problem))
    if suffix == ".html":
        return _page(work, current_plan(problem))
    if suffix == ".csv":
        return work_plan_csv(work)
    return _document(work, suffix)


def work_plan_of(
    problem: Problem, plan: Plan, start: date | None, usage_per_year: float | None, working_days: str | None
) -> _Work:
    calendar = calendar_of(problem, start, usage_per_year)
    if problem.units:
        return FleetWorkPlan(problem, plan, working_days)
    return WorkPlan(problem, plan, calendar, working_days)


def _findings(work: _Work, current: Plan | None, spending: Breakdown) -> list[str]:
    first, *others = plan_findings(work.problem, work.plan, current)
    sentences = [first, spending.sentence(), *others, *change_sentences(work.problem, work.plan)]
    if isinstance(work, FleetWorkPlan):
        sentences.append(tr("The dates hold while each unit's usage grows by its usage_per_year."))
    elif work.calendar:
        pace = amount(work.problem.settings, "at", work.calendar.usage_per_year)
        sentences.append(
            tr(
                "Dates assume a start on {start} and {pace} a year. A visit is due by usage.",
                start=work.calendar.start,
                pace=pace,
            )
        )
    elif (settings := work.problem.settings).start:
        pace = amount(settings, "at", settings.usage_per_year or 0)
        sentences.append(
            tr(
                "The plan starts on {start}. Its dates hold while usage grows by {pace} a year.",
                start=settings.start,
                pace=pace,
            )
        )
    return sentences + moved_date_sentences(work.dates)


def _overview(work: _Work, current: Plan | None) -> list[Table]:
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


def _workbook(work: _Work, current: Plan | None) -> bytes:
    book = Book()
    cover = Cover(book, title(work.problem), tr("Work plan for {plan}", plan=plan_name(work.plan)))
    spending = breakdown(work.problem, work.plan)
    cover.sentences(_findings(work, current, spending))
    cover.small_print(caveats(work.problem, [work.plan.evaluation]))
    for table in _overview(work, current):
        cover.table(table)
    if isinstance(work, FleetWorkPlan):
        add_plan_sheets(book, work, current)
        add_unit_sheets(book, work)
    else:
        for table in _details(work):
            add_listing(book, table)
        add_grid(book, tr("Grid"), work)
    book.add_table(spending.table())
    if changed := changes_table(work.problem, work.plan):
        add_listing(book, changed)
    return book.to_bytes()


def _page(work: _Work, current: Plan | None) -> bytes:
    spending = breakdown(work.problem, work.plan)
    sentences = [*_findings(work, current, spending), *caveats(work.problem, [work.plan.evaluation])]
    if isinstance(work, FleetWorkPlan):
        sentences.append(tr(HOW_TO_READ))
        details = [*year_tables(work), headed(work.problem, work.schedule_table()), postponed_table(work.fleet)]
        details = [table for table in details if table.rows]
        figures = [filled(chart, work.plan, work, ()) for chart in fleet_charts(work.fleet).values()]
    else:
        details, figures = _details(work), []
    # A page cannot be edited and read back, so it has no use for the printed date.
    tables = [*_overview(work, current), *(without(table, [column_name("printed_date")]) for table in details)]
    tables += filter(None, [spending.table(), changes_table(work.problem, work.plan)])
    return page_html(tr("{title}: work plan", title=title(work.problem)), sentences, tables, figures).encode()


def _document(work: _Work, suffix: str) -> bytes:
    visits = [
        {key: str(value) if isinstance(value, date) else value for key, value in record.items()}
        for record in work.records()
    ]
    return document_bytes({"schedule": visits} if suffix == ".toml" else visits, suffix)
