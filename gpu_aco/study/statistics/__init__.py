"""Statistical tests, and the tables that compare methods.

`comparison` makes each `table`, and `results` the main one, from a `mode_comparison` of a study's
runs and any `outside_runs`. The tests are in `inference`, `brunner_munzel` and `exact`.
"""
