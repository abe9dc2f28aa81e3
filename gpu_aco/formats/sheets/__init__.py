"""Projects and schedules as tables, for both CSV and xlsx."""
