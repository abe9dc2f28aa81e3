"""The arrays that methods work on.

`base` is the interface of `paper` and `general`, which `expansion` builds with `staffing`,
`matching`, `speeds`, `availability`, `timing` and `started_first`. `objective`, `left_shift`,
`workload` and `identical_people` work on them.
"""
