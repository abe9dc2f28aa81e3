"""A CUDA emulator for the tests. It proves the kernels, and says nothing of their speed."""
