"""The independent check: `paper` for many schedules at once, and `general` for all the rules."""
