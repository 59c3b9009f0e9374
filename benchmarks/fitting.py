"""A million rows from file to ranked laws, or to a problem: `python -m benchmarks.fitting [ROWS [CASE...]]`.

Each case is a command in a process of its own. Beside its time stands the ratio to the time that the standard library
takes merely to split the same file.
"""

import csv
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from subprocess import DEVNULL

import numpy as np
import pandas as pd
import psutil

from benchmarks.depot_logs import Part, depot_log

TARGET_SECONDS, TARGET_MEGABYTES = 10, 2000
SHAPE, SCALE, RESTORATION = 2.5, 1000.0, 0.7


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


def jobs(count: int, random: np.random.Generator) -> pd.DataFrame:
    """A depot's export from mid-life: 200 elements on 50 machines, with dates, odometers, costs and hours."""
    interval = 650_000 * 2 * 200 * 50 / count
    parts = [Part(f"Вузол {number}", random.uniform(2, 3), interval, interval) for number in range(200)]
    log = depot_log(random, parts, 50, ages=(1e5, 2e5))
    return log.assign(Date=log["Date"].dt.strftime("%d.%m.%Y"))


CASES = {
    "lives": ("fit", lives),
    "elements": ("fit", partial(elements, kinds=200)),
    "histories": ("fit", histories),
    "log": ("fit", jobs),
    "import": ("import", jobs),
}


def measured(arguments: list[str]) -> tuple[float, float]:
    """The seconds and the greatest megabytes of one command."""
    began, megabytes = time.perf_counter(), 0.0
    with psutil.Popen([sys.executable, "-m", "overhaul", *arguments], stdout=DEVNULL, stderr=DEVNULL) as command:
        while command.poll() is None:
            with suppress(psutil.Error):
                megabytes = max(megabytes, command.memory_info().rss / 1e6)
            time.sleep(0.02)
    if command.returncode:
        raise SystemExit(f"overhaul {' '.join(arguments)} failed.")
    return time.perf_counter() - began, megabytes


def main(count: int, names: list[str]) -> None:
    print(f"Target: {TARGET_SECONDS} s and {TARGET_MEGABYTES:,} MB.")
    for name in names:
        command, make = CASES[name]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "records.csv")
            layout = {"sep": ";", "decimal": ",", "encoding": "cp1251"} if make is jobs else {"float_format": "%.6f"}
            make(count, np.random.default_rng(1)).to_csv(path, index=False, **layout)
            began = time.perf_counter()
            with path.open(newline="", encoding="cp1251") as file:
                rows = len(list(map(tuple, csv.reader(file, delimiter=layout.get("sep", ","))))) - 1
            splitting = time.perf_counter() - began
            output = ["--json"] if command == "fit" else ["--out", str(Path(folder, "problem.xlsx"))]
            seconds, megabytes = measured([command, str(path), *output])
        print(
            f"{name:<10}{rows:>10,} rows {seconds:6.2f} s {seconds / splitting:5.1f} × splitting {megabytes:6,.0f} MB"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000, sys.argv[2:] or list(CASES))
