"""Random draws. Each thread has its own generator."""

import random

from overhaul.optimizer.compiling import kernel


@kernel
def between(low: int, high: int) -> int:
    """A random whole number, both ends included."""
    return low + int(random.random() * (high - low + 1))


@kernel
def chance(probability: float) -> bool:
    return random.random() < probability


@kernel
def log_uniform(low: float, high: float) -> float:
    return low * (high / low) ** random.random()
