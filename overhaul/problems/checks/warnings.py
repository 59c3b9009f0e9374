"""Things that a valid problem may say, but that its author probably did not mean."""

from collections.abc import Iterator

import numpy as np

from overhaul.laws.spec import OptionalLawSpec
from overhaul.problems.checks.rate_peaks import laws_in_use, narrow_rate_peaks
from overhaul.problems.model import OBJECTIVES, SLACK, Model, current_schedule, evaluate
from overhaul.problems.model.rate_floor import rate_floor
from overhaul.problems.schema import Problem
from overhaul.tables.numbers import readable
from overhaul.tables.text import quoted

_LONG_LIFE, _SHORT_LIFE = 30, 1 / 300  # In horizons. A mix-up of units is a factor of 1000 or so.
_NAMES_TOLD = 5


def likely_mistakes(model: Model, mean_lives: list[float]) -> list[str]:
    """`mean_lives` are those of `laws_in_use`."""
    problem = model.problem
    return [
        *_lives(problem, mean_lives),
        *_cap(model),
        *_beyond_help(model),
        *_intervals(model),
        *_unused(problem),
        *_current(problem),
        *narrow_rate_peaks(problem),
    ]


def _few(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_TOLD} more" if len(names) > _NAMES_TOLD else ""
    return ", ".join(names[:_NAMES_TOLD]) + more


def _lives(problem: Problem, mean_lives: list[float]) -> Iterator[str]:
    horizon = problem.settings.horizon
    lives = [(owner, life) for (owner, _, _), life in zip(laws_in_use(problem), mean_lives, strict=True)]
    for size, odd in (
        ("far longer", [(owner, life) for owner, life in lives if _LONG_LIFE * horizon < life < np.inf]),
        ("far shorter", [(owner, life) for owner, life in lives if life < _SHORT_LIFE * horizon]),
    ):
        if odd:
            told = _few([f"{owner} ({readable(life)})" for owner, life in odd])
            yield f"the mean life of {told} is {size} than the horizon, {readable(horizon)}. Are they in the same unit?"


def _cap(model: Model) -> Iterator[str]:
    if (cap := model.settings.max_failure_rate) is None:
        return
    if (floor := rate_floor(model)) > cap * SLACK:
        yield (
            f"no schedule can meet max_failure_rate, {readable(cap)}: however much is repaired, the peak rate is at "
            f"least {readable(floor)}."
        )
    elif (unrepaired := evaluate(model.problem, []).peak_rate) <= cap:
        yield (
            f"max_failure_rate, {readable(cap)}, never binds: even with no planned repair, the peak rate is only "
            f"{readable(unrepaired)}."
        )


def _beyond_help(model: Model) -> Iterator[str]:
    problem, horizon = model.problem, model.settings.horizon
    ruled = {quoted(element.name) for element in problem.elements if element.max_interval}
    ageless = [
        owner for owner, spec, age in laws_in_use(problem) if owner not in ruled and not _ages(spec, age + horizon)
    ]
    if ageless:
        yield f"planned repair cannot help {_few(ageless)}: the failure rate does not rise with age."
    if unrestored := [quoted(e.name) for e in problem.elements if not e.restoration and not e.max_interval]:
        yield f"planned repair cannot help {_few(unrestored)}: with a restoration of 0, it changes nothing."
    if not model.failure_cost.any():
        yield "no repair or failure costs any money, time or eco, so every schedule is as good as any other."
    elif free := [quoted(name) for name, work in zip(problem.names, model.costs.alone, strict=True) if not work.any()]:
        yield f"repairing {_few(free)} costs no money, time or eco, so plans may do it as often as they can."


def _ages(spec: OptionalLawSpec, oldest: float) -> bool:
    ages, signs = spec.to_law().trend(oldest)
    return bool((signs[ages <= oldest] > 0).any() or spec.law in ("normal", "lognormal") or (spec.shape or 0) > 1)


def _intervals(model: Model) -> Iterator[str]:
    settings, grid, elements = model.settings, model.grid, model.problem.elements
    if grid.gap >= grid.steps:
        cause = "step" if grid.steps == 1 else "min_interval"
        yield f"{cause} leaves no room for a visit before the horizon, {readable(settings.horizon)}."
    shortest = min(grid.gap * grid.step, settings.horizon)
    if tight := [quoted(e.name) for e in elements if e.max_interval and e.max_interval * SLACK < shortest]:
        yield f"max_interval of {_few(tight)} is below {readable(shortest)}, the least gap between visits."
    if (most := settings.max_visit_time) is not None:
        times = model.costs.lone_visit_cost()[:, OBJECTIVES.index("time")]
        if slow := [quoted(element.name) for element, time in zip(elements, times, strict=True) if time > most * SLACK]:
            yield f"{_few(slow)} can never be repaired: it takes longer than max_visit_time, {readable(most)}."


def _unused(problem: Problem) -> Iterator[str]:
    settings = problem.settings
    if settings.shift_model == "element" and problem.system:
        yield "the system's law is not used, since shift_model is 'element'."
    if settings.shift_model == "system" and any(element.law for element in problem.elements):
        yield "the elements' own laws are not used, since shift_model is 'system'."
    if settings.cascade == "none" and problem.dependencies:
        yield "the dependencies are not used, since cascade is 'none'."


def _current(problem: Problem) -> Iterator[str]:
    if late := [quoted(level.level) for level in problem.current if level.every >= problem.settings.horizon]:
        yield f"in today's practice, {_few(late)} never falls due before the horizon."
    if problem.current and (broken := evaluate(problem, current_schedule(problem)).broken_limits):
        yield f"today's practice breaks {_few(list(broken))}."
