"""Which column of a log has which role: as the user says, or else by its heading and its cells."""

from collections import defaultdict
from dataclasses import dataclass, field
from difflib import get_close_matches
from statistics import median
from typing import Any

from overhaul.errors import Fault, suggestion
from overhaul.logs import roles
from overhaul.logs.contents import LogColumn, log_columns
from overhaul.logs.options import LogOptions, as_typed
from overhaul.logs.roles import ROLES, heading_says
from overhaul.problems.files.synonyms import SHEETS
from overhaul.tables.columns import REMARKS, is_unit
from overhaul.tables.layout import Body
from overhaul.tables.reading import open_table
from overhaul.tables.text import folded, quoted
from overhaul.translation import tr

_LONGEST_JOB = 30  # Days.
_NUMBER_AS_DATE = r"\bdate|дата"


@dataclass
class Layout:
    body: Body
    columns: list[LogColumn]
    by_role: dict[str, LogColumn] = field(default_factory=dict)
    more_costs: list[LogColumn] = field(default_factory=list)  # Added to `cost`.
    event_columns: list[LogColumn] = field(default_factory=list)  # Their words decide which of them is `event`.
    ignored: list[LogColumn] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)  # By position, from a row under the header.
    faults: list[Fault] = field(default_factory=list)

    @property
    def unused(self) -> list[LogColumn]:
        """The columns that hold something, and have no role."""
        taken = {column.position for column in (*self.by_role.values(), *self.more_costs, *self.ignored)}
        return [column for column in self.columns if column.position not in taken and column.holds]

    @property
    def unknown(self) -> list[LogColumn]:
        return [column for column in self.unused if folded(column.heading) not in REMARKS]

    def heading(self, role: str) -> str:
        return self.by_role[role].heading if role in self.by_role else ""

    def fault(self, message: str, column: LogColumn | None = None) -> Fault:
        sheet = self.body.sheet
        return sheet.fault(message, self.body.header_row, column.position) if column else sheet.fault(message)


def find_layout(source: Any, options: LogOptions) -> Layout:
    """Raises `InputError` only if the file cannot be opened. Other faults are left in the layout."""
    named = {heading: role for role, headings in options.columns.items() for heading in headings}
    body = open_table(source, roles.LogHeadings(named), options.reading, ["records", *SHEETS["records"]])
    layout = Layout(body, log_columns(body))
    _take_named(layout, options)
    offers: dict[str, list[tuple[int, LogColumn]]] = defaultdict(list)
    for column in layout.columns:
        if column in layout.unused or not column.holds:
            for role, _, rank in roles.candidates(column.heading, _holds(column)):
                if column.holds or roles.is_listed(column.heading, role):
                    offers[role].append((rank, column))
    _reconsider(offers, layout)
    layout.event_columns += [column for _, column in offers.pop("event", ()) if "event" not in options.columns]
    for role, ranked in offers.items():
        if ranked and role not in options.columns:
            _choose(layout, role, sorted(ranked, key=lambda offer: -offer[0]), options)
    _refuse_misspelt(layout, options)
    return layout


def _holds(column: LogColumn) -> str | None:
    """Under a date's heading, numbers are dates that have lost their format."""
    is_dated = heading_says(column.heading, _NUMBER_AS_DATE) or roles.is_listed(column.heading, "in_service")
    return "date" if column.holds == "number" and is_dated else column.holds


def _take_named(layout: Layout, options: LogOptions) -> None:
    by_heading = {folded(column.heading): column for column in layout.columns}
    by_heading |= {column.heading: column for column in layout.columns}
    taken: dict[int, str] = {}
    for role, headings in options.columns.items():
        for heading in headings:
            if (column := by_heading.get(heading) or by_heading.get(folded(heading))) is None:
                known = [column.heading for column in layout.columns]
                message = tr(
                    "there is no column {heading}.{hint} There are {known}.",
                    heading=quoted(heading),
                    hint=suggestion(heading, known),
                    known=_listed(known),
                )
                layout.faults.append(layout.fault(message))
            elif taken.setdefault(column.position, role) != role and {role, taken[column.position]} != {
                "event",
                "kind",
            }:
                message = tr(
                    "{heading} cannot be both {taken!r} and {role!r}.",
                    heading=quoted(heading),
                    taken=taken[column.position],
                    role=role,
                )
                layout.faults.append(layout.fault(message, column))
            elif role == "ignore":
                layout.ignored.append(column)
            elif layout.by_role.setdefault(role, column) is not column:
                layout.more_costs.append(column)
    layout.event_columns += [layout.by_role["event"]] if "event" in layout.by_role else []


