"""The chance that depot stores fill an order, given when each is open."""

import re
from datetime import time, timedelta
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from plotly.graph_objects import Figure
from pydantic import BeforeValidator, Field, model_validator

from overhaul.arrays import Bools, Floats
from overhaul.input_model import Amount, InputModel, Share
from overhaul.problems.schema.names import Text
from overhaul.results.labels import listed
from overhaul.studies.answer import Answer
from overhaul.studies.standalone import charts, keywords
from overhaul.studies.standalone.inputs import RAW, StudyInput, up_to
from overhaul.studies.standalone.study import study
from overhaul.studies.standalone.wording import as_percent
from overhaul.tables.table import Table

_DAY = 24


def _clock_as_hours(value: Any) -> Any:
    if isinstance(value, timedelta):
        return value / timedelta(hours=1)
    if isinstance(value, str | time) and (clock := re.fullmatch(r"(\d\d?):([0-5]\d)(?::00)?", str(value).strip())):
        return int(clock[1]) + int(clock[2]) / 60
    return value.replace(",", ".") if isinstance(value, str) else value


Hour = Annotated[Amount, Field(le=_DAY), BeforeValidator(_clock_as_hours), RAW]


class Store(InputModel):
    name: Text = ""
    opens: Hour = 0
    closes: Hour = _DAY
    availability: Share = 1
    fill_chance: Share

    @model_validator(mode="after")
    def _open_some_time(self) -> Self:
        if len(self.model_fields_set & {"opens", "closes"}) == 1:
            raise ValueError("a store needs both opens and closes, or neither if it is open all day.")
        _check_span("its hours", self.opens, self.closes)
        return self


class SupplyInput(StudyInput):
    demand_from: Hour = 0
    demand_to: Hour = _DAY
    stores: Annotated[tuple[Store, ...], up_to(1000)]

    @model_validator(mode="after")
    def _demand_some_time(self) -> Self:
        _check_span("the demand hours", self.demand_from, self.demand_to)
        return self


@study(keywords.Supply, SupplyInput)
def supply(given: SupplyInput) -> Answer:
    """What share of orders do the stores fill?

    Args:
        stores: Rows of `fill_chance`, and optionally `name`, `availability`, `opens` and `closes`.
        demand_from, demand_to: The hours between which orders come, as 6.5 or "06:30"; by default, all day.
        unit, currency, note: Text to show in the answer. Nothing is converted.
    """
    stores = given.stores
    hours = [given.demand_from, given.demand_to, *(hour for store in stores for hour in (store.opens, store.closes))]
    edges = np.union1d(hours, [0.0, _DAY])
    middles = (edges[:-1] + edges[1:]) / 2
    is_open = np.array([_within(middles, store.opens, store.closes) for store in stores])  # [store, span]
    fills = np.array([[store.availability * store.fill_chance] for store in stores])
    chances = 1 - np.prod(1 - is_open * fills, axis=0)
    demanded = _within(middles, given.demand_from, given.demand_to)
    efficiency = float(np.average(chances, weights=np.diff(edges) * demanded))
    every_span = zip(pairwise(edges.tolist()), is_open.sum(axis=0).tolist(), chances.tolist(), demanded, strict=True)
    spans = [
        {"from": start, "to": end, "stores_open": count, "chance": chance}
        for (start, end), count, chance, wanted in every_span
        if wanted
    ]
    spans.sort(key=lambda span: (span["from"] - given.demand_from) % _DAY)
    rows = [[_clock(span["from"], span["to"]), span["stores_open"], span["chance"]] for span in spans]
    rows.append(["All of them", None, efficiency])
    return Answer(
        "supply",
        "Supply from the stores",
        _sentences(given, efficiency, spans),
        {"efficiency": efficiency, "spans": spans},
        [Table("Through the demand hours", ["Hours", "Stores open", "Chance that an order is filled"], rows)],
        lambda: [_plot(edges, np.where(demanded, chances, np.nan), efficiency)],
    )


def _check_span(what: str, start: float, end: float) -> None:
    if start == end or start - end == _DAY:
        raise ValueError(f"{what}, {_clock(start, end)}, start and end together. For all day, write 0 and 24.")


def _within(hours: Floats, start: float, end: float) -> Bools:
    return (hours > start) & (hours < end) if start < end else (hours > start) | (hours < end)


def _clock(start: float, end: float) -> str:
    return "–".join("{:02}:{:02}".format(*divmod(round(hour * 60), 60)) for hour in (start, end))


def _sentences(given: SupplyInput, efficiency: float, spans: list[dict[str, Any]]) -> list[str]:
    sentences = [
        f"The stores fill {as_percent(efficiency)} of the orders during {_clock(given.demand_from, given.demand_to)}."
    ]
    if gaps := [_clock(span["from"], span["to"]) for span in spans if not span["stores_open"]]:
        sentences.append(f"No store is open during {listed(gaps)}, and orders that come then are lost.")
    hours = [("demand", given.demand_from, given.demand_to)]
    hours += [(each.name or f"store {number}", each.opens, each.closes) for number, each in enumerate(given.stores, 1)]
    if overnight := [f"{name} ({_clock(start, end)})" for name, start, end in hours if start > end > 0]:
        sentences.append(f"These hours pass midnight, and are taken to end the next day: {listed(overnight)}.")
    return sentences


def _plot(edges: Floats, chances: Floats, efficiency: float) -> Figure:
    steps = charts.curve("In the demand hours", np.repeat(edges, 2)[1:-1], np.repeat(chances, 2))
    mean = charts.level("Mean", 0, _DAY, efficiency)
    figure = charts.chart("The chance that an order is filled", "Hour of the day", "Chance", steps, mean)
    return figure.update_xaxes(dtick=2)
