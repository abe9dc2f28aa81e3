"""What a user states: `rows` (tasks and resources), `calendar`, `outline`, `progress` and `hours`.

`limits`, `spelling` and `errors` guard them, and `arrays` names the types of arrays.
`notebook` has what results of every layer show there.
"""
