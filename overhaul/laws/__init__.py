"""Failure laws: how an element's failure rate depends on its age."""
