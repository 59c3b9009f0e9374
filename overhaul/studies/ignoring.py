"""The price of ignoring dependent failures: plan as if there were none, then evaluate the plan with them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from overhaul.problems.evaluating import refuse_fleet
from overhaul.problems.model import OBJECTIVES
from overhaul.problems.model.cascades import dependency_links
from overhaul.problems.schema import Problem, Settings
from overhaul.results.comparison import Difference, in_figure
from overhaul.results.labels import PLAN_NAMES, amount, heading, percent, title
from overhaul.results.mixed_table import MixedTable
from overhaul.results.plan import Plan
from overhaul.results.selection import BEST_AT, best_at_name
from overhaul.results.sentences import caveats, limits_kept
from overhaul.results.writers.figures.style import BLUE, GREY, RED, plain
from overhaul.studies.answer import Answer
from overhaul.studies.best_plans import OnSearch, Search, best_plan, plan_values, plans_table, plans_under, price_of
from overhaul.translation import in_problems_language, tr, translatable

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_STAGES = (
    translatable("Promised when ignoring them"),
    translatable("What that plan really takes"),
    translatable("Best when counting them"),
)


class _Case(NamedTuple):
    """For one objective: the plan made blind, as it looks then and as it turns out, and the plan made knowing."""

    objective: str
    promised: Plan
    actual: Plan
    best: Plan

    @property
    def amounts(self) -> list[float]:
        return [getattr(plan.evaluation, self.objective) for plan in (self.promised, self.actual, self.best)]

    @property
    def price(self) -> Difference:
        return price_of(self.actual, self.best, self.objective)


@in_problems_language
def price_of_ignoring(
    problem: Problem,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    generations: int | None = None,
    cyclic: bool = False,
    jobs: int | None = None,
    on_search: OnSearch | None = None,
) -> Answer:
    """Optimise with dependent failures and without, and tell what ignoring them costs.

    Args:
        problem: From `load`.
        seed, time_limit, generations, cyclic, jobs: As in `optimize`, for each search.
        on_search: Called before each search, with a phrase that says which it is.
    """
    refuse_fleet(
        problem, tr("the price of ignoring dependent failures is worked out for one machine, not for a fleet.")
    )
    search, settings = Search(seed, time_limit, generations, cyclic, jobs, on_search), problem.settings
    cases = list(_cases(problem, search))
    columns = [tr("Objective"), *map(tr, _STAGES), tr("Price of ignoring"), tr("Price (%)")]
    rows = [[heading(settings, case.objective), *case.amounts, *case.price] for case in cases]
    plans = {
        tr(wording, which=tr(PLAN_NAMES[BEST_AT[case.objective]])): plan
        for case in cases
        for wording, plan in (
            (translatable("{which}, ignoring dependent failures"), case.actual),
            (translatable("{which}, counting dependent failures"), case.best),
        )
    }
    return Answer(
        name="price-of-ignoring",
        title=tr("{title}: the price of ignoring dependent failures", title=title(problem)),
        sentences=[*_sentences(problem, cases), *caveats(problem, [plan.evaluation for plan in plans.values()])],
        values={
            case.objective: {
                "promised": case.amounts[0],
                "price": case.price.amount,
                "price_percent": case.price.percent,
                "ignoring": plan_values(case.actual),
                "best": plan_values(case.best),
            }
            for case in cases
        },
        tables=[MixedTable(tr("The best plan in each objective"), columns, rows)],
        figures=lambda: [_figure(settings, case) for case in cases if any(case.amounts)],
        details=[plans_table(settings, plans)],
    )


def _spreads(problem: Problem) -> bool:
    return problem.settings.cascade != "none" and any(dependency_links(problem))


def _cases(problem: Problem, search: Search) -> Iterator[_Case]:
    blind = problem.model_copy(update={"settings": problem.settings.model_copy(update={"cascade": "none"})})
    found = search.candidates(problem, tr("with dependent failures"))
    if _spreads(problem):
        found += search.candidates(blind, tr("without dependent failures"))
    seeming, real = plans_under(blind, found), plans_under(problem, found)
    for objective in OBJECTIVES:
        promised, best = best_plan(seeming, objective), best_plan(real, objective)
        assert promised and best  # The search gave feasible plans, and dependent failures only add to a cost.
        yield _Case(objective, promised, real[seeming.index(promised)], best)


def _sentences(problem: Problem, cases: list[_Case]) -> Iterator[str]:
    if not _spreads(problem):
        yield tr("No failure spreads in this problem, so there is nothing to ignore.")
        return
    for case in cases:
        if not any(case.amounts):
            continue
        name, price = best_at_name(case.objective), case.price
        promised, actual, best = (amount(problem.settings, case.objective, value) for value in case.amounts)
        if case.actual.evaluation.broken_limits:
            verdict = tr(
                "It {keeps_limits}. The best plan that keeps the limits takes {best}.",
                keeps_limits=limits_kept(problem, case.actual),
                best=best,
            )
        elif price.amount:
            share = "" if price.percent is None else f" ({percent(price.percent)})"
            lost = amount(problem.settings, case.objective, price.amount, digits=3)
            verdict = tr(
                "Made with them, it takes {best}: ignoring them wastes {lost}{share}.",
                best=best,
                lost=lost,
                share=share,
            )
        else:
            verdict = tr("Counting them gave no better plan.")
        yield tr(
            "Made without dependent failures, the {name} plan promises {promised} and really takes {actual}. {verdict}",
            name=name,
            promised=in_figure(case.objective, promised),
            actual=actual,
            verdict=verdict,
        )


def _figure(settings: Settings, case: _Case) -> "Figure":
    import plotly.graph_objects as go

    bars = go.Bar(
        x=case.amounts, y=list(map(tr, _STAGES)), orientation="h", marker_color=[GREY, RED, BLUE], hoverinfo="x"
    )
    return go.Figure(bars).update_layout(
        title=tr("The {which} plan", which=best_at_name(case.objective)),
        height=220,
        xaxis_title=plain(heading(settings, case.objective)),
        yaxis_autorange="reversed",
    )
