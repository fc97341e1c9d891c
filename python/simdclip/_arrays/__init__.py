"""The calls on NumPy arrays of coordinates, each a thin layer over one call of the C library."""
