"""The problem: projects, schedules, the objective, feasibility and bounds."""
