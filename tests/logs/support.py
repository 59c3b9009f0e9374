"""Logs for tests, and short ways to read them."""

import warnings

import numpy as np
import pandas as pd

from benchmarks.depot_logs import Part, depot_log
from overhaul.errors import InputWarning
from overhaul.studies.fit import fit
from tests.support import ROOT

LOGS = ROOT / "tests" / "data" / "logs"


def simulated(part=None, machines=10, seed=1, **options):
    return depot_log(np.random.default_rng(seed), [part or Part()], machines, **options)


def table(name, **options):
    return pd.read_csv(LOGS / name, dtype=str, **options)


def weibull(log, **flags):
    """The first element's parameters."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return fit(log, law="weibull", **flags).values[0]["parameters"]


def rows(text):
    header, *lines = (line.split(",") for line in text.split(";"))
    return [dict(zip(header, line, strict=True)) for line in lines]
