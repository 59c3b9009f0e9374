"""A front in full, as tables whose columns have the names that programs rely on."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from importlib.metadata import version
from itertools import compress
from platform import python_version

from overhaul.problems.evaluating import machine_schedules
from overhaul.problems.model import OBJECTIVES, Schedule
from overhaul.problems.model.calendar import day_at
from overhaul.problems.schema import Problem
from overhaul.results.comparison import savings as saved_against
from overhaul.results.labels import MEASURES
from overhaul.results.more_figures import more_figures
from overhaul.results.plan import FrontData, Plan
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, tr_in, translatable
from overhaul.version import __version__

SEPARATOR = " | "
_LIBRARIES = ("numpy", "scipy", "numba", "pymoo", "moocore")  # Those that can change a result.
_STOP_REASONS = {
    "converged": translatable("the front stopped improving"),
    "time_limit": translatable("the time limit was reached"),
    "generations": translatable("the generations asked for were done"),
    "interrupted": translatable("it was interrupted"),
}


def front_table(front: FrontData, *, savings: bool = False) -> Table:
    """A row for each plan. With `savings`, also what it saves against today's practice, if that is known."""
    rows = [_plan_row(plan, front.current if savings else None) for plan in front]
    if any(plan.evaluation.standard_error for plan in front):
        for row, plan in zip(rows, front, strict=True):
            errors = plan.evaluation.standard_error or {}
            row |= {f"{key}_standard_error": errors.get(key, 0.0) for key in OBJECTIVES}
    return _table(tr("Front"), [row | more_figures(plan.evaluation) for row, plan in zip(rows, front, strict=True)])


def comparison_table(front: FrontData) -> Table | None:
    """Today's practice, then every plan with what it saves."""
    if front.current is None:
        return None
    rows = [
        _plan_row(plan, front.current)
        | {"broken_limits": SEPARATOR.join(plan.evaluation.broken_limits)}
        | more_figures(plan.evaluation)
        for plan in (front.current, *front)
    ]
    return _table(tr("Comparison"), rows)


def visits_table(front: FrontData, *, bitmasks: bool = True) -> Table:
    problem, mask, rows = front.problem, Bitmasks(front.problem).of, []
    for plan in front:
        for model, schedule in machine_schedules(problem, plan.schedule):
            whose: list[Cell] = [plan.number, model.problem.name] if problem.units else [plan.number]
            for number, (visit, interval) in enumerate(zip(schedule, intervals(schedule), strict=True), start=1):
                day = [day_at(model.settings, visit.at)] if problem.settings.start else []
                row: list[Cell] = [*whose, number, interval, visit.at, *day, SEPARATOR.join(visit.scope)]
                rows.append([*row, mask(visit.scope)] if bitmasks else row)
    unit, dated = ["unit"] * bool(problem.units), ["date"] * bool(problem.settings.start)
    columns = ["schedule", *unit, "visit", "interval", "at", *dated, "scope"]
    return Table(tr("Visits"), [*columns, "bitmask"] if bitmasks else columns, rows)


def levels_table(problem: Problem, plans: Iterable[Plan]) -> Table:
    rows = [
        (plan.number, level.level, level.every, SEPARATOR.join(problem.members(level.elements)))
        for plan in plans
        for level in plan.levels
    ]
    return Table(tr("Levels"), ("schedule", "level", "every", "elements"), rows)


def bounds_listing(front: FrontData) -> Table:
    rows = [(bound.objective, bound.best, bound.bound, bound.gap_percent, bound.note) for bound in front.bounds]
    return Table(tr("Bounds"), ("objective", "best", "bound", "gap_percent", "note"), rows)


def run_table(front: FrontData) -> Table:
    """How the front was found, for people."""
    run, options, settings = front.run, front.run.options, front.problem.settings
    rows: list[tuple[str, Cell]] = [
        (tr("Seed"), str(options.seed)),  # As text: a spreadsheet's numbers hold only 15 digits.
        (tr("Generations"), run.generations),
        (tr("Stopped because"), tr(_STOP_REASONS[run.stopped_by])),
        (tr("Time limit (s)"), options.time_limit),
        (
            tr("Kind of schedule"),
            tr("cyclic, with up to {max_levels} levels", max_levels=options.max_levels)
            if options.cyclic
            else tr("free"),
        ),
        (tr("Most schedules kept"), options.max_schedules),
        (tr("Time for bounds (s)"), options.prove),
        (tr("Grid step (days)"), settings.step_days)
        if front.problem.units
        else (tr("Grid step"), front.problem.grid_step),
        *((tr("Version of {name}", name=name), number) for name, number in versions().items()),
    ]
    return Table(tr_in("sheet", "Run"), (tr("Item"), tr("Value")), [row for row in rows if row[1] is not None])


@cache
def versions() -> dict[str, str]:
    return {"overhaul": __version__, "python": python_version(), **{name: version(name) for name in _LIBRARIES}}


def intervals(schedule: Schedule) -> Iterator[float]:
    """The usage from the visit before, or from the start, to each visit."""
    previous = 0.0
    for visit in schedule:
        yield _difference(visit.at, previous)
        previous = visit.at


@lru_cache(maxsize=4096)  # The plans of a front share one grid.
def _difference(later: float, earlier: float) -> float:
    """In decimal, because 100.1 - 100 in binary is 0.0999999999999943."""
    return float(Decimal(str(later)) - Decimal(str(earlier)))


class Bitmasks:
    """Scopes as hexadecimal numbers and back. The bits are the elements, from 0, then the rows of `repairs`."""

    def __init__(self, problem: Problem) -> None:
        self._bits = {name: bit for bit, name in enumerate(problem.repair_names)}
        self.of = cache(self._of)  # Plans share most of their scopes.

    def _of(self, scope: tuple[str, ...]) -> str:
        return hex(sum(1 << self._bits[name] for name in scope))

    def scope(self, bitmask: str) -> tuple[str, ...]:
        mask = int(bitmask, 16)
        if not 0 < mask < 1 << len(self._bits):
            raise ValueError(
                tr("{bitmask!r} is not a scope of {count} repairs.", bitmask=bitmask, count=len(self._bits))
            )
        return tuple(compress(self._bits, map("1".__eq__, reversed(f"{mask:b}"))))


def _plan_row(plan: Plan, current: Plan | None) -> dict[str, Cell]:
    row: dict[str, Cell] = {"schedule": plan.number or "current"}
    row |= {key: getattr(plan.evaluation, key) for key in MEASURES} | {"visits": len(plan.visits)}
    if current:
        row |= {
            f"{key}_saved": saved.amount for key, saved in saved_against(current.evaluation, plan.evaluation).items()
        }
    return row


def _table(title: str, rows: Sequence[dict[str, Cell]]) -> Table:
    return Table(title, list(rows[0]), [list(row.values()) for row in rows])
