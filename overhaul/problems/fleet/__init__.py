"""A fleet that shares a depot. Each unit is a single machine; only the depot's limits and the budgets tie them."""

from overhaul.problems.fleet.depot import Depot
from overhaul.problems.fleet.evaluation import evaluate_fleet, fleet_breaches
from overhaul.problems.fleet.fleet import Fleet, FleetBudget, fleet_of
from overhaul.problems.fleet.limits import FleetBreach
from overhaul.problems.fleet.load import Load, Stay, load_of
from overhaul.problems.fleet.schedule import (
    FleetSchedule,
    FleetVisits,
    current_fleet_schedule,
    grid_fleet_schedule,
    make_fleet_schedule,
)
from overhaul.problems.fleet.units import UnitModel
