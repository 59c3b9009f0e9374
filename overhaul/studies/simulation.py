"""How widely a schedule's outcome varies from one life of the equipment to the next."""

import math
from collections.abc import Iterator
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from overhaul.arrays import Floats
from overhaul.errors import InputError
from overhaul.problems.checks.fleet_timing import postponements_listed
from overhaul.problems.evaluating import AnyVisits, checked_schedule, machine_schedules
from overhaul.problems.model import OBJECTIVES, SLACK
from overhaul.problems.schema import Problem, Settings
from overhaul.results.comparison import Difference, shift_text
from overhaul.results.labels import amount, column_name, heading, percent, title
from overhaul.results.mixed_table import MixedTable
from overhaul.results.plan import unnumbered_plan
from overhaul.results.sentences import caveats, limits_kept
from overhaul.results.writers.figures.style import INK, RED, plain
from overhaul.studies.answer import Answer
from overhaul.studies.lives import draw_lives
from overhaul.studies.restoring_lives import draw_restoring_lives
from overhaul.tables.numbers import readable
from overhaul.translation import in_problems_language, tr, translatable, trn

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

QUANTITIES = (*OBJECTIVES, "failures")
MOST_RUNS, MOST_FAILURES_A_LIFE, MOST_FAILURES = 10_000_000, 1_000_000, 1_000_000_000
_BARS = 50
_HEADINGS = {
    "mean": translatable("Mean"),
    "standard_error": translatable("Standard error"),
    "p05": translatable("5th percentile"),
    "p50": translatable("Median"),
    "p95": translatable("95th percentile"),
    "expected": translatable("Expected"),
}


@in_problems_language
def simulate(
    problem: Problem, schedule: AnyVisits, *, runs: int = 10_000, seed: int = 1, restore_dependents: bool = False
) -> Answer:
    """Simulate a schedule many times, with failures and their damage drawn at random.

    Args:
        problem: From `load`.
        schedule: A plan's `schedule`, or pairs of a usage and the repairs done then. For a fleet, these by unit.
        runs: How many times to simulate the horizon.
        seed: The same seed and runs give the same answer.
        restore_dependents: Mending a failure also restores the dependents that it damaged, as their own repairs do.
    """
    visits, settings = checked_schedule(problem, schedule), problem.settings
    expected = (plan := unnumbered_plan(problem, visits)).evaluation
    if faults := list(_faults(runs, seed, expected.failures)):
        raise InputError(*faults)
    if restore_dependents:
        _check_effort(runs, (expected.failures + len(plan.visits) + 1) * len(problem.elements))
    totals, random = np.zeros((runs, len(QUANTITIES))), np.random.default_rng(seed)
    for model, own in machine_schedules(problem, visits):
        totals += (draw_restoring_lives if restore_dependents else draw_lives)(model, own, runs, random)
    lives = dict(zip(QUANTITIES, totals.T, strict=True))

    values: dict[str, Any] = {name: _spread(lives[name]) | {"expected": getattr(expected, name)} for name in lives}
    budgets = {name: budget for name in QUANTITIES if (budget := getattr(settings, f"max_{name}")) is not None}
    values["chance_over_budget"] = {name: float(np.mean(lives[name] > most * SLACK)) for name, most in budgets.items()}
    values |= {"runs": int(runs), "seed": int(seed), "restore_dependents": restore_dependents} | postponements_listed(
        problem
    )

    sentences = list(_sentences(settings, values, budgets))
    if problem.units:
        sentences.append(
            tr("Here a life is the whole fleet's, over the plan. Its units fail independently of each other.")
        )
    if expected.broken_limits:
        sentences.append(
            tr("On its expected figures, the schedule {keeps_limits}.", keeps_limits=limits_kept(problem, plan))
        )
    rows = [[heading(settings, name), *(values[name][key] for key in _HEADINGS)] for name in QUANTITIES]
    histograms = {name: _histogram(lives[name]) for name in QUANTITIES}
    return Answer(
        name="simulation",
        title=trn(
            "{title}: {count:,} simulated life", "{title}: {count:,} simulated lives", runs, title=title(problem)
        ),
        sentences=[*sentences, *caveats(problem, [expected])],
        values=values,
        tables=[MixedTable(tr("Totals over the horizon"), [tr("Quantity"), *map(tr, _HEADINGS.values())], rows)],
        figures=lambda: [
            _figure(heading(settings, name), *bars, values[name]["mean"], budgets.get(name))
            for name, bars in histograms.items()
            if len(bars[0]) > 1
        ],
    )


