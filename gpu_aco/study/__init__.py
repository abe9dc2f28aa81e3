"""Many runs: the plan, its execution, the store and the statistics."""
