"""Example problems, shipped with the package."""
