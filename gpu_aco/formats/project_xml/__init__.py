"""Microsoft Project XML, and `mpxj` for the files of other tools.

`reading` takes `people`, `calendars` and `times` from the `nodes`, with one `context`, and names
what is `left_over`. `writing` builds on `elements`. Both use Project's `codes`.
"""
