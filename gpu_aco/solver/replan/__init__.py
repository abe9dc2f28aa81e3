"""`solving` plans again, and keeps the `started_work` as it is."""
