"""Tools for methods of your own: an `evaluator`, and a colony for `stepping`."""
