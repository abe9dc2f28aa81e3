"""`solving` plans again from an `old_plan`, with the file's `progress` or the `started_work`."""
