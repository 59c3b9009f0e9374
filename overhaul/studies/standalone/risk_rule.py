"""The risk study's rule, that a repair is due when risk reaches a threshold: its input and its intervals."""

import math
from functools import cached_property
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator
from scipy.interpolate import PchipInterpolator
from scipy.optimize.elementwise import find_root

from overhaul.arrays import Floats
from overhaul.input_model import Amount, InputModel, Positive, Share
from overhaul.problems.model.ageing import age_after_repair
from overhaul.problems.schema.names import Text
from overhaul.studies.standalone.amounts import RandomAmount
from overhaul.studies.standalone.inputs import StudyInput, Whole, up_to
from overhaul.studies.standalone.risk_causes import AnyCause, Cause

MOST_REPAIRS = 200
_MOST_POINTS = 1000  # Each is a cut in an integral that is taken at thousands of ages.
_SLIGHT_CHANCE = 1e-9
_LEAST_SHARE = 0.1  # Of the first interval: the default `min_interval` where repairs do not restore fully.


class Penalty(InputModel):
    name: Text = ""
    count: Amount
    price: Amount


class RiskInput(StudyInput):
    unplanned_cost: Amount = 0
    safety_cost: Amount = 0
    recorded_failures: Positive = 1
    planned_cost: Positive | None = None
    threshold: Positive | None = None
    inflation: Amount = 0
    usage_per_year: Positive | None = None
    restoration: Share = 1
    min_interval: Positive | None = None
    wait: RandomAmount | None = None
    fixed_interval: Positive | None = None
    replacement_cost: Amount | None = None
    horizon: Positive | None = None
    runs: Annotated[Whole, Field(ge=2, le=100_000)] = 2000
    seed: Annotated[Whole, Field(ge=0)] = 1
    life: Positive | None = None
    remaining: Share = 0
    max_risk: Positive | None = None
    steps: Annotated[Whole, Field(ge=2, le=1000)] = 240
    causes: Annotated[tuple[Cause, ...], up_to(50)]
    penalties: Annotated[tuple[Penalty, ...], up_to(optional=True)] = ()

    @property
    def consequence(self) -> float:
        penalties = sum(penalty.count * penalty.price for penalty in self.penalties)
        return self.safety_cost + self.unplanned_cost + penalties / self.recorded_failures

    @property
    def price_growth(self) -> float:
        """Inflation, as a continuous rate for each unit of usage."""
        return math.log1p(self.inflation) / (self.usage_per_year or 1)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        compared = self.fixed_interval is not None
        amounts = (each for cause in self.causes for each in (cause.load, cause.strength, cause.crack, cause.growth))
        points = sum(len(amount.ages or ()) for amount in amounts if amount)
        lacks = {
            f"the causes' tables of rates may have {_MOST_POINTS:,} points in all.": points > _MOST_POINTS,
            "give planned_cost or a threshold.": not (self.planned_cost or self.threshold),
            "a failure costs nothing: give unplanned_cost, safety_cost or penalties.": not self.consequence,
            "inflation needs usage_per_year.": self.inflation and not self.usage_per_year,
            "optimising a schedule within life needs planned_cost.": self.life and not self.planned_cost,
            "comparing with fixed_interval needs planned_cost.": compared and not self.planned_cost,
            "comparing with fixed_interval needs replacement_cost, since restoration is below 1.": (
                compared and self.restoration < 1 and self.replacement_cost is None
            ),
        }
        if any(lacks.values()):
            raise ValueError(" Also, ".join(message for message, lacking in lacks.items() if lacking))
        return self


class Rule:
    """Inflation counts from the last repair, when the threshold was priced afresh."""

    def __init__(self, given: RiskInput) -> None:
        self.given, self.life = given, AnyCause(given.causes)
        self.threshold = given.threshold or given.planned_cost or 0.0
        self._due_chance = self.threshold / given.consequence
        # The age at which risk reaches the threshold with no help from inflation.
        self.due_age = float(self.life.age_at(-math.log1p(-self._due_chance))) if self._due_chance < 1 else math.inf

    def risk(self, start_age: ArrayLike, since: ArrayLike) -> Floats:
        inflated = np.exp(np.minimum(self.given.price_growth * np.asarray(since), 600))  # Short of overflow, for plots.
        return self.life.failed(np.add(start_age, since)) * inflated * self.given.consequence

    def age_after_repair(self, at: ArrayLike) -> Floats:
        return age_after_repair(at, self.given.restoration)

    @cached_property
    def first_interval(self) -> float:
        """Infinite if risk never reaches the threshold."""
        return float(self._solve_interval(np.zeros(1))[0])

    @cached_property
    def min_interval(self) -> float:
        return self.given.min_interval or (_LEAST_SHARE * self.first_interval if self.given.restoration < 1 else 0.0)

    @cached_property
    def oldest(self) -> float:
        """The effective age past which the interval is under `min_interval`; below 0 if even the first is."""
        if self.first_interval <= self.min_interval:
            return -1.0
        return float(self.life.age_at(-np.log1p(-self._due_at(self.min_interval)))) - self.min_interval

    def interval(self, start_age: ArrayLike) -> Floats:
        """The usage from a repair that leaves this effective age, at most `oldest`, until the next is due."""
        if self.given.restoration == 1 or self.oldest <= 0:
            return np.full(np.shape(start_age), self.first_interval)
        return self._intervals(np.divide(start_age, self.first_interval))

    def schedule(self, wait: float) -> list[dict[str, float]]:
        """Each repair, done `wait` after it is due, until replacement. With full restoration the first one repeats."""
        repairs, at = list[dict[str, float]](), 0.0
        while (age := float(self.age_after_repair(at))) <= self.oldest and len(repairs) < MOST_REPAIRS:
            interval = float(self.interval(age))
            at += interval + wait
            repairs.append({"start_age": age, "interval": interval, "at": at})
            if self.given.restoration == 1:
                break
        return repairs

    @cached_property
    def _intervals(self) -> PchipInterpolator:
        """Only inflation bends this curve, so a few points hold it, and a simulation need solve for none."""
        ratios = np.expm1(np.linspace(0, math.log1p(self.oldest / self.first_interval), 129))
        return PchipInterpolator(ratios, self._solve_interval(ratios * self.first_interval))

    @cached_property
    def _surely_due(self) -> float:
        """An age by which risk has reached the threshold, if need be by inflation alone."""
        if not self.given.price_growth:
            return self.due_age
        by_inflation = math.log(self._due_chance / _SLIGHT_CHANCE) / self.given.price_growth
        return min(self.due_age, max(by_inflation, float(self.life.age_at(2 * _SLIGHT_CHANCE))))

    def _due_at(self, since: ArrayLike) -> Floats:
        return self._due_chance * np.exp(-self.given.price_growth * np.asarray(since))

    def _solve_interval(self, start_ages: Floats) -> Floats:
        def excess(since: Floats, start_age: Floats) -> Floats:
            return self.life.failed(start_age + since) - self._due_at(since)

        longest = np.minimum(self.due_age - start_ages, self._surely_due)
        if not self.given.price_growth or math.isinf(self._surely_due):
            return longest
        bracket = 0.0, longest + 1e-9 * self._surely_due
        found = find_root(excess, bracket, args=(start_ages,), tolerances={"xrtol": 1e-12})
        return np.where(found.success, found.x, longest)
