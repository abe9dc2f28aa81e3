"""Why a schedule is as it is: the `causes` of its starts, each task's `slack`, each person's
`load`, and the `bottleneck` that limits its end. All work on its `timetable`.
"""
