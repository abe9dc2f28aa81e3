"""Self-contained HTML pages of a `plan` (with its `plan_charts`), a `front`, a `study` and a
`colony`. All use one `page`, and those of many `schedules` draw them with Plotly.
"""
