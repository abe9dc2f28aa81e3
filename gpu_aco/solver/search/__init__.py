"""A `workspace` for the `paper`'s problem or the `general` one, and the searches that it runs."""
