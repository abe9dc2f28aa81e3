"""`solving` finds one schedule, with a `previous_plan` to start from or `unmet_limits` to report."""
