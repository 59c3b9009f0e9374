"""Life-cycle cost: the purchase, and each year's ownership and maintenance discounted from the year's end."""

import math
from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import Fault, InputError
from overhaul.problems.checks.fleet_timing import postponements_listed
from overhaul.problems.evaluating import AnyVisits, checked_schedule, machine_models, machine_schedules
from overhaul.problems.model import Model, Schedule, trajectories
from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.totals import wear_totals
from overhaul.problems.schema import Problem, Settings
from overhaul.results.cost_split import dependents_cost
from overhaul.results.labels import amount, heading, percent, title
from overhaul.results.plan import Plan, current_plan, unnumbered_plan
from overhaul.results.sentences import caveats, limits_kept
from overhaul.results.summary import CURRENT
from overhaul.results.writers.figures.style import plain, shortened
from overhaul.studies.answer import Answer
from overhaul.tables.durations import YEAR
from overhaul.tables.numbers import exact, readable
from overhaul.tables.table import Cell, Table
from overhaul.translation import in_problems_language, tr, translatable, trn

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Account = dict[str, Any]  # One schedule's entry in the answer's values.
MOST_YEARS, MOST_UNITS = 1000, 10**9
_PREVENTIVE = ("preventive_materials", "preventive_labour", "preventive_downtime")
_CORRECTIVE = ("corrective_materials", "corrective_labour", "corrective_downtime", "corrective_other")
_HEADINGS = {
    "ownership": translatable("Ownership"),
    "preventive": translatable("Preventive maintenance"),
    "preventive_materials": translatable("Preventive: materials"),
    "preventive_labour": translatable("Preventive: labour"),
    "preventive_downtime": translatable("Preventive: downtime"),
    "corrective": translatable("Corrective maintenance"),
    "corrective_materials": translatable("Corrective: materials"),
    "corrective_labour": translatable("Corrective: labour"),
    "corrective_downtime": translatable("Corrective: downtime"),
    "corrective_other": translatable("Corrective: other"),
    "dependent": translatable("Of corrective, due to dependent failures"),
    "wear": translatable("Wear charged at the horizon"),
}


@in_problems_language
def life_cycle(problem: Problem, *schedules: AnyVisits, names: Sequence[str] | None = None, fleet: int = 1) -> Answer:
    """The life-cycle cost of schedules side by side, then that of today's practice if the problem states it.

    Args:
        problem: From `load`.
        schedules: Each a plan's `schedule`, or pairs of a usage and the repairs done then. For a fleet, these by unit.
        names: One for each schedule; by default, "Schedule 1" and so on.
        fleet: How many like units to count the cost for, if the problem has no table `units`.
    """
    names = (
        [tr("Schedule {number}", number=number + 1) for number in range(len(schedules))]
        if names is None
        else list(names)
    )
    if faults := [*_argument_faults(problem, len(schedules), names, fleet), *_problem_faults(problem)]:
        raise InputError(*faults)
    plans = [unnumbered_plan(problem, checked_schedule(problem, schedule)) for schedule in schedules]
    if current := current_plan(problem):
        plans, names = [*plans, current], [*names, tr(CURRENT)]

    years, units = _Years(machine_models(problem)[0]), len(problem.units) or fleet
    items = [(row.item, units * row.amount * years.share_of(row.year)) for row in problem.ownership]
    ownership = sum((amounts for _, amounts in items), np.zeros(len(years.ends)))
    accounts = []
    for name, plan in zip(names, plans, strict=True):
        flows = {"ownership": ownership}
        for model, schedule in machine_schedules(problem, plan.schedule):
            flows |= {key: flows.get(key, 0) + fleet * flow for key, flow in _maintenance(model, schedule)}
        accounts.append({"name": name, **_account(flows, years), "broken_limits": [*plan.evaluation.broken_limits]})

    owned = [{"item": item, "present_value": float(amounts @ years.discount)} for item, amounts in items]
    return Answer(
        name="life-cycle",
        title=trn(
            "{title}: life-cycle cost of {count:,} unit",
            "{title}: life-cycle cost of {count:,} units",
            units,
            title=title(problem),
        ),
        sentences=[*_sentences(problem, accounts, plans), *caveats(problem, [plan.evaluation for plan in plans])],
        values={"years": len(years.ends) - 1, "fleet": int(units), "ownership": owned, "schedules": accounts}
        | postponements_listed(problem),
        tables=[_side_by_side(problem.settings, accounts, owned)],
        figures=lambda: _figures(problem.settings, accounts),
        details=[_year_by_year(accounts)],
    )


