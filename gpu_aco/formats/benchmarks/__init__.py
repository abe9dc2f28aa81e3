"""The formats of the field's benchmark sets: iMOPSE, MSPSP, MSLIB, PSPLIB and job shops."""
