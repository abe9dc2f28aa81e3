"""Parses what people type in a cell: `dates`, `durations`, `links`, `skills` and other `values`."""
