"""Runs cases on a Dask cluster. Projects travel with the tasks, so workers need no shared disk."""
