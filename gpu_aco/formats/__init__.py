"""Projects and schedules in files."""
