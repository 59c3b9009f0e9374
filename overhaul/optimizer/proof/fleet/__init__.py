"""What can be proven about all plans of a fleet: how low an objective can go, and that none is feasible."""
