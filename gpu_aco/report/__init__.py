"""Shows results to people, in the `terminal/` or as `tables/`, `plots/` and `pages/`."""
