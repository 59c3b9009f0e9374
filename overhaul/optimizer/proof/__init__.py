"""What can be proven about all schedules on the grid: how low an objective can go, and that none is feasible."""
