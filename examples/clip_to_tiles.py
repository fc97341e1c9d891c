"""Cuts a line into the cells of a grid, with NumPy alone.

It prints:
  cell 1: [[15.0, 5.0], [10.0, 5.0]]
  cell 0: [[10.0, 5.0], [5.0, 5.0], [5.0, 10.0]]
  cell 2: [[5.0, 10.0], [5.0, 15.0]]
"""

import numpy as np

import simdclip

# Line i is vertices[offsets[i]:offsets[i + 1]], in the input and in the result.
vertices = np.array([(15, 5), (5, 5), (5, 15)], dtype=float)
offsets = [0, 3]

grid = simdclip.Grid(0, 0, width=10, height=10, cols=2, rows=2)
pieces = simdclip.clip_polylines(vertices, offsets, grid, cell=True)

for cell, start, end in zip(pieces.cell, pieces.offsets[:-1], pieces.offsets[1:], strict=True):
    print(f"cell {cell}: {pieces.coordinates[start:end].tolist()}")
