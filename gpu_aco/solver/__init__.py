"""Finds a `single/` schedule, a `front/` or a `replan/`, with `search/` and the `exact/` solver.

They share the `options`, `goal`, `clock`, `archive` and `solution`.
"""
