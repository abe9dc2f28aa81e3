"""Runs many methods on many `instances`.

`execution` does so here or on a `cluster/`, and saves to `storage/`. `results`, `series`,
`labels` and `export` read that, and `statistics/` compares the methods.
"""
