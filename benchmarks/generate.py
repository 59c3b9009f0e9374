"""Problems of any size and kind, with illustrative figures, for trying the search on what it was not tuned on."""

from typing import Any

import numpy as np
from numpy.random import Generator

from overhaul.problems.model import evaluate
from overhaul.problems.schema import Problem

STEP = 10


def generate(elements: int, steps: int, seed: int = 0, *, mixed: bool = False, **settings: Any) -> Problem:
    """`mixed` draws several laws, partial restoration and starting ages. The cap binds, and can be met."""
    random = np.random.default_rng(seed)
    names = [f"E{number}" for number in range(1, elements + 1)]
    life = STEP * min(steps / 2, max(18, steps / 12))
    data: dict[str, Any] = {
        "name": f"generated-{elements}x{steps}",
        "note": "All figures are illustrative.",
        "settings": {"horizon": steps * STEP, "step": STEP, **settings},
        "elements": [_element(name, life * random.uniform(0.6, 2.5), mixed, random) for name in names],
        "operations": [
            {"name": "Set-up", "elements": "*", "cost": 40 * elements**0.6, "hours": 8, "eco": 10},
            *(
                {"name": f"Access {number}", "elements": random.choice(names, min(4, elements), replace=False).tolist()}
                | {"cost": _amount(100, random), "hours": _amount(4, random), "eco": _amount(10, random)}
                for number in range(1, elements // 4 + 1)
            ),
        ],
        "dependencies": [
            {"primary": names[index], "dependent": names[random.integers(index)], "probability": random.uniform(0.1, 1)}
            for index in range(1, elements)
            if random.random() < 0.5
        ],
    }
    if settings.get("shift_model") == "system":
        data["system"] = {"law": "weibull", "shape": 2.5, "scale": life * 0.7}
    every = STEP * max(2, round(life / STEP / 2))
    periodic = [(at, names) for at in range(every, steps * STEP, every)]
    cap = evaluate(Problem.model_validate(data), periodic).peak_rate
    return Problem.model_validate(data | {"settings": {"max_failure_rate": cap * 1.15} | data["settings"]})


def _element(name: str, life: float, mixed: bool, random: Generator) -> dict[str, Any]:
    laws = [
        {"law": "weibull", "shape": random.uniform(1.5, 3.5), "scale": life},
        {"law": "linear", "rate": 0.1 / life, "slope": 1.5 / life**2},
        {"law": "gamma", "shape": 4, "scale": life / 4},
        {"law": "lognormal", "mu": np.log(life), "sigma": 0.5},
        {"law": "bathtub", "rate": 0.2 / life, "early_slope": 3 / life**2, "early_end": life / 5}
        | {"wear_start": life / 2, "wear_slope": 4 / life**2},
    ]
    typical = {"cost": 80, "hours": 5, "eco": 10, "failure_cost": 300, "failure_hours": 6, "failure_eco": 25}
    element = {"name": name} | {field: _amount(median, random) for field, median in typical.items()}
    if not mixed:
        return element | laws[0]
    history = {"restoration": random.choice([1, 1, 0.9, 0.8]), "age": random.choice([0, 0, life / 4])}
    return element | laws[random.integers(len(laws))] | history


def _amount(median: float, random: Generator) -> float:
    return round(median * random.lognormal(0, 0.9), 2)
