"""The exact solver: OR-Tools CP-SAT, which is imported only when it is needed."""
