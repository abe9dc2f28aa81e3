"""`solve` and `front`: the best schedules of one project, and how good they are."""
