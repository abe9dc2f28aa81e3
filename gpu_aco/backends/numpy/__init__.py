"""The backend that needs no compiler, and the readable reference for the others."""
