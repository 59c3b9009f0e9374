"""The Weibull scale for an assumed shape, which needs few failures or none (the Weibayes method)."""

import math

from overhaul.fitting.sample import Restoration, Sample
from overhaul.laws.catalogue import Weibull

UNLIKELY_FAILURES = -math.log(0.05)  # If so many are expected, to see none has a chance of 5 %.


def scale_expecting(failures: float, sample: Sample, shape: float, restoration: Restoration) -> float:
    """The scale under which the observed spans would be expected to give so many failures."""
    expected = sample.expected_failures(Weibull(shape, sample.oldest), restoration)
    return sample.oldest * (expected / failures) ** (1 / shape)
