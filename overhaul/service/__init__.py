"""The HTTP service: routes, the run store, the worker processes and the page.

The server's own process only routes requests and keeps the store. Whatever reads users' input or computes is a
function in `tasks`, called in a `Worker`, where it can be measured and killed.
"""
