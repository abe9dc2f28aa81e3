"""The formats of the field's benchmark sets: iMOPSE, MSPSP-InstLib, MSLIB and PSPLIB."""
