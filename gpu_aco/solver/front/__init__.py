"""`solving` finds the trade-off between duration and cost, and returns it as a `front`."""
