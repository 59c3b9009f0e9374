"""Failure laws estimated from records, by maximum likelihood.

A table becomes `records`, which `groups` sorts into a `sample` for each element and mode. `estimate` maximises one
law's `likelihood`, and `ranking` compares the laws. `load` resolves `law = fit` in two calls, imported on demand:

    records = overhaul.fitting.records.read_records(sheet_or_rows, options)
    found = overhaul.fitting.elements.fit_elements(records, wanted, known, unit=..., usage_per_year=...)
"""
