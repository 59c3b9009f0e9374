"""A million records from file to ranked laws, in CPU seconds: `python -m benchmarks.fitting [RECORDS]`.

Beside each figure stands its ratio to the time that the standard library takes merely to split the same file.
"""

import csv
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from overhaul.errors import InputWarning
from overhaul.studies.fit import fit

TARGET_SECONDS, SHAPE, SCALE, RESTORATION = 10, 2.5, 1000.0, 0.7


def lives(count: int, random: np.random.Generator) -> pd.DataFrame:
    """Distinct ages, right-censored; half of them came under observation late."""
    entry = random.uniform(0, 500, count) * random.integers(2, size=count)
    life = SCALE * ((entry / SCALE) ** SHAPE + random.exponential(size=count)) ** (1 / SHAPE)
    end = entry + random.uniform(1, 2000, count)
    return pd.DataFrame({"age": np.minimum(life, end), "event": (life < end).astype(int), "entry_age": entry})


def elements(count: int, random: np.random.Generator, *, kinds: int) -> pd.DataFrame:
    return lives(count, random).assign(element=random.integers(kinds, size=count))


def histories(count: int, random: np.random.Generator) -> pd.DataFrame:
    """Five spans for each asset, with planned repairs between them, which come to about ten rows."""
    assets = count // 10
    ends = random.uniform(400, 1000, (assets, 5)).cumsum(axis=1)
    starts = np.hstack([np.zeros((assets, 1)), ends[:, :-1]]).ravel()
    asset, ends = np.arange(assets).repeat(5), ends.ravel()
    low, high = (((ages - RESTORATION * starts) / SCALE) ** SHAPE for ages in (starts, ends))
    span = np.arange(len(ends)).repeat(random.poisson(high - low))
    failed = RESTORATION * starts[span] + SCALE * random.uniform(low[span], high[span]) ** (1 / SHAPE)
    planned = pd.DataFrame({"asset": asset, "age": ends, "event": np.tile(["repair"] * 4 + ["S"], assets)})
    return pd.concat([planned, pd.DataFrame({"asset": asset[span], "age": failed, "event": "F"})])


def main(count: int) -> None:
    warnings.simplefilter("ignore", InputWarning)
    print(f"Target: {TARGET_SECONDS} s. The truth: Weibull {SHAPE}, {SCALE:g}; restoration {RESTORATION}.")
    several = {f"{kinds} elements": partial(elements, kinds=kinds) for kinds in (25, 100, 200)}
    for name, make in {"lives": lives, **several, "histories": histories}.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "records.csv")
            make(count, np.random.default_rng(1)).to_csv(path, index=False, float_format="%.6f")
            began = time.process_time()
            with path.open(newline="") as file:
                rows = len(list(csv.reader(file))) - 1
            split = time.process_time()
            fits = fit(path).values
            seconds = time.process_time() - split
        best = ", ".join(f"{value:.4g}" for value in fits[0]["parameters"].values())
        print(
            f"{name:<13}{rows:>10,} rows {len(fits):>4} fits {seconds:6.2f} s "
            f"{seconds / (split - began):5.1f} × splitting   best: {fits[0]['law']} {best}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
