"""What the tests of the stand-alone studies share."""

from overhaul.studies import run_study
from overhaul.studies.catalogue import STUDIES
from overhaul.tables.documents import parse_document

# One of every kind, each with a mean life of some hundreds.
LAWS = [
    {"law": "exponential", "rate": 0.002},
    {"law": "linear", "rate": 0.0005, "slope": 1e-5},
    {"law": "weibull", "shape": 2.5, "scale": 500},
    {"law": "bathtub", "rate": 5e-4, "early_slope": 2e-5, "early_end": 50, "wear_start": 300, "wear_slope": 3e-5},
    {"law": "rayleigh", "scale": 400},
    {"law": "gamma", "shape": 4, "scale": 100},
    {"law": "lognormal", "mu": 6, "sigma": 0.4},
    {"law": "normal", "mean": 500, "sd": 150},
    {"law": "table", "ages": [0, 200, 400, 900], "rates": [0.001, 0.0002, 0.002, 0.02]},
]


def example_data(name):
    return parse_document(STUDIES[name].example, ".yaml")


def example(name, **changes):
    return run_study(name, example_data(name), changes=changes)
