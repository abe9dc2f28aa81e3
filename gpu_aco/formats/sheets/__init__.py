"""Reads a `project` or a `schedule` from sheets, and has their `writing` and a plan's `overview`.

`sheet` finds the columns by their `headings`. The `calendar`, the `people` and the `tasks` each
have a reader. That of tasks draws on `hierarchy`, `links`, `lengths`, `times`, `assigned` and
`assistants`. All share a `context`.
"""
