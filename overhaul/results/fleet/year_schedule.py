"""The year's repair schedule as depots print it: a row for each unit, a column for each month."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from overhaul.results.fleet.scope_labels import ScopeLabels
from overhaul.results.fleet.work_plan import FleetWorkPlan
from overhaul.tables.table import Cell, Table
from overhaul.translation import month_names, tr, translatable

HOW_TO_READ = translatable(
    "In the schedule for a year, a cell gives the day on which a visit starts, and then its repairs. An arrow gives "
    "the day up to which an earlier month's visit holds its bay."
)
ARROW = "\N{RIGHTWARDS ARROW}"


@dataclass
class YearSchedule:
    year: int
    months: range  # Those within the plan, from 1.
    lines: dict[tuple[int, int], list[str]] = field(default_factory=lambda: defaultdict(list))  # By unit and month.
    starts: set[tuple[int, int]] = field(default_factory=set)  # The cells in which a visit starts.
    visits: Counter[int] = field(default_factory=Counter)  # By unit.
    totals: dict[str, list[float]] = field(default_factory=dict)  # By heading, for each of the twelve months.

    def table(self, work: FleetWorkPlan) -> Table:
        rows: list[list[Cell]] = [
            [unit.name, *("; ".join(self.lines.get((index, month), ())) or None for month in self.months)]
            for index, unit in enumerate(work.fleet.units)
        ]
        return Table(
            tr("The schedule for {year}", year=self.year),
            [tr("Unit"), *(month_names("abbreviated")[month - 1] for month in self.months)],
            rows,
        )


def year_schedules(work: FleetWorkPlan, labels: ScopeLabels) -> list[YearSchedule]:
    depot, currency, years = work.fleet.depot, work.problem.settings.currency, {}
    headings = (
        tr("Visits"),
        tr("Person-hours"),
        tr("Money ({currency})", currency=currency) if currency else tr("Money"),
    )
    for index, number in enumerate(depot.years):
        first, last = depot.days_of_year(index)
        years[number] = YearSchedule(number, range(first.month, last.month + 1), totals={h: [0] * 12 for h in headings})
    for stay in work.load.stays:
        first, last, year = stay.day, work.last_day(stay), years[stay.day.year]
        year.lines[stay.unit, first.month].append(f"{first.day}: {labels.of(stay)}")
        year.starts.add((stay.unit, first.month))
        year.visits[stay.unit] += 1
        for totals, amount in zip(year.totals.values(), (1, stay.work.person_hours, stay.work.money), strict=True):
            totals[first.month - 1] += amount
        for later in depot.months[depot.month_of(first) + 1 : depot.month_of(last) + 1]:
            ends = (later.year, later.month) == (last.year, last.month)
            years[later.year].lines[stay.unit, later.month].append(f"{ARROW} {last.day}" if ends else ARROW)
    return list(years.values())


def year_tables(work: FleetWorkPlan) -> Iterator[Table]:
    labels = ScopeLabels(work)
    yield from (year.table(work) for year in year_schedules(work, labels))
    if labels.numbers:
        yield Table(tr("The numbers of the repairs"), (tr("Repair"), tr("Number")), list(labels.numbers.items()))