def _reconsider(offers: dict[str, list[tuple[int, LogColumn]]], layout: Layout) -> None:
    """Some headings mean one thing in a table of lives, and another in a log of jobs."""

    def has(role: str) -> bool:
        return bool(offers[role]) or role in layout.by_role

    def move(column: LogColumn, source: str, target: str | None = None, rank: int = 0) -> None:
        offers[source] = [offer for offer in offers[source] if offer[1] is not column]
        offers[target or "ignore"].append((rank, column))

    for rank, column in offers["asset"]:
        others = [other for other_rank, other in offers["asset"] if other_rank > rank]
        others += [layout.by_role["asset"]] if "asset" in layout.by_role else []
        if all(map(is_unit, filter(None, column.texts))) and not roles.is_listed(column.heading, "asset"):
            move(column, "asset")
        elif rank == 1 and others and not column.mirrors(others[0]) and heading_says(column.heading, "equip|бладн"):
            move(column, "asset", "element")
    for _, column in offers["in_service"]:
        if folded(column.heading) == "startdate" and _starts_jobs(column, offers["date"], has("asset")):
            move(column, "in_service", "date", roles.LISTED_RANK + 1)
    is_job_log = has("date") and has("asset")
    for _, column in offers["age"]:
        is_hours = heading_says(column.heading, rf"{roles.DURATION}|^(?:hours|time|години|год|час)\b")
        if has("date") and column.is_time_of_day and heading_says(column.heading, "^(?:time|час)$"):
            move(column, "age")
        elif is_hours and has("date") and (len(offers["age"]) > 1 or "age" in layout.by_role):
            move(column, "age", "hours", 1)
        elif heading_says(column.heading, roles.DURATION) and has("date") and (has("asset") or has("in_service")):
            move(column, "age", "hours", 2)
    for _, column in offers["count"]:  # Beside a job's cost, a quantity is that of the spare parts.
        if is_job_log and (has("cost") or has("hours")) and folded(column.heading) != "count":
            move(column, "count")
    offers.pop("ignore", None)


def _starts_jobs(start: LogColumn, dates: list[tuple[int, LogColumn]], has_assets: bool) -> bool:
    if not dates:
        return True
    spans = [end - begin for begin, end in zip(start.days(), dates[0][1].days(), strict=True) if begin and end]
    return has_assets and bool(spans) and median(spans) <= _LONGEST_JOB


def _choose(layout: Layout, role: str, ranked: list[tuple[int, LogColumn]], options: LogOptions) -> None:
    filled = [offer for offer in ranked if offer[1].holds] or ranked
    best, *rivals = [column for rank, column in filled if rank == filled[0][0]]
    rivals = [column for column in rivals if ROLES[role].kind != "text" or not column.mirrors(best)]
    layout.by_role[role] = best
    # A job's several dates lie close together, so any of them will do.
    if rivals and role != "date" and (options.needs_costs or role not in ("cost", "hours")):
        message = (
            tr(
                "each of {headings} could be {role!r}. Say which with --column {role}=HEADING.",
                headings=_listed([column.heading for column in (best, *rivals)]),
                role=role,
            )
        ) + (tr(" Repeat it to add them up.") if role == "cost" else "")
        layout.faults.append(layout.fault(message, rivals[0]))


def _refuse_misspelt(layout: Layout, options: LogOptions) -> None:
    """Only a role's own name counts, and only over the right kind of cell: a chance likeness would mislead."""
    for column in layout.unknown:
        absent = {
            folded(name): name
            for name, role in ROLES.items()
            if name not in (*layout.by_role, *options.columns, "event") and role.kind == column.holds
        }
        key = folded(column.heading)
        for near in get_close_matches(key, absent, 1, 0.85) if key not in ("model", "county") else ():
            message = tr(
                "{heading} is not known here. If it is {absent!r}, spell it so. If not, give --column {as_typed}.",
                heading=quoted(column.heading),
                absent=absent[near],
                as_typed=as_typed("ignore", column.heading),
            )
            layout.faults.append(layout.fault(message, column))


def _listed(headings: list[str]) -> str:
    return ", ".join(map(quoted, headings[:40]))
