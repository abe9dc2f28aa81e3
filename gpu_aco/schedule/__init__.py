"""A verified `schedule`, its `dated` rows, `bars` and `critical_chain`, and the `verdict` on one
from a file.
"""
