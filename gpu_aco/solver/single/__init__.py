"""`solving` finds one schedule, perhaps from a `previous_plan`, or reports `unmet_limits`."""
