"""A verified `schedule`, its `bars` and `critical_chain`, and the `verdict` on one from a file."""
