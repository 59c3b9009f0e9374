"""Records made up for tests, and short ways to fit them."""

import warnings

import numpy as np

from overhaul.errors import InputWarning
from overhaul.studies.fit import fit


def lives(failed=(), running=(), **columns):
    rows = [{"age": float(age), "event": "F"} for age in failed] + [
        {"age": float(age), "event": "S"} for age in running
    ]
    return [row | columns for row in rows]


def fits(records, **options):
    """Each law's fit, by name."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return {found["law"]: found for found in fit(records, **options).values}


def weibull(records, **options):
    return fits(records, law="weibull", **options)["weibull"]


def histories(seed, assets, *, shape=3.0, scale=100.0, restoration=0.6, repairs=4):
    """Kijima's type I model: failures are a Poisson process in the effective age of each span."""
    random, rows = np.random.default_rng(seed), []
    for asset in range(assets):
        edges = np.append(0, np.cumsum(random.uniform(40, 90, repairs + 1)))
        for span in range(repairs + 1):
            shift = restoration * edges[span]
            low, high = ((edges[span : span + 2] - shift) / scale) ** shape
            ages = shift + scale * random.uniform(low, high, random.poisson(high - low)) ** (1 / shape)
            rows += lives(ages, asset=f"A{asset}")
            rows.append(
                {"age": float(edges[span + 1]), "event": "S" if span == repairs else "repair", "asset": f"A{asset}"}
            )
    return rows
