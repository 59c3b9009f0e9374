"""A front's answer in a few sentences and small tables, the same on the terminal, in the workbook and in the report."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR

from overhaul.optimizer.outcome import Bound
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.schema import Problem, Settings
from overhaul.results.advice import excesses, recommended
from overhaul.results.advice_sentences import THE_RECOMMENDED, advice_sentences
from overhaul.results.bottlenecks import bay_sentences, bottleneck_sentences
from overhaul.results.cautions import cautions
from overhaul.results.changes_told import front_change_sentences
from overhaul.results.comparison import beats, regularity, savings
from overhaul.results.labels import COMPARED, MEASURES, amount, counted, heading, horizon_text, listed, percent, stated
from overhaul.results.mixed_table import MixedTable
from overhaul.results.more_figures import more_figures_table
from overhaul.results.plan import FleetPlan, FrontData, Plan
from overhaul.results.selection import BEST_AT, RECOMMENDED, highlights
from overhaul.results.sentences import caveats, changes_from_today, outcome, shift_text, takes, todays_practice
from overhaul.tables.numbers import rounded
from overhaul.tables.table import Cell, Table

CURRENT = "Today's practice"
_LESS_THAN = {"money": "costs less than", "time": "takes less than", "eco": "has less eco impact than"}
_NO_GAP = 1e-6  # Percent: no more than a solver's rounding.


def summary(front: FrontData) -> list[str]:
    return [*findings(front), *caveats(front.problem, [plan.evaluation for plan in front])]


def findings(front: FrontData) -> list[str]:
    settings, chosen = front.problem.settings, highlights(front)
    horizon, balanced = horizon_text(front.problem), chosen["balanced"]
    kind = "cyclic schedule" if front.run.options.cyclic else "schedule"
    sentences, current, best = advice_sentences(front), front.current, recommended(front)
    if best:
        sentences += cautions(front.problem, best, THE_RECOMMENDED)
    sentences += front_change_sentences(front)
    if len(front) == 1:
        name = "it"
        sentences += [
            f"One {kind} is the best found in every objective. Over {horizon} it {outcome(settings, balanced)}."
        ]
    else:
        name = "the balanced schedule"
        sentences += [
            f"The front has {counted(len(front), kind)}: none beats another in money, time and eco at once. "
            f"Over {horizon} the balanced one, number {balanced.number}, {outcome(settings, balanced)}.",
            _extremes(front, chosen),
        ]
    if current and not best:
        sentences.append(todays_practice(front.problem, current))
    if balanced is not best:
        sentences += changes_from_today(front.problem, balanced, current, name) if current else []
        sentences += cautions(front.problem, balanced, name)
    if current and len(front) > 1:
        sentences.append(_how_many_beat(front, current))
    if isinstance(balanced, FleetPlan):
        sentences += bottleneck_sentences(front.problem, balanced, f"schedule {balanced.number}") + bay_sentences(front)
    sentences += _regularity(front)
    sentences += [_proof(settings, bound) for bound in front.bounds if bound.best]
    if front.run.stopped_by == "interrupted":
        sentences.append("The search was stopped early, so a full run may find better schedules.")
    return sentences


def overview_tables(front: FrontData) -> list[Table]:
    """The small tables that apply to this front."""
    tables = (highlights_table(front), savings_table(front), regularity_table(front), bounds_table(front))
    return [*filter(None, tables), figures_table(front.problem, named_highlights(front), front.current)]


def highlights_table(front: FrontData) -> Table:
    return _side_by_side("Schedules to start from", front.problem, named_highlights(front), front.current)


def savings_table(front: FrontData) -> Table | None:
    return _changes(front.problem, named_highlights(front), front.current) if front.current else None


def plan_tables(problem: Problem, plan: Plan, current: Plan | None) -> list[Table]:
    """What `highlights_table` and `savings_table` are for a front."""
    named = {"This schedule": plan}
    totals = _side_by_side("Visits and failures together", problem, named, current)
    return [totals, *([_changes(problem, named, current)] if current else []), figures_table(problem, named, current)]


def figures_table(problem: Problem, plans: Mapping[str, Plan], current: Plan | None) -> Table:
    named = {**plans, **({CURRENT: current} if current else {})}
    return more_figures_table(problem, {name: plan.evaluation for name, plan in named.items()})


def regularity_table(front: FrontData) -> Table | None:
    rows: list[list[Cell]] = [
        [heading(front.problem.settings, objective), cyclic, free, price.amount, price.percent]
        for objective, (cyclic, free, price) in regularity(front).items()
        if stated(front.problem, [objective])
    ]
    columns = ["Objective", "Best cyclic", "Best free", "Difference", "Difference (%)"]
    return MixedTable("What regularity costs", columns, rows) if rows else None


def bounds_table(front: FrontData) -> Table | None:
    rows: list[list[Cell]] = [
        [heading(front.problem.settings, bound.objective), bound.best, *(_shown_bound(bound) or ("none", None))]
        for bound in front.bounds
        if stated(front.problem, [bound.objective])
    ]
    columns = ["Objective", "Best found", "Lower bound", "Gap (%)"]
    return MixedTable("How near the best possible", columns, rows) if rows else None


def named_highlights(front: FrontData) -> dict[str, Plan]:
    """The recommended plan first, if there is one. None is best in an objective that the problem does not use."""
    unused = {name for objective, name in BEST_AT.items() if not stated(front.problem, [objective])}
    chosen = {RECOMMENDED: recommended(front)} | highlights(front)
    return {name.capitalize(): plan for name, plan in chosen.items() if plan and name not in unused}


def _side_by_side(title: str, problem: Problem, plans: Mapping[str, Plan], current: Plan | None) -> Table:
    keys = stated(problem, MEASURES)
    rows: list[list[Cell]] = [
        [name, _number(plan), *(getattr(plan.evaluation, key) for key in keys), len(plan.visits)]
        for name, plan in {**plans, **({CURRENT: current} if current else {})}.items()
    ]
    return _numbered(title, [*(heading(problem.settings, key) for key in keys), "Visits"], rows)


def _changes(problem: Problem, plans: Mapping[str, Plan], current: Plan) -> Table:
    """In words, since a sign can be read either way."""
    keys = stated(problem, COMPARED)
    rows: list[list[Cell]] = [
        [name, _number(plan), *map(shift_text, savings(current.evaluation, plan.evaluation, keys).values())]
        for name, plan in plans.items()
    ]
    return _numbered("Against today's practice", [key.replace("_", " ").capitalize() for key in keys], rows)


def _number(plan: Plan) -> int | None:
    return plan.number if plan.number > 0 else None


def _numbered(title: str, columns: list[str], rows: list[list[Cell]]) -> Table:
    """Rows begin with a plan's name and number. The column of numbers is left out where no plan has one."""
    if any(row[1] for row in rows):
        return Table(title, ["Plan", "Schedule", *columns], rows)
    return Table(title, ["Plan", *columns], [[name, *cells] for name, _, *cells in rows])


