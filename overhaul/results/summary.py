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
from overhaul.results.comparison import beats, in_figure, regularity, savings, shift_text
from overhaul.results.labels import (
    COMPARED,
    MEASURES,
    PLAN_NAMES,
    amount,
    column_name,
    figure_name,
    heading,
    horizon_text,
    listed,
    percent,
    stated,
)
from overhaul.results.mixed_table import MixedTable
from overhaul.results.more_figures import more_figures_table
from overhaul.results.plan import FleetPlan, FrontData, Plan
from overhaul.results.selection import BEST_AT, RECOMMENDED, best_at_name, highlights
from overhaul.results.sentences import caveats, changes_from_today, outcome, plan_name, takes, todays_practice
from overhaul.tables.numbers import rounded
from overhaul.tables.table import Cell, Table
from overhaul.translation import tr, translatable, trn

CURRENT = translatable("Today's practice")
_PROVEN_BEST = {
    "money": translatable("No schedule on this grid costs less than the cheapest here: it is proven best in money."),
    "time": translatable("No schedule on this grid takes less than the quickest here: it is proven best in time."),
    "eco": translatable(
        "No schedule on this grid has less eco impact than the greenest here: it is proven best in eco."
    ),
}
_WITHIN = {
    "money": translatable("No schedule on this grid costs less than {bound}; the cheapest here is within {gap}."),
    "time": translatable("No schedule on this grid takes less than {bound}; the quickest here is within {gap}."),
    "eco": translatable(
        "No schedule on this grid has less eco impact than {bound}; the greenest here is within {gap}."
    ),
}
_NO_GAP = 1e-6  # Percent: no more than a solver's rounding.


def summary(front: FrontData) -> list[str]:
    return [*findings(front), *caveats(front.problem, [plan.evaluation for plan in front])]


