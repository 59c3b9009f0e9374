"""Whether logs give back the laws that they were drawn from: `python -m benchmarks.log_recovery [LOGS [CASE]]`.

For each parameter: the median error of its estimate, and the share of logs whose 95 % interval holds the truth.
"""

import sys
import warnings
from typing import Any, NamedTuple

import numpy as np

from benchmarks.depot_logs import SINCE, UNTIL, Part, depot_log
from overhaul.errors import InputError, InputWarning
from overhaul.studies.fit import fit

WINDOW = {"since": SINCE, "until": UNTIL}


class Case(NamedTuple):
    part: Part
    flags: dict[str, Any]
    machines: int = 12
    ages: tuple[float, float] = (3e5, 1.2e6)


CASES = {
    "mid-life, no flags": Case(Part(), {}),
    "mid-life, --until": Case(Part(), {"until": UNTIL}),
    "mid-life, 40 machines, --until": Case(Part(), {"until": UNTIL}, 40),
    "young and old machines, --until": Case(Part(), {"until": UNTIL}, ages=(0, 4e5)),
    "failures renew, --until": Case(Part(failure_renews=True), {"on_failure": "renewal", "until": UNTIL}),
    "never renewed, --since, --until": Case(Part(scale=4e5, interval=None), WINDOW),
    "never renewed, --until": Case(Part(scale=4e5, interval=None), {"until": UNTIL}),
    "restoration 0.8, --until": Case(Part(scale=2.5e5, restoration=0.8), {"until": UNTIL}),
    "two kinds of repair, --until": Case(Part(scale=1e5, light=0.4), {"until": UNTIL}),
    "from new, --until": Case(Part(), {"until": UNTIL}, ages=(0, 0)),
}


def recovery(case: Case, logs: int) -> dict[str, tuple[float, float]]:
    """By parameter: the median relative error, and the coverage. A log that is refused counts as not covered."""
    part = case.part
    truth = {"shape": part.shape, "scale": part.scale}
    truth |= {"restoration": part.restoration} if part.restoration < 1 else {}
    truth |= {"restoration (cleaning)": part.light} if part.light else {}
    errors, covered = {name: [] for name in truth}, dict.fromkeys(truth, 0)
    for seed in range(logs):
        log = depot_log(np.random.default_rng(seed), [part], case.machines, case.ages)
        try:
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                (found,) = fit(log, law="weibull", **case.flags).values
        except InputError:
            continue
        for name, true in truth.items():
            low, high = found["intervals"].get(name, (1, 1))
            errors[name].append(found["parameters"].get(name, 1) / true - 1)
            covered[name] += (low or 0) <= true <= (np.inf if high is None else high)
    return {name: (float(np.median(errors[name])), covered[name] / logs) for name in truth}


def main(logs: int, only: int | None) -> None:
    print(
        f"{logs} logs of each kind. A coverage of 95 % is seen within ±{196 * np.sqrt(0.95 * 0.05 / logs):.1f} points."
    )
    for name, case in CASES.items() if only is None else [list(CASES.items())[only]]:
        figures = (f"{key} {error:+.1%}, {share:.1%}" for key, (error, share) in recovery(case, logs).items())
        print(f"{name:<34}{'; '.join(figures)}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200, int(sys.argv[2]) if sys.argv[2:] else None)
