"""Limits on when visits fall, and on what they do."""

from collections.abc import Iterator

import numpy as np

from overhaul.problems.model.grid import SLACK
from overhaul.problems.model.limits.base import Breach, Constraints, Limit
from overhaul.problems.model.trajectory import Trajectory


class VisitTime(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        return self.excess("max_visit_time", trajectory.visit_cost[:, 1].max(initial=0), "time")

    def constrain(self, constraints: Constraints) -> None:
        constraints.max_visit_time = self.most("max_visit_time")
        constraints.allowed[self.model.costs.lone_visit_cost()[:, 1] > constraints.max_visit_time * SLACK] = False


class Spacing(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        if not self.settings.min_interval:
            return
        shortest = float(np.diff(trajectory.visits_at, prepend=0).min(initial=np.inf))
        if shortest * SLACK < self.settings.min_interval:
            yield Breach("min_interval", shortest, self.settings.min_interval, "interval")

    def constrain(self, constraints: Constraints) -> None:
        constraints.gap = self.grid.gap
        constraints.allowed[:, : self.grid.gap] = False


class ClosedSpans(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        if self.model.problem.closed:
            inside = (self.model.calendar.closed(trajectory.visits_at).T & trajectory.scopes).any(axis=1)
            yield from (Breach("closed", 1, 0, "visits", at) for at in trajectory.visits_at[inside].tolist())

    def constrain(self, constraints: Constraints) -> None:
        constraints.allowed &= ~self.model.calendar.closed(self.grid.points[:-1])


class Bookings(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        repairs = self.model.repairs
        for booking in self.model.calendar.bookings:
            done = trajectory.depths[self.model.calendar.honours(booking, trajectory.visits_at)].max(axis=0, initial=0)
            if (
                booking.row is not None
                and (done[repairs.element[booking.repairs]] < repairs.depth[booking.repairs]).any()
            ):
                yield Breach("booked", 0, 1, "visits", booking.at)

    def constrain(self, constraints: Constraints) -> None:
        for booking in self.model.calendar.bookings:
            constraints.required[booking.repairs, booking.point] = True


class RepairIntervals(Limit):
    def breaches(self, trajectory: Trajectory) -> Iterator[Breach]:
        repairs = self.model.repairs
        for rule in self.model.rules:
            deep_enough = trajectory.depths[:, repairs.element[rule.repair]] >= repairs.depth[rule.repair]
            usages = np.concatenate([[0], trajectory.visits_at[deep_enough], [rule.end]])
            if (late := usages[1:] > rule.due(usages[:-1])).any():
                intervals = np.diff(usages[1:], prepend=rule.stated_due - rule.interval)
                yield Breach(f"max_interval of {rule.name}", float(intervals[late].max()), rule.interval, "interval")

    def constrain(self, constraints: Constraints) -> None:
        for rule in self.model.rules:
            ends = np.append(self.grid.points[:-1], rule.end)
            constraints.due[rule.repair] = np.searchsorted(ends, rule.due(self.grid.points[:-1]), side="right") - 1
