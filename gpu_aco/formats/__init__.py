"""Reads and writes files.

`files` picks a format from the `catalogue`: `benchmarks/`, `spreadsheets/` (with `sheets/` and
`cells/`), `project_xml/`, `json_file` (with `json_objects`) or `ics_file`. They share `text`,
`words`, `draft`, `notes`, `review`, `reassign`, `shares` and `output`.
"""
