"""The arrays that methods work on.

`base` is the interface of `paper` and `general`, which `expansion` builds with `staffing`,
`matching` and `availability`. `objective`, `left_shift` and `identical_people` work on them.
"""
