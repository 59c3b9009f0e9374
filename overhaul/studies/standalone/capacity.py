"""The expected output of bays that may fail, and are not mended during the period."""

import warnings
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from plotly.graph_objects import Figure
from pydantic import Field, model_validator

from overhaul.arrays import Floats
from overhaul.errors import InputWarning
from overhaul.input_model import Amount
from overhaul.laws.base import Law
from overhaul.laws.residual import Residual
from overhaul.laws.spec import LawName
from overhaul.problems.schema.names import Text
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.amounts import Life
from overhaul.studies.standalone.inputs import StudyInput, Usages, Whole, up_to
from overhaul.studies.standalone.integrals import Integral, breakpoints
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent, headed
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

_MOST_BAYS, _MOST_EDGES = 200, 1000
_HAZARDS = np.geomspace(1e-12, 50, 300)  # Closer than one law needs: many bays together fail more abruptly.


class Bay(Life):
    name: Text = ""
    law: LawName
    age: Amount = 0
    count: Annotated[Whole, Field(ge=1)] = 1

    def remaining_life(self) -> Law:
        return Residual(self.to_law(), self.age) if self.age else self.to_law()


class CapacityInput(StudyInput):
    throughput: Annotated[tuple[Amount, ...], up_to(_MOST_BAYS + 1)]
    at: Usages
    bays: Annotated[tuple[Bay, ...], up_to(_MOST_BAYS)]

    @property
    def bay_count(self) -> int:
        return sum(bay.count for bay in self.bays)

    @model_validator(mode="after")
    def _throughput_for_each_number(self) -> Self:
        if self.bay_count > _MOST_BAYS:
            raise ValueError(f"there are {self.bay_count:,} bays, and the limit is {_MOST_BAYS}.")
        if len(self.throughput) - self.bay_count not in (0, 1):
            raise ValueError(
                f"throughput needs a figure for each number of working bays, from 1 (or 0) to {self.bay_count}, "
                f"but has {len(self.throughput)}."
            )
        return self


@study(keywords.Capacity, CapacityInput)
def capacity(given: CapacityInput) -> Answer:
    """How much will the depot's bays put out, when they may fail?

    Args:
        bays: Rows of `law` and its parameters, and optionally `name`, `age` and `count`.
        throughput: Output per unit of time with 1, 2 ... n bays working. One more figure in front is that with none.
        at: The lengths of period to answer for.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    throughput = np.array([0.0, *given.throughput][-given.bay_count - 1 :])
    if any(more < fewer for fewer, more in pairwise(throughput)):
        message = "throughput falls as more bays work. It is read in rising order of the number working."
        warnings.warn(message, InputWarning, stacklevel=1)
    lives = [(bay.remaining_life(), bay.count) for bay in given.bays]
    edges = np.unique(np.concatenate([breakpoints(law, _HAZARDS) for law, _ in lives]))
    edges = edges[edges < max(given.at)]
    edges = np.append(edges[:: 1 + len(edges) // _MOST_EDGES], max(given.at))
    output = Integral(lambda at: _working(lives, at) @ throughput, edges)
    at = np.array(given.at)
    expected, full, states = output.up_to(at), at * throughput[-1], _working(lives, at)
    values = {
        "at": at.tolist(),
        "output": expected.tolist(),
        "full_output": full.tolist(),
        "bays_working": (states @ np.arange(len(throughput))).tolist(),
    }
    columns = [headed("Time", given.unit), "Expected output", "Output with no failure", "Bays still working"]
    last = at.argmax()
    share = (
        f": {as_percent(expected[last] / full[last])} of the {readable(full[last])} with no failure"
        if full[last]
        else ""
    )
    return Answer(
        "capacity",
        "Capacity of the bays",
        [f"In {given.usage(at[last])}, the expected output is {readable(expected[last])}{share}."],
        values,
        [Table("Output", columns, list(zip(*values.values(), strict=True)))],
        lambda: [_plot(given, output, throughput[-1])],
    )


def _working(lives: list[tuple[Law, int]], at: Floats) -> Floats:
    """[time, number]: the chance that just so many bays still work."""
    chances = np.zeros((1 + sum(count for _, count in lives), *at.shape))
    chances[0], added = 1, 0
    for law, count in lives:
        survival = law.survival(at)
        for _ in range(count):
            added += 1
            gained = chances[:added] * survival
            chances[:added] -= gained
            chances[1 : added + 1] += gained
    return np.moveaxis(chances, 0, -1)


def _plot(given: CapacityInput, output: Integral, full_throughput: float) -> Figure:
    at = np.linspace(0, max(given.at), 100)
    traces = charts.curve("Expected", at, output.up_to(at)), charts.curve("With no failure", at, at * full_throughput)
    return charts.chart("Output since the start", headed("Time", given.unit), "Output", *traces)
