"""Builds a `project` from its rows, after `respelling` them and finding their `features`."""
