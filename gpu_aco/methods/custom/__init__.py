"""For methods of one's own: an `evaluator`, and a colony for `stepping`, also `steered`."""
