"""A time reserve: a failure counts only if its repair outlasts it."""

from typing import Annotated, Any

import numpy as np
from plotly.graph_objects import Figure
from pydantic import Field
from scipy.optimize import brentq

from overhaul.errors import Fault, InputError
from overhaul.input_model import Positive, Share
from overhaul.laws.base import Law
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.amounts import AmountShape, RandomAmount, Uniform, stretched
from overhaul.studies.standalone.inputs import StudyInput, up_to
from overhaul.studies.standalone.integrals import Expectation, breakpoints, survival_integral
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent, headed, records_table
from overhaul.tables.numbers import readable
from overhaul.tables.table import Table

_NEVER = 1e-12  # A chance of outlasting the reserve that is below what the integrals resolve.
_USUAL_SHAPES = ("fixed", "rayleigh", {"law": "gamma", "shape": 2}, "exponential", {"law": "lognormal", "sigma": 1})
_ONE = Uniform(1.0, 1.0)


class ReserveInput(StudyInput):
    time_between_failures: Positive
    repair: RandomAmount
    reserve: RandomAmount | None = None
    wanted_availability: Annotated[Share, Field(lt=1)] | None = None
    compare: Annotated[tuple[AmountShape, ...], up_to(20, optional=True)] | None = None


class _Cycle:
    """Work until a failure, then a repair."""

    def __init__(self, working: float, repair: Law) -> None:
        self.repair, self.mean_repair = repair, repair.mean_life()
        self.length = working + self.mean_repair
        self._overrun, self._breaks = survival_integral(repair).beyond, breakpoints(repair)

    def lost(self, reserve: Law) -> float:
        """The mean time by which a repair outlasts the reserve."""
        return Expectation(reserve).of(self._overrun, self._breaks)

    def availability(self, reserve: Law) -> float:
        return 1 - self.lost(reserve) / self.length

    def assess(self, reserve: Law) -> dict[str, Any]:
        counted, lost = Expectation(reserve).of(self.repair.survival, self._breaks), self.lost(reserve)
        return {
            "counted_share": counted,
            "time_between_counted_failures": (self.length - lost) / counted if counted > _NEVER else None,
            "counted_downtime": lost / counted if counted > _NEVER else None,
            "availability": 1 - lost / self.length,
        }

    def needed(self, availability: float, shape: Law) -> float:
        """The mean of the least reserve of this shape that gives the availability."""
        allowed, unit = (1 - availability) * self.length, self.mean_repair / shape.mean_life()
        if allowed >= self.mean_repair * (1 - 1e-12):
            return 0.0

        def excess(log_factor: float) -> float:
            return self.lost(stretched(shape, unit * np.exp(log_factor))) / allowed - 1

        if not excess(-40) > 0 > excess(60):
            raise InputError(Fault("no reserve of this law gives so much.", field="wanted_availability"))
        return float(self.mean_repair * np.exp(brentq(excess, -40, 60, disp=False)))


@study(keywords.Reserve, ReserveInput)
def reserve(given: ReserveInput) -> Answer:
    """What is a time reserve worth, and how long should it be?

    Args:
        time_between_failures: The mean working time.
        repair: The repair time: a number, or a mapping of `law` and its parameters.
        reserve: How long a repair may take before the failure counts: a number or a law.
        wanted_availability: Find the reserve that gives this availability.
        compare: Other laws of repair time to compare, each scaled to the same mean.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    cycle = _Cycle(given.time_between_failures, given.repair.to_law())
    usual = [shape for shape in map(AmountShape.model_validate, _USUAL_SHAPES) if str(shape) != str(given.repair)]
    shapes = usual if given.compare is None else given.compare
    if not all(each.to_law().mean_life() for each in (given.repair, *shapes)):
        raise InputError(Fault("a repair that takes no time needs no reserve.", field="repair"))
    others = [(str(shape), _same_mean(given, shape.to_law(), cycle.mean_repair)) for shape in shapes]
    kept = given.reserve.to_law() if given.reserve else Uniform(0.0, 0.0)
    own, *compared = [_assess(given, label, each, kept) for label, each in [(str(given.repair), cycle), *others]]
    values = own | {
        "availability_without_reserve": given.time_between_failures / cycle.length,
        "needed_mean_reserve": None,
        "comparison": compared,
    }
    if given.wanted_availability is not None and given.reserve and given.reserve.value is None and kept.mean_life():
        values["needed_mean_reserve"] = cycle.needed(given.wanted_availability, kept)
    table = _table(given, [own | {"repair": f"as given: {own['repair']}"}, *compared])
    cycles = [("as given", cycle), *others]
    return Answer(
        "reserve", "A time reserve", _sentences(given, values), values, [table], lambda: [_plot(given, cycles)]
    )


def _same_mean(given: ReserveInput, shape: Law, mean: float) -> _Cycle:
    return _Cycle(given.time_between_failures, stretched(shape, mean / shape.mean_life()))


def _assess(given: ReserveInput, label: str, cycle: _Cycle, kept: Law) -> dict[str, Any]:
    wanted = given.wanted_availability
    needed = None if wanted is None else cycle.needed(wanted, _ONE)
    return {"repair": label, **cycle.assess(kept), "needed_reserve": needed}


def _sentences(given: ReserveInput, values: dict[str, Any]) -> list[str]:
    now, without = (readable(values[key], digits=5) for key in ("availability", "availability_without_reserve"))
    sentences = []
    if values["counted_downtime"] is None:
        sentences.append("The reserve is longer than practically any repair: no failure counts, and availability is 1.")
    elif given.reserve:
        every, each = given.usage(values["time_between_counted_failures"]), given.usage(values["counted_downtime"])
        counted = as_percent(values["counted_share"])
        sentences.append(f"Availability is {now}: {counted} of failures count, one every {every}, each for {each}.")
    sentences.append(f"With no reserve, availability is {without}.")
    if given.wanted_availability is not None:
        needed, mean = values["needed_reserve"], values["needed_mean_reserve"]
        need = f"a fixed reserve of {given.usage(needed)}" if needed else "no reserve"
        random = f", or one of the given law with a mean of {given.usage(mean)}" if mean else ""
        sentences.append(f"An availability of {readable(given.wanted_availability, digits=12)} needs {need}{random}.")
    return sentences


def _table(given: ReserveInput, results: list[dict[str, Any]]) -> Table:
    columns = {
        "repair": "Repair time",
        "counted_share": "Share of failures counted",
        "time_between_counted_failures": headed("Time between them", given.unit),
        "counted_downtime": headed("Downtime of each", given.unit),
        "availability": "Availability",
    }
    if given.wanted_availability is not None:
        columns["needed_reserve"] = headed("Fixed reserve needed", given.unit)
    return records_table("Repair laws of the same mean", columns, results)


def _plot(given: ReserveInput, cycles: list[tuple[str, _Cycle]]) -> Figure:
    own, wanted = cycles[0][1], given.wanted_availability
    kept = given.reserve.to_law().mean_life() if given.reserve else 0
    reserves = np.linspace(0, max(3 * own.mean_repair, 1.2 * kept, 1.2 * own.needed(wanted or 0, _ONE)), 100)
    traces = [
        charts.curve(label, reserves, [cycle.availability(Uniform(fixed, fixed)) for fixed in reserves])
        for label, cycle in cycles
    ]
    traces[0].update(line_width=4)
    if wanted:
        traces.append(charts.level("Wanted", 0, reserves[-1], wanted))
    title = "Availability by reserve, for repair laws of the same mean"
    return charts.chart(title, headed("Fixed reserve", given.unit), "Availability", *traces, from_zero=False)
