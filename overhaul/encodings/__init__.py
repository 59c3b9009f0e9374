"""A schedule as a genome, with its sampling, crossover, mutation and repair."""
