"""A fleet's plan as tables: the work for each unit, the year's schedule, and the load on the depot."""
