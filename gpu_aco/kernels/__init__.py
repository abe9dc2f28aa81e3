"""C++ shared by the CPU and the GPU, and the means to hand it data."""
