"""Arrow arrays over the memory of NumPy arrays.

`pyarrow.array` imports pandas if that is installed, which takes longer than clipping a large file.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from .._base.arrays import Array, as_contiguous


def bitmap(flags: Array) -> Any:
    return pa.py_buffer(np.packbits(flags, bitorder="little"))


def from_numpy(numbers: Array) -> Any:
    buffers = [None, pa.py_buffer(as_contiguous(numbers))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), buffers)
