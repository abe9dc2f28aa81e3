"""The GPU backend: the C++ core under NVRTC, through CuPy."""
