"""What a user states: `rows` (tasks and resources), `calendar`, `outline` and `hours`.

`limits`, `spelling` and `errors` guard them, `project_rows` is their interface, and `arrays`
names array types.
"""
