"""Things that a valid problem may say, but that its author probably did not mean."""

from collections.abc import Iterator

import numpy as np

from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.checks.practice import practice_mistakes
from overhaul.problems.checks.rate_peaks import laws_in_use, narrow_rate_peaks
from overhaul.problems.checks.timing import outside_the_plan, wasted_intervals
from overhaul.problems.checks.wording import NoEffect, few
from overhaul.problems.model import OBJECTIVES, SLACK, Model, evaluate
from overhaul.problems.model.rate_floor import rate_floor
from overhaul.problems.schema import Problem
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted
from overhaul.translation import tr, translatable

_LONG_LIFE, _SHORT_LIFE = 30, 1 / 300  # In horizons. A mix-up of units is a factor of 1000 or so.


def likely_mistakes(model: Model, mean_lives: list[float]) -> list[str]:
    """`mean_lives` are those of `laws_in_use`."""
    problem = model.problem
    return [
        *_lives(problem, mean_lives),
        *_cap(model),
        *_beyond_help(model),
        *_intervals(model),
        *_unused(problem),
        *_wear(model),
        *practice_mistakes(model),
        *wasted_intervals(problem),
        *outside_the_plan(problem),
        *narrow_rate_peaks(problem),
    ]


def _lives(problem: Problem, mean_lives: list[float]) -> Iterator[str]:
    horizon = problem.settings.horizon
    lives = [(owner, life) for (owner, _, _), life in zip(laws_in_use(problem), mean_lives, strict=True)]
    for wording, odd in (
        (
            translatable(
                "the mean life of {names} is far longer than the horizon, {horizon}. Are they in the same unit?"
            ),
            [(owner, life) for owner, life in lives if _LONG_LIFE * horizon < life < np.inf],
        ),
        (
            translatable(
                "the mean life of {names} is far shorter than the horizon, {horizon}. Are they in the same unit?"
            ),
            [(owner, life) for owner, life in lives if life < _SHORT_LIFE * horizon],
        ),
    ):
        if odd:
            told = few([f"{owner} ({readable(life)})" for owner, life in odd])
            yield tr(wording, names=told, horizon=readable(horizon))


def _cap(model: Model) -> Iterator[str]:
    if (cap := model.settings.max_failure_rate) is None:
        return
    if (floor := rate_floor(model)) > cap * SLACK:
        yield (
            tr(
                "no schedule can meet max_failure_rate, {cap}: however much is repaired, the peak rate is at least "
                "{floor}.",
                cap=readable(cap),
                floor=readable(floor),
            )
        )
    elif (unrepaired := evaluate(model.problem, []).peak_rate) <= cap:
        yield NoEffect(
            tr(
                "max_failure_rate, {cap}, never binds: even with no planned repair, the peak rate is only "
                "{unrepaired}.",
                cap=readable(cap),
                unrepaired=readable(unrepaired),
            )
        )


def _beyond_help(model: Model) -> Iterator[str]:
    problem, horizon = model.problem, model.settings.horizon
    ruled = {quoted(problem.names[model.repairs.element[rule.repair]]) for rule in model.rules}
    ageless = [
        owner
        for owner, spec, age in laws_in_use(problem)
        if owner not in ruled and not has_rising_rate(spec, age + horizon)
    ]
    if ageless:
        yield tr("planned repair cannot help {ageless}: the failure rate does not rise with age.", ageless=few(ageless))
    deepest = zip(map(quoted, problem.names), model.repairs.restoration[model.repairs.deepest], strict=True)
    if unrestored := [name for name, restoration in deepest if not restoration and name not in ruled]:
        yield tr(
            "planned repair cannot help {unrestored}: with a restoration of 0, it changes nothing.",
            unrestored=few(unrestored),
        )
    if not model.failure_cost.any():
        yield tr("no repair or failure costs any money, time or eco, so every schedule is as good as any other.")
    elif free := [
        quoted(name) for name, work in zip(problem.repair_names, model.costs.alone, strict=True) if not work.any()
    ]:
        yield tr(
            "repairing {free} costs no money, time or eco, so plans may do it as often as they can.", free=few(free)
        )


def has_rising_rate(spec: OptionalLawSpec, oldest: float) -> bool:
    ages, signs = spec.to_law().trend(oldest)
    return bool((signs[ages <= oldest] > 0).any() or spec.law in ("normal", "lognormal") or (spec.shape or 0) > 1)


def _intervals(model: Model) -> Iterator[str]:
    settings, grid, repairs = model.settings, model.grid, model.repairs.rows
    if grid.gap >= grid.steps:
        cause = "step" if grid.steps == 1 else "min_interval"
        yield tr(
            "{cause} leaves no room for a visit before the horizon, {horizon}.",
            cause=cause,
            horizon=readable(settings.horizon),
        )
    shortest = min(grid.gap * grid.step, settings.horizon)
    if tight := [quoted(rule.name) for rule in model.rules if rule.interval * SLACK < shortest]:
        yield tr(
            "max_interval of {tight} is below {shortest}, the least gap between visits.",
            tight=few(tight),
            shortest=readable(shortest),
        )
    if short := [quoted(r.name) for r in model.rules if r.end > grid.horizon and r.interval <= settings.handover]:
        yield tr("the rule of {short} is no longer than handover, so it cannot be kept.", short=few(short))
    if (most := settings.max_visit_time) is not None:
        times = model.costs.lone_visit_cost()[:, OBJECTIVES.index("time")]
        if slow := [quoted(repair.name) for repair, time in zip(repairs, times, strict=True) if time > most * SLACK]:
            yield tr(
                "{slow} can never be repaired: it takes longer than max_visit_time, {most}.",
                slow=few(slow),
                most=readable(most),
            )


def _unused(problem: Problem) -> Iterator[str]:
    settings = problem.settings
    if settings.shift_model == "element" and problem.system:
        yield tr("the system's law is not used, since shift_model is 'element'.")
    if settings.shift_model == "system" and any(element.law for element in problem.elements):
        yield tr("the elements' own laws are not used, since shift_model is 'system'.")
    routine = {element.name for element in problem.elements if settings.shift_model == "element" and not element.law}
    if idle := [quoted(name) for name in sorted(routine & {link.primary for link in problem.dependencies})]:
        yield tr("{idle} has no law and never fails, so it damages nothing by itself.", idle=few(idle))
    if settings.cascade == "none" and problem.dependencies:
        yield tr("the dependencies are not used, since cascade is 'none'.")


def lifeless(model: Model) -> list[str]:
    """The elements whose wear would cost something, but that have no `life` to measure it by."""
    counts = model.wear_cost.any(axis=1) & (model.repairs.restoration[model.repairs.deepest] > 0)
    return [quoted(model.problem.names[element]) for element in np.flatnonzero(counts & np.isinf(model.lives))]


def _wear(model: Model) -> Iterator[str]:
    if model.settings.charge_wear and (names := lifeless(model)):
        yield tr(
            "no wear is charged for {names}: there is no best interval or rule to go by. State a life.",
            names=few(names),
        )
