"""The optimised schedule of the risk study, against every schedule on a coarse grid. Figures are illustrative."""

import math
from itertools import combinations

import pytest

from overhaul import studies

LAWS = [(2.5, 600), (1.5, 1500)]  # Weibull shapes and scales.
LIFE, STEPS, CONSEQUENCE, COST = 2000, 10, 10_000, 1500


def net_benefit(times, remaining, max_risk):
    """From the source's formulas, with the Weibull law inverted in closed form. None if a constraint is broken."""
    ages, last, total = [0.0, 0.0], 0, 0.0
    for at in times:
        chances = [
            1 - math.exp(-(((age + at - last) / scale) ** shape))
            for age, (shape, scale) in zip(ages, LAWS, strict=True)
        ]
        worth = CONSEQUENCE * 1.05 ** (at / 500)
        removed = worth * sum((1 - left) * chance for left, chance in zip(remaining, chances, strict=True))
        if removed < COST or worth * (1 - math.prod(1 - chance for chance in chances)) > (max_risk or math.inf):
            return None
        ages = [
            scale * (-math.log1p(-left * chance)) ** (1 / shape)
            for left, chance, (shape, scale) in zip(remaining, chances, LAWS, strict=True)
        ]
        last, total = at, total + removed - COST
    return total


def optimised(remaining, max_risk, steps=STEPS):
    causes = [
        {"law": "weibull", "shape": shape, "scale": scale, "remaining": left}
        for (shape, scale), left in zip(LAWS, remaining, strict=True)
    ]
    costs = {"unplanned_cost": CONSEQUENCE, "planned_cost": COST, "inflation": 0.05, "usage_per_year": 500}
    return studies.risk(causes=causes, life=LIFE, steps=steps, max_risk=max_risk, **costs)


@pytest.mark.parametrize("max_risk", [None, 6000, 100])
@pytest.mark.parametrize("remaining", [(0, 0), (0.2, 0.2), (0.1, 0.6)])
def test_it_is_the_best_of_all_schedules(remaining, max_risk):
    grid = [LIFE * step / STEPS for step in range(1, STEPS + 1)]
    every = (
        net_benefit(times, remaining, max_risk) for count in range(STEPS + 1) for times in combinations(grid, count)
    )
    found = optimised(remaining, max_risk)["optimised"]
    assert found["net_benefit"] == pytest.approx(max(value for value in every if value is not None), rel=1e-4)
    times = [repair["at"] for repair in found["repairs"]]
    assert net_benefit(times, remaining, max_risk) == pytest.approx(found["net_benefit"], rel=1e-4)


def test_a_finer_grid_does_no_worse_and_the_reading_is_told():
    coarse, fine = (optimised((0.1, 0.6), 6000, steps) for steps in (STEPS, 240))
    assert fine["optimised"]["net_benefit"] >= coarse["optimised"]["net_benefit"]
    assert "goes on from the age at which its probability" in str(fine)
