"""Random `projects` like the paper's, to which `rules` adds teams, calendars and dates."""