def _length_in_years(settings: Settings) -> float:
    return settings.days / YEAR if settings.days else settings.horizon / (settings.usage_per_year or math.inf)


def _argument_faults(problem: Problem, schedules: int, names: list[str], fleet: int) -> Iterator[Fault | str]:
    if not schedules and not problem.current:
        yield tr("give at least one schedule, or state today's practice in the problem's table 'current'.")
    if len(names) != schedules:
        yield tr("give one name for each schedule, not {count} for {schedules}.", count=len(names), schedules=schedules)
    if not isinstance(fleet, Integral) or not 1 <= fleet <= MOST_UNITS:
        yield tr(
            "fleet is {fleet!r}, but must be a whole number from 1 to {most_units:,}.",
            fleet=fleet,
            most_units=MOST_UNITS,
        )
    elif problem.units and fleet != 1:
        yield tr(
            "fleet is {fleet}, but this problem lists its units, and all of them are counted. Leave fleet out.",
            fleet=fleet,
        )


def _problem_faults(problem: Problem) -> Iterator[Fault | str]:
    length = _length_in_years(problem.settings) / SLACK
    if not 0 < length <= MOST_YEARS:
        message = tr("life-cycle cost is counted by years, so state the usage in one year.")
        if length:
            message = tr(
                "the horizon comes to {length} years. Are it and the usage per year in one unit?",
                length=readable(length),
            )
        yield Fault(message, table="settings", field="usage_per_year")
        return
    for row in problem.ownership:
        if (row.year or 0) > math.ceil(length):
            message = tr(
                "{item!r} falls in year {year}, but the horizon ends in year {last_year}.",
                item=row.item,
                year=row.year,
                last_year=math.ceil(length),
            )
            yield Fault(message, table="ownership", field="year")


class _Years:
    """Year 0 is the moment of purchase. Each later one runs up to and includes its end."""

    def __init__(self, model: Model) -> None:
        self.length = _length_in_years(model.settings)
        self.numbers = np.arange(math.ceil(self.length / SLACK) + 1)
        whole_ends = self.numbers * (model.settings.usage_per_year or 0.0)
        self.ends = np.array([*map(model.grid.snap, whole_ends[:-1].tolist()), model.settings.horizon])
        self.discount = model.discount(whole_ends)

    def share_of(self, year: int | None) -> Floats:
        """How much of an ownership amount falls in each year. A short last year bears its share of a yearly one."""
        if year is None:
            return np.diff(np.minimum(self.numbers, self.length), prepend=0)
        return (self.numbers == year).astype(float)

    def summed(self, at: Floats, amounts: Floats) -> Floats:
        return np.bincount(np.searchsorted(self.ends, at), amounts, minlength=len(self.ends)).astype(float)


def _maintenance(model: Model, schedule: Schedule) -> Iterator[tuple[str, Floats]]:
    """Each kind of money, by year and before discounting."""
    years = _Years(model)
    trajectory = trajectories(model, [schedule], by_span=True, cuts=years.ends.tolist())[0]
    settings, costs, work = model.settings, model.costs, trajectory.work
    standing = settings.planned_downtime_cost * costs.standing_hours(work)
    by_visit = (work.materials, settings.labour_rate * work.person_hours, standing)
    for key, money in zip(_PREVENTIVE, by_visit, strict=True):
        yield key, years.summed(trajectory.visits_at, money)

    assert trajectory.span_failures is not None
    by_element = (
        model.failure_work.materials,
        settings.labour_rate * model.failure_work.person_hours,
        costs.failure_downtime,
        np.array([element.failure_cost for element in model.problem.elements]),
        dependents_cost(model)[:, 0],
    )
    for key, money in zip((*_CORRECTIVE, "dependent"), by_element, strict=True):
        yield key, years.summed(trajectory.points[1:], money @ trajectory.span_failures)

    wear = settings.charge_wear * wear_totals(model, trajectory)[:, 0].sum() / model.discount(settings.horizon)
    yield "wear", years.summed(years.ends[-1:], np.array([wear]))


def _account(flows: dict[str, Floats], years: _Years) -> Account:
    flows["preventive"], flows["corrective"] = (
        np.sum([flows[key] for key in keys], axis=0) for keys in (_PREVENTIVE, _CORRECTIVE)
    )
    total = flows["ownership"] + flows["preventive"] + flows["corrective"] + flows["wear"]
    columns = {key: flows[key] for key in _HEADINGS} | {"total": total, "present_value": total * years.discount}
    return {
        "life_cycle_cost": float(total @ years.discount),
        **{key: float(flows[key] @ years.discount) for key in _HEADINGS},
        "by_year": [
            {"year": year} | {key: float(column[year]) for key, column in columns.items()} for year in range(len(total))
        ],
    }


