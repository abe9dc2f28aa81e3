"""Runs jobs on `cuda/`, `native/` or `numpy/`, behind one `protocol`.

`choice` picks one. `shared` joins CPU and GPU for a study, through `run_queue` and `workers`, and
`joint_search` for the solver. `packing/` fills the kernels' structs.
"""
