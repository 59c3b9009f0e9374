"""Optimise again for each value of one parameter: what it costs, and how much the plan depends on it."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from overhaul.errors import InfeasibleError, InputError, suggestion
from overhaul.problems.checks.timing import postponement_sentences, postponement_values
from overhaul.problems.evaluating import refuse_fleet
from overhaul.problems.model import OBJECTIVES, Schedule, model_of
from overhaul.problems.schema import Problem
from overhaul.results.comparison import Difference
from overhaul.results.labels import MEASURES, amount, column_name, heading, listed, percent, title
from overhaul.results.plan import Plan
from overhaul.results.selection import best_at_name
from overhaul.results.sentences import TAKES, caveats
from overhaul.results.writers.figures.style import BLUE, ORANGE, RED, plain
from overhaul.studies.answer import Answer
from overhaul.studies.best_plans import OnSearch, Search, best_plan, plan_values, plans_table, plans_under, price_of
from overhaul.studies.variants import MOST_VALUES, Parameter, Value, value_text
from overhaul.tables.numbers import is_number
from overhaul.tables.table import Cell, Table
from overhaul.translation import in_problems_language, tr, translatable

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class _Case(NamedTuple):
    """What comes of one value."""

    value: Value
    problem: Problem
    best: Plan | None
    refusal: InfeasibleError | None  # Why there is no best plan.
    stated: Plan | None  # The plan for the stated value, evaluated under this one.
    regret: Difference | None  # What that plan adds to the best, if it keeps the limits.


@in_problems_language
def sweep(
    problem: Problem,
    parameter: str,
    values: Iterable[Value],
    *,
    element: str | None = None,
    objective: str = "money",
    seed: int = 1,
    time_limit: float | None = None,
    generations: int | None = None,
    cyclic: bool = False,
    jobs: int | None = None,
    on_search: OnSearch | None = None,
) -> Answer:
    """The best plan under each value of one parameter.

    Args:
        problem: From `load`.
        parameter: The name of a setting, or of a column of `element`.
        values: The values to try. None stands for the parameter left empty, such as no limit.
        element: The element, repair or resource whose column is varied, or "*" for all elements.
        objective: "money", "time" or "eco": what the best plan has least of.
        seed, time_limit, generations, cyclic, jobs: As in `optimize`, for each search.
        on_search: Called before each search, with a phrase that says which it is.
    """
    refuse_fleet(problem, tr("a sweep is for one machine. For a fleet, optimise a copy with each value, and compare."))
    varied, values = Parameter(problem, parameter, element), list(dict.fromkeys(values))
    varied = varied.for_values(values)
    if objective not in OBJECTIVES:
        raise InputError(
            tr("{objective!r} is not an objective.{hint}", objective=objective, hint=suggestion(objective, OBJECTIVES))
        )
    if not 1 <= len(values) <= MOST_VALUES:
        raise InputError(
            tr(
                "give from 1 to {most_values} values of {varied}, not {count}.",
                most_values=MOST_VALUES,
                varied=varied,
                count=len(values),
            )
        )
    search = Search(seed, time_limit, generations, cyclic, jobs, on_search)
    cases = _cases(varied, varied.variants(values), objective, search)
    plans = {f"{varied} = {value_text(case.value)}": case.best for case in cases if case.best}
    return Answer(
        name="sweep",
        title=tr("{title}: the effect of {varied}", title=title(problem), varied=varied),
        sentences=[*_sentences(varied, cases, objective), *caveats(problem, [p.evaluation for p in plans.values()])],
        values={"parameter": varied.name, "element": element, "objective": objective, "rows": [*map(_row, cases)]},
        tables=list(_tables(varied, cases, objective)),
        figures=lambda: _figures(varied, cases, objective),
        details=[plans_table(problem.settings, plans)],
    )


def _cases(varied: Parameter, variants: list[Problem], objective: str, search: Search) -> list[_Case]:
    stated, found, refusals = tuple(varied.stated(varied.problem)), {}, {}
    problems = {stated: varied.problem} | {tuple(varied.stated(variant)): variant for variant in variants}
    for number, (value, problem) in enumerate(problems.items(), start=1):
        phrase = tr("{varied} as stated", varied=varied) if value == stated else f"{varied} = {value_text(value[0])}"
        try:
            found[value] = search.candidates(
                problem, tr("with {phrase} ({number} of {count})", phrase=phrase, number=number, count=len(problems))
            )
        except InfeasibleError as refusal:
            found[value], refusals[value] = [], refusal

    def best_under(value: tuple[Value, ...]) -> Plan | None:
        # A plan for another grid, or another horizon, is not one that this search could have given.
        lenders = [other for other in found if _grid(problems[other]) == _grid(problems[value])]
        schedules: list[Schedule] = [schedule for lender in lenders for schedule in found[lender]]
        return best_plan(plans_under(problems[value], schedules), objective)

    stated_plan, cases = best_under(stated), []
    for value in dict.fromkeys(tuple(varied.stated(variant)) for variant in variants):
        best, kept = best_under(value), stated_plan and plans_under(problems[value], [stated_plan.schedule])[0]
        regret = price_of(kept, best, objective) if best and kept and not kept.evaluation.broken_limits else None
        cases.append(_Case(value[0], problems[value], best, None if best else refusals[value], kept, regret))
    return cases


def _grid(problem: Problem) -> tuple[float, float]:
    return problem.settings.horizon, problem.grid_step


def _row(case: _Case) -> dict[str, Any]:
    row: dict[str, Any] = {"value": case.value, "feasible": case.best is not None}
    row["best"] = case.best and plan_values(case.best)
    row["infeasibility"] = case.refusal and {
        "message": str(case.refusal),
        "limits": list(case.refusal.limits),
        "proven": case.refusal.proven,
    }
    row["stated_plan"] = case.stated and plan_values(case.stated)
    row |= postponement_values(model_of(case.problem))
    return row | dict(zip(("regret", "regret_percent"), case.regret or (None, None), strict=True))


def _sentences(varied: Parameter, cases: list[_Case], objective: str) -> Iterator[str]:
    settings, name = varied.problem.settings, best_at_name(objective)
    least = {value_text(case.value): getattr(case.best.evaluation, objective) for case in cases if case.best}
    if least:
        low, high = (amount(settings, objective, extreme(least.values())) for extreme in (min, max))
        at_low, at_high = (extreme(least, key=least.__getitem__) for extreme in (min, max))
        span = (
            tr("from {low}, at {at_low}, to {high}, at {at_high}", low=low, at_low=at_low, high=high, at_high=at_high)
            if low != high
            else low
        )
        takes = tr(TAKES[objective], amount=span)
        yield tr("Over these values of {varied}, the {name} plan {takes}.", varied=varied, name=name, takes=takes)
    for proven, wording in (
        (True, translatable("No feasible schedule exists at {values}.")),
        (False, translatable("No feasible schedule was found, though one may exist, at {values}.")),
    ):
        if values := [value_text(case.value) for case in cases if case.refusal and case.refusal.proven == proven]:
            yield tr(wording, values=listed(values))
    as_stated = set(postponement_sentences(model_of(varied.problem)))  # These are told with the caveats.
    for case in cases:
        for sentence in postponement_sentences(model_of(case.problem)):
            if sentence not in as_stated:
                yield tr(
                    "With {varied} = {value}: {sentence}",
                    varied=varied,
                    value=value_text(case.value),
                    sentence=sentence,
                )
    if not cases[0].stated:
        yield tr(
            "No feasible schedule was found for the problem as stated, so there is no plan to try under the values."
        )
        return
    stated = varied.stated(varied.problem)
    yield tr("The stated plan is the {name} plan for {varied} as stated", name=name, varied=varied) + (
        f", {value_text(stated[0])}." if len(stated) == 1 else "."
    )
    if broken := [value_text(case.value) for case in cases if case.stated and case.stated.evaluation.broken_limits]:
        yield tr("It breaks a limit at {broken}.", broken=listed(broken))
    if regrets := [(case.regret, case.value) for case in cases if case.regret]:
        worst, value = max(regrets, key=lambda pair: pair[0].amount)
        share = "" if worst.percent is None else f" ({percent(worst.percent)})"
        loss = tr(
            "at most {amount}{share}, at {value}",
            amount=amount(settings, objective, worst.amount, digits=3),
            share=share,
            value=value_text(value),
        )
        loss = loss if worst.amount > 0 else tr("nothing")
        if broken:
            yield tr("Where it keeps the limits, staying with it instead of planning again loses {loss}.", loss=loss)
        else:
            yield tr("Staying with it instead of planning again loses {loss}.", loss=loss)


def _tables(varied: Parameter, cases: list[_Case], objective: str) -> Iterator[Table]:
    settings, best_rows, stated_rows = varied.problem.settings, [], []
    for case in cases:
        value: Cell = tr("none") if case.value is None else case.value
        best: list[Cell] = [None] * (len(MEASURES) + 1)
        if case.best:
            best = [*(getattr(case.best.evaluation, key) for key in MEASURES), len(case.best.schedule)]
        feasible = tr("yes") if case.refusal is None else tr("no") if case.refusal.proven else tr("none found")
        best_rows.append([value, feasible, *best])
        if case.stated:
            result, regret = case.stated.evaluation, case.regret or (None, None)
            broken = listed(result.broken_limits, most=3)
            stated_rows.append([value, getattr(result, objective), result.peak_rate, *regret, broken])
    measures = [heading(settings, key) for key in MEASURES]
    yield Table(
        tr("The {which} plan", which=best_at_name(objective)),
        [str(varied), tr("Feasible"), *measures, tr("Visits")],
        best_rows,
    )
    if stated_rows:
        columns = [
            heading(settings, objective),
            heading(settings, "peak_rate"),
            heading(settings, objective, tr("{figure} lost", figure=column_name(objective))),
        ]
        yield Table(
            tr("The stated plan under each value"), [str(varied), *columns, tr("Lost (%)"), tr("Breaks")], stated_rows
        )


def _figures(varied: Parameter, cases: list[_Case], objective: str) -> list["Figure"]:
    import plotly.graph_objects as go

    numeric = all(is_number(case.value) for case in cases)
    cases = sorted(cases, key=lambda case: float(case.value or 0)) if numeric else cases
    along = [case.value if numeric else plain(value_text(case.value)) for case in cases]
    stated = [(case.stated, bool(case.stated and case.stated.evaluation.broken_limits)) for case in cases]
    lines = (
        (tr("The stated plan"), [None if broken else plan for plan, broken in stated], ORANGE, "square"),
        (tr("The stated plan, breaking a limit"), [plan if broken else None for plan, broken in stated], RED, "x"),
        (tr("Planned again"), [case.best for case in cases], BLUE, "circle"),
    )
    figures = []
    for measure in (objective, "failures"):
        label = plain(heading(varied.problem.settings, measure))
        figure = go.Figure().update_layout(
            title=tr("{label} against {varied}", label=label, varied=plain(str(varied))), showlegend=True, height=380
        )
        for name, plans, colour, symbol in lines:
            if any(plans):
                heights = [plan and getattr(plan.evaluation, measure) for plan in plans]
                marker = {"color": colour, "symbol": symbol, "size": 9}
                figure.add_scatter(x=along, y=heights, name=name, mode="lines+markers", marker=marker)
        figure.update_xaxes(title=plain(str(varied)), type="linear" if numeric else "category")
        figures.append(figure.update_yaxes(title=label))
    return figures
