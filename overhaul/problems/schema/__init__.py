"""A problem as users state it: the same tables in every file format."""

from overhaul.problems.schema.fleet_rows import Unit
from overhaul.problems.schema.problem import Problem
from overhaul.problems.schema.rows import Element, Level, Operation, Repair
from overhaul.problems.schema.settings import Settings
