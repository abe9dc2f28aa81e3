"""Jobs as the structs that the native and CUDA kernels share."""
