"""Where the work is done: CUDA, native code or NumPy, behind one protocol."""