def _extremes(front: FrontData, chosen: Mapping[str, Plan]) -> str:
    """An objective that is 0 throughout has no best to tell of."""
    clauses = [
        f"{name}, number {chosen[name].number}, {takes(front.problem.settings, chosen[name], objective)}"
        for objective, name in BEST_AT.items()
        if any(getattr(plan.evaluation, objective) for plan in front)
    ]
    return f"The {'; the '.join(clauses)}."


def _how_many_beat(front: FrontData, current: Plan) -> str:
    better = [plan for plan in front if beats(plan.evaluation, current.evaluation)]
    objectives = listed(stated(front.problem, OBJECTIVES))
    told = f"Schedules of the front that beat today's practice in {objectives}: {len(better)} of {len(front)}."
    if worse := sum(bool(excesses(plan.evaluation, current.evaluation)) for plan in better):
        return f"{told} Of those, the number with more failures, a higher peak rate or more wear left is {worse}."
    return told


def _regularity(front: FrontData) -> list[str]:
    prices = [
        f"{percent(price.percent) if price.percent else amount(front.problem.settings, key, price.amount)} in {key}"
        for key, (_, _, price) in regularity(front).items()
        if price.amount
    ]
    if prices:
        return [f"Against the best free schedule found for each objective, keeping to a cycle costs {listed(prices)}."]
    no_price = "Keeping to a cycle costs nothing: no non-cyclic schedule found was better in any objective."
    return [no_price] if front.free_points else []


def _shown_bound(bound: Bound) -> tuple[float, float] | None:
    """The bound rounded down and the gap rounded up, so that what is shown is still true."""
    if bound.bound is None or bound.gap_percent is None:
        return None
    if bound.gap_percent < _NO_GAP:
        return bound.best, 0.0
    return rounded(bound.bound, ROUND_FLOOR), rounded(bound.gap_percent, ROUND_CEILING, digits=2)


def _proof(settings: Settings, bound: Bound) -> str:
    objective, best = bound.objective, BEST_AT[bound.objective]
    if (claim := _shown_bound(bound)) is None:
        reason = f": {bound.note.rstrip('.')}" if bound.note else ""
        return f"There is no lower bound for {objective}{reason}."
    least, gap = claim
    if not gap:
        return f"No schedule on this grid {_LESS_THAN[objective]} the {best} here: it is proven best in {objective}."
    limit = amount(settings, objective, least)
    return f"No schedule on this grid {_LESS_THAN[objective]} {limit}; the {best} here is within {percent(gap)}."
