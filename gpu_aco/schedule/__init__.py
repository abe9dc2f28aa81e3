"""A verified `schedule`, its `dated` rows, its `bars` and their `phrases`, its `explanation/`, and
the `verdict` on one from a file.
"""
