"""The compiled CPU backend: the C++ core through ctypes."""
