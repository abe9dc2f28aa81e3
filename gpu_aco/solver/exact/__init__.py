"""The `prover` makes an `attempt` with CP-SAT, on the whole `model` or on a `timetable`."""
