"""Which level of its cycle each visit of a cyclic plan is."""

import math

from overhaul.problems.model import Visit, cyclic_schedule
from overhaul.problems.model.repairs import Repairs
from overhaul.problems.schema import Problem
from overhaul.results.plan import Plan


def visit_levels(problem: Problem, plan: Plan) -> list[str | None]:
    """The rarest level that each visit does in full. A visit may have been moved, so its usage alone cannot say."""
    repairs, levels = Repairs(problem), sorted(plan.levels, key=lambda level: level.every)
    owner, depth = (dict(zip(repairs.names, of.tolist(), strict=True)) for of in (repairs.element, repairs.depth))

    def covered(scope: tuple[str, ...]) -> set[tuple[int, int]]:
        """A repair also stands for the shallower ones of its element."""
        return {(owner[name], lesser) for name in scope for lesser in range(1, depth[name] + 1)}

    work = [covered(problem.members(level.elements)) for level in levels]
    adds_work = [bool(own.difference(*work[:place])) for place, own in enumerate(work)]

    def level_of(visit: Visit) -> str | None:
        done = covered(visit.scope)
        for level, own, adds in reversed(list(zip(levels, work, adds_work, strict=True))):
            if own <= done and (adds or abs(math.remainder(visit.at, level.every)) < 1e-9 * visit.at):
                return level.level
        return None

    return [level_of(visit) for visit in plan.schedule]


def departs_from_cycle(problem: Problem, plan: Plan) -> bool:
    return bool(plan.levels) and plan.schedule != cyclic_schedule(problem, plan.levels)
