"""The search for a fleet: each unit is re-planned by the search for one machine, under prices on the depot."""
