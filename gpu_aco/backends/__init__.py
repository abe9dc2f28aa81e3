"""Runs jobs on `cuda/`, `native/` or `numpy/`, behind one `protocol`.

`choice` picks one, `shared` joins CPU and GPU through `run_queue` and `workers`, and `packing/`
fills the kernels' structs.
"""