def findings(front: FrontData) -> list[str]:
    settings, chosen = front.problem.settings, highlights(front)
    horizon, balanced = horizon_text(front.problem), chosen["balanced"]
    sentences, current, best = advice_sentences(front), front.current, recommended(front)
    if best:
        sentences += cautions(front.problem, best, tr(THE_RECOMMENDED))
    sentences += front_change_sentences(front)
    if len(front) == 1:
        name = tr("it")
        sentences += [
            _size_of(front)
            + " "
            + tr("Over {horizon} it {outcome}.", horizon=horizon, outcome=outcome(settings, balanced))
        ]
    else:
        name = tr("the balanced schedule")
        sentences += [
            _size_of(front)
            + " "
            + tr(
                "Over {horizon} the balanced one, number {number}, {outcome}.",
                horizon=horizon,
                number=balanced.number,
                outcome=outcome(settings, balanced),
            ),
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
        sentences += bottleneck_sentences(front.problem, balanced, plan_name(balanced)) + bay_sentences(front)
    sentences += _regularity(front)
    sentences += [_proof(settings, bound) for bound in front.bounds if bound.best]
    if front.run.stopped_by == "interrupted":
        sentences.append(tr("The search was stopped early, so a full run may find better schedules."))
    return sentences


def _size_of(front: FrontData) -> str:
    cyclic = front.run.options.cyclic
    if len(front) == 1:
        return (
            tr("One cyclic schedule is the best found in every objective.")
            if cyclic
            else tr("One schedule is the best found in every objective.")
        )
    size = (
        trn("{count:,} cyclic schedule", "{count:,} cyclic schedules", len(front))
        if cyclic
        else trn("{count:,} schedule", "{count:,} schedules", len(front))
    )
    return tr("The front has {size}: none beats another in money, time and eco at once.", size=size)


def overview_tables(front: FrontData) -> list[Table]:
    """The small tables that apply to this front."""
    tables = (highlights_table(front), savings_table(front), regularity_table(front), bounds_table(front))
    return [*filter(None, tables), figures_table(front.problem, named_highlights(front), front.current)]


def highlights_table(front: FrontData) -> Table:
    return _side_by_side(tr("Schedules to start from"), front.problem, named_highlights(front), front.current)


def savings_table(front: FrontData) -> Table | None:
    return _changes(front.problem, named_highlights(front), front.current) if front.current else None


def plan_tables(problem: Problem, plan: Plan, current: Plan | None) -> list[Table]:
    """What `highlights_table` and `savings_table` are for a front."""
    named = {tr("This schedule"): plan}
    totals = _side_by_side(tr("Visits and failures together"), problem, named, current)
    return [totals, *([_changes(problem, named, current)] if current else []), figures_table(problem, named, current)]


def figures_table(problem: Problem, plans: Mapping[str, Plan], current: Plan | None) -> Table:
    named = {**plans, **({tr(CURRENT): current} if current else {})}
    return more_figures_table(problem, {name: plan.evaluation for name, plan in named.items()})


def regularity_table(front: FrontData) -> Table | None:
    rows: list[list[Cell]] = [
        [heading(front.problem.settings, objective), cyclic, free, price.amount, price.percent]
        for objective, (cyclic, free, price) in regularity(front).items()
        if stated(front.problem, [objective])
    ]
    columns = [tr("Objective"), tr("Best cyclic"), tr("Best free"), tr("Difference"), tr("Difference (%)")]
    return MixedTable(tr("What regularity costs"), columns, rows) if rows else None


def bounds_table(front: FrontData) -> Table | None:
    rows: list[list[Cell]] = [
        [heading(front.problem.settings, bound.objective), bound.best, *(_shown_bound(bound) or (tr("none"), None))]
        for bound in front.bounds
        if stated(front.problem, [bound.objective])
    ]
    columns = [tr("Objective"), tr("Best found"), tr("Lower bound"), tr("Gap (%)")]
    return MixedTable(tr("How near the best possible"), columns, rows) if rows else None


def named_highlights(front: FrontData) -> dict[str, Plan]:
    """The recommended plan first, if there is one. None is best in an objective that the problem does not use."""
    unused = {name for objective, name in BEST_AT.items() if not stated(front.problem, [objective])}
    chosen = {RECOMMENDED: recommended(front)} | highlights(front)
    return {tr(PLAN_NAMES[name]): plan for name, plan in chosen.items() if plan and name not in unused}


def _side_by_side(title: str, problem: Problem, plans: Mapping[str, Plan], current: Plan | None) -> Table:
    keys = stated(problem, MEASURES)
    rows: list[list[Cell]] = [
        [name, _number(plan), *(getattr(plan.evaluation, key) for key in keys), len(plan.visits)]
        for name, plan in {**plans, **({tr(CURRENT): current} if current else {})}.items()
    ]
    return _numbered(title, [*(heading(problem.settings, key) for key in keys), tr("Visits")], rows)


def _changes(problem: Problem, plans: Mapping[str, Plan], current: Plan) -> Table:
    """In words, since a sign can be read either way."""
    keys = stated(problem, COMPARED)
    rows: list[list[Cell]] = [
        [name, _number(plan), *map(shift_text, savings(current.evaluation, plan.evaluation, keys).values())]
        for name, plan in plans.items()
    ]
    return _numbered(tr("Against today's practice"), list(map(column_name, keys)), rows)


def _number(plan: Plan) -> int | None:
    return plan.number if plan.number > 0 else None


def _numbered(title: str, columns: list[str], rows: list[list[Cell]]) -> Table:
    """Rows begin with a plan's name and number. The column of numbers is left out where no plan has one."""
    if any(row[1] for row in rows):
        return Table(title, [tr("Plan"), tr("Schedule"), *columns], rows)
    return Table(title, [tr("Plan"), *columns], [[name, *cells] for name, _, *cells in rows])


def _extremes(front: FrontData, chosen: Mapping[str, Plan]) -> str:
    """An objective that is 0 throughout has no best to tell of."""
    clauses = [
        tr(
            "the {which}, number {number}, {takes}",
            which=best_at_name(objective),
            number=chosen[name].number,
            takes=takes(front.problem.settings, chosen[name], objective),
        )
        for objective, name in BEST_AT.items()
        if any(getattr(plan.evaluation, objective) for plan in front)
    ]
    text = "; ".join(clauses)
    return f"{text[:1].upper()}{text[1:]}."


def _how_many_beat(front: FrontData, current: Plan) -> str:
    better = [plan for plan in front if beats(plan.evaluation, current.evaluation)]
    objectives = listed(list(map(figure_name, stated(front.problem, OBJECTIVES))))
    told = tr(
        "Schedules of the front that beat today's practice in {objectives}: {count} of {front_count}.",
        objectives=objectives,
        count=len(better),
        front_count=len(front),
    )
    if worse := sum(bool(excesses(plan.evaluation, current.evaluation)) for plan in better):
        return tr(
            "{told} Of those, the number with more failures, a higher peak rate or more wear left is {worse}.",
            told=told,
            worse=worse,
        )
    return told


def _regularity(front: FrontData) -> list[str]:
    prices = [
        in_figure(key, percent(price.percent) if price.percent else amount(front.problem.settings, key, price.amount))
        for key, (_, _, price) in regularity(front).items()
        if price.amount
    ]
    if prices:
        return [
            tr(
                "Against the best free schedule found for each objective, keeping to a cycle costs {prices}.",
                prices=listed(prices),
            )
        ]
    no_price = tr("Keeping to a cycle costs nothing: no non-cyclic schedule found was better in any objective.")
    return [no_price] if front.free_points else []


def _shown_bound(bound: Bound) -> tuple[float, float] | None:
    """The bound rounded down and the gap rounded up, so that what is shown is still true."""
    if bound.bound is None or bound.gap_percent is None:
        return None
    if bound.gap_percent < _NO_GAP:
        return bound.best, 0.0
    return rounded(bound.bound, ROUND_FLOOR), rounded(bound.gap_percent, ROUND_CEILING, digits=2)


def _proof(settings: Settings, bound: Bound) -> str:
    objective = bound.objective
    if (claim := _shown_bound(bound)) is None:
        reason = f": {bound.note.rstrip('.')}" if bound.note else ""
        return tr("There is no lower bound for {figure}{reason}.", figure=figure_name(objective), reason=reason)
    least, gap = claim
    if not gap:
        return tr(_PROVEN_BEST[objective])
    return tr(_WITHIN[objective], bound=amount(settings, objective, least), gap=percent(gap))
