"""Statistical tests, and the tables that compare methods."""
