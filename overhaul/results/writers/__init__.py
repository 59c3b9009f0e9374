"""The files and figures made from a front or a plan."""
