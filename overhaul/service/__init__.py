"""The HTTP service: routes, run store, workers and page."""
