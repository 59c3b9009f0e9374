"""Failure laws estimated from records, by maximum likelihood.

`load` resolves `law = fit` in two calls. Both raise `InputError`, and both import SciPy, so import them on demand:

    records = overhaul.fitting.records.read_records(table, options)   # the problem's `records` table, as read
    found = overhaul.fitting.elements.fit_elements(records, wanted, known)

`wanted` maps the name of each element that says `law = fit` to the cells that it states itself: law parameters, which
are held fixed, and `restoration` and `on_failure`. `known` names all the problem's elements. `found` maps each wanted
name to its `fields` (`law`, its parameters and perhaps `restoration`, to lay over the element's row) and a `summary`.
"""
