"""The methods: the `paper/`'s, its `rivals/`, our `search/`, and tools for `custom/` ones.

The `runner` takes a `case`, finds its method in the `catalogue`, and runs it with its
`settings`.
"""
