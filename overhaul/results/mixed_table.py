"""A table whose rows are different quantities."""

from overhaul.tables.table import Table


class MixedTable(Table):
    """Each number is rounded by itself. With its column's decimals, a bound of 595.7 under 36,918 would read 596."""
