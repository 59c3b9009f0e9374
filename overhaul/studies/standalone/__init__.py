"""The studies that need no problem. Each is an input model, a computation and a plot, joined by `study.study`."""
