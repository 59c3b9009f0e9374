"""Failure laws estimated from a log's records, by maximum likelihood.

`groups` sorts the records into a `sample` for each element and mode, cutting `histories` into spans at their
`renewals`. `estimate` maximises one law's `likelihood`, and `ranking` compares the laws. `elements` resolves a
problem's `law = fit`.
"""
