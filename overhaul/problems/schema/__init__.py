"""A problem as users state it: the same tables in every file format."""

from overhaul.problems.schema.problem import (
    FORMAT,
    MAX_ELEMENTS,
    Dependency,
    Element,
    Fitted,
    Level,
    Operation,
    Ownership,
    Problem,
    Resource,
    Settings,
    format_fault,
)

__all__ = [
    "FORMAT",
    "MAX_ELEMENTS",
    "Dependency",
    "Element",
    "Fitted",
    "Level",
    "Operation",
    "Ownership",
    "Problem",
    "Resource",
    "Settings",
    "format_fault",
]