def _faults(runs: int, seed: int, failures: float) -> Iterator[str]:
    if not isinstance(seed, Integral) or seed < 0:
        yield tr("seed is {seed!r}, but must be a whole number, 0 or more.", seed=seed)
    if not isinstance(runs, Integral) or not 2 <= runs <= MOST_RUNS:
        yield tr(
            "runs is {runs!r}, but must be a whole number from 2 to {most_runs:,}.", runs=runs, most_runs=MOST_RUNS
        )
    elif failures > MOST_FAILURES_A_LIFE:
        yield tr(
            "one life has {failures} failures, too many to draw. Are the laws and the horizon in one unit?",
            failures=readable(failures),
        )
    elif runs * failures > MOST_FAILURES:
        most = int(MOST_FAILURES / failures)
        yield tr(
            "runs is {runs:,}, but with {failures} failures in each life the most is {most:,}.",
            runs=runs,
            failures=readable(failures),
            most=most,
        )


def _check_effort(runs: int, draws_in_a_life: float) -> None:
    if runs > (most := int(MOST_FAILURES / draws_in_a_life)):
        raise InputError(
            tr("runs is {runs:,}, but with restored dependents the most here is {most:,}.", runs=runs, most=most)
        )


def _spread(totals: Floats) -> dict[str, float]:
    # Each percentile is the total of an actual life, so that of failures is a whole number.
    p05, p50, p95 = np.percentile(totals, [5, 50, 95], method="inverted_cdf").tolist()
    deviations = totals - p50  # So that equal totals have exactly their own mean, and no error.
    error = float(deviations.std(ddof=1)) / math.sqrt(len(totals))
    return {"mean": p50 + float(deviations.mean()), "standard_error": error, "p05": p05, "p50": p50, "p95": p95}


def _sentences(settings: Settings, values: dict[str, Any], budgets: dict[str, float]) -> Iterator[str]:
    money, failures = values["money"], values["failures"]
    yield (
        tr(
            "A life costs {mean} on average. One in 20 costs more than {p95}, and one in 20 less than {p05}.",
            mean=amount(settings, "money", money["mean"]),
            p95=amount(settings, "money", money["p95"]),
            p05=amount(settings, "money", money["p05"]),
        )
        if money["p05"] < money["p95"]
        else tr(
            "A life costs {mean} on average, and nine in ten cost the same.",
            mean=amount(settings, "money", money["mean"]),
        )
    )
    yield (
        tr(
            "It has {mean} failures on average; nine lives in ten have from {p05} to {p95}.",
            mean=readable(failures["mean"]),
            p05=readable(failures["p05"]),
            p95=readable(failures["p95"]),
        )
    )
    for name, chance in values["chance_over_budget"].items():
        share = tr("{share} of the lives", share=percent(100 * chance)) if chance else tr("none of the lives")
        yield tr(
            "The {figure} budget of {budget} is passed in {share}.",
            figure=column_name(name).lower(),
            budget=amount(settings, name, budgets[name], digits=12),
            share=share,
        )
    if not values["restore_dependents"]:
        yield tr(
            "'Expected' is the figure that evaluation gives. The mean should lie within three standard errors of it."
        )
        return
    changes = {key: values[key]["expected"] - values[key]["mean"] for key in ("money", "failures")}
    clear = {key: change * (abs(change) > 3 * values[key]["standard_error"]) for key, change in changes.items()}
    shifts = (
        shift_text(Difference(change, 100 * change / (values[key]["expected"] or 1))) for key, change in clear.items()
    )
    yield tr(
        "Here, mending a failure also restores the dependents that it damaged. Evaluation, under 'Expected', leaves "
        "their ages alone. Against it, within sampling error, money is {money} and failures are {failures}.",
        **dict(zip(clear, shifts, strict=True)),
    )


def _histogram(totals: Floats) -> tuple[Floats, Floats]:
    """The middle of each bar, and the percentage of lives in it."""
    low, high = totals.min(), totals.max()
    if high <= low * SLACK:
        return np.array([low]), np.array([100.0])
    edges = np.linspace(low, high, _BARS + 1)
    if np.all(totals == np.round(totals)):  # Each bar must hold equally many whole numbers, or they look like a comb.
        width = math.ceil((high - low + 1) / _BARS)
        edges = np.arange(low - 0.5, high + width, width)
    return (edges[:-1] + edges[1:]) / 2, 100 * np.histogram(totals, edges)[0] / len(totals)


def _figure(label: str, middles: Floats, shares: Floats, mean: float, budget: float | None) -> "Figure":
    import plotly.graph_objects as go

    figure = go.Figure(
        go.Bar(
            x=middles,
            y=shares,
            name=tr("Lives"),
            hovertemplate=tr("{share} % near {value}", share="%{y:.2f}", value="%{x}") + "<extra></extra>",
        )
    )
    for name, at, colour in ((tr("Mean"), mean, INK), (tr("Budget"), budget, RED)):
        if at is not None:
            figure.add_scatter(x=[at, at], y=[0, 1.05 * shares.max()], mode="lines", name=name, line_color=colour)
    layout = {"xaxis_title": plain(label), "yaxis_title": tr("Share of lives (%)"), "bargap": 0.05, "height": 320}
    return figure.update_layout(title=tr("{label} over one life", label=plain(label)), **layout)