def _sentences(problem: Problem, accounts: list[Account], plans: list[Plan]) -> Iterator[str]:
    settings, length = problem.settings, _length_in_years(problem.settings)
    best, *others = sorted(accounts, key=lambda account: account["life_cycle_cost"])
    least = best["life_cycle_cost"]
    cost, years = (
        amount(settings, "money", least),
        trn("{years} year", "{years} years", round(length) if length % 1 == 0 else 2, years=readable(length)),
    )
    if others:
        yield tr(
            "{name} has the lowest life-cycle cost: {cost} over {years}.", name=best["name"], cost=cost, years=years
        )
    else:
        yield tr("{name} has a life-cycle cost of {cost} over {years}.", name=best["name"], cost=cost, years=years)
    for account in others:
        extra = account["life_cycle_cost"] - least
        share = f" ({percent(100 * extra / least)})" if least > 0 else ""
        more = amount(settings, "money", extra) + share
        yield (
            tr("{name} costs {more} more.", name=account["name"], more=more)
            if extra
            else tr("{name} costs the same.", name=account["name"])
        )
    for account, plan in zip(accounts, plans, strict=True):
        if account["broken_limits"]:
            yield f"{account['name']} {limits_kept(problem, plan)}."
    if not problem.ownership:
        yield tr("This is maintenance alone. State the price, running costs and salvage in the table 'ownership'.")
    elif abs(length - round(length)) > 1e-6:
        yield tr(
            "The horizon covers {length} of its last year, and so do the yearly amounts.",
            length=exact(round(length % 1, 4)),
        )
    if problem.units:
        yield tr(
            "Years are counted from the start of the plan, and each amount of ownership is counted for every unit."
        )
    if settings.charge_wear and any(row.amount < 0 for row in problem.ownership):
        yield tr("Wear is charged at the horizon, so state the salvage of equipment that is not worn.")
    if settings.discount_rate:
        yield tr(
            "Each year's money is counted at the year's end, so maintenance is a little lower than in an evaluation."
        )


def _side_by_side(settings: Settings, accounts: list[Account], owned: list[dict[str, Any]]) -> Table:
    lines = {"life_cycle_cost": tr("Life-cycle cost")} | {key: tr(text) for key, text in _HEADINGS.items()}
    if not settings.charge_wear:
        del lines["wear"]
    rows: list[list[Cell]] = [[label, *(account[key] for account in accounts)] for key, label in lines.items()]
    rows[2:2] = [[tr("Ownership: {item}", item=row["item"]), *[row["present_value"]] * len(accounts)] for row in owned]
    columns = [heading(settings, "money", tr("Money at present value")), *(account["name"] for account in accounts)]
    return Table(tr("Life-cycle cost"), columns, rows)


def _year_by_year(accounts: list[Account]) -> Table:
    rows = [[account["name"], *year.values()] for account in accounts for year in account["by_year"]]
    return Table(
        tr("Year by year"),
        [tr("Schedule"), tr("Year"), *map(tr, _HEADINGS.values()), tr("Total"), tr("Present value")],
        rows,
    )


def _figures(settings: Settings, accounts: list[Account]) -> list["Figure"]:
    import plotly.graph_objects as go

    money, places = plain(heading(settings, "money", tr("Money at present value"))), list(range(len(accounts)))
    parts, running = go.Figure(), go.Figure()
    for key in ("ownership", "preventive", "corrective", *["wear"] * settings.charge_wear):
        parts.add_bar(x=[account[key] for account in accounts], y=places, orientation="h", name=tr(_HEADINGS[key]))
    names = [shortened(account["name"]) for account in accounts]
    for name, account in zip(names, accounts, strict=True):
        running.add_scatter(y=np.cumsum([year["present_value"] for year in account["by_year"]]), name=name)
    parts.update_layout(title=tr("What the cost is made of"), barmode="relative", height=150 + 50 * len(accounts))
    parts.update_layout(xaxis_title=money, yaxis={"tickvals": places, "ticktext": names, "autorange": "reversed"})
    running.update_layout(
        title=tr("The cost so far, at the end of each year"), xaxis_title=tr("Year"), yaxis_title=money
    )
    return [parts, running]
