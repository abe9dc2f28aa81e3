"""Bounds for the `paper`'s problem and the `general` one, by `flow`, `packing` and `paths`."""
