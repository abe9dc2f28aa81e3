"""Reads a `project` from sheets of `tasks` and `people` by their `headings`, and writes them."""
