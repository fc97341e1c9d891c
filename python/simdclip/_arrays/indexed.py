"""Segments as pairs of indices into a vertex buffer."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Array, as_coordinates
from .._base.named_columns import vertex_rows
from .._base.options import Edges, Keep, Options
from .._window.shapes import Window
from .segments import Columns, Segments, clip_columns


def clip_indexed(
    vertices: ArrayLike,
    indices: ArrayLike,
    window: Window,
    *,
    algorithm: str = "exact",
    keep: Keep = "inside",
    edges: Edges = "closed",
    infinite: bool = False,
    threads: int = 1,
    isa: str | None = None,
    out: Array | Columns | None = None,
    source: bool | Array = False,
    t0: bool | Array = False,
    t1: bool | Array = False,
    flags: bool | Array = False,
    cell: bool | Array = True,
    visible: bool | Array = False,
) -> Segments:
    """Gives what `clip_segments` gives for `vertices[indices]`, without making that array.

    `vertices` has 2 to 4 columns of float64 or float32, and may be a view into a wider buffer.
    `indices` has the shape (n, 2) or (2 * n,); uint16 and uint32 are read in place.
    """
    rows = _as_vertices(vertices)
    options = Options(keep, edges, threads, isa, algorithm=algorithm, infinite=infinite)
    requests = source, t0, t1, flags, cell, visible
    pairs, shape = _as_indices(indices, len(rows)), (2, rows.shape[1])
    return clip_columns(tuple(rows.T), pairs, shape, window, options, out, requests)


def _as_vertices(vertices: ArrayLike) -> Array:
    rows = vertex_rows(vertices, with_attributes=True)
    array = as_coordinates("vertices", rows, ("float64", "float32"))
    if array.ndim != 2 or not 2 <= array.shape[1] <= 4:
        raise ValueError(f"vertices has shape {array.shape}, not (n, 2 to 4); slice a wider buffer")
    step, inner_step = array.strides
    is_readable = array.flags.aligned and inner_step == array.itemsize and step >= array[:1].nbytes
    return array if is_readable else array.copy(order="C")


def _as_indices(indices: ArrayLike, vertex_count: int) -> Array:
    array = np.asarray(indices)
    if array.shape[1:] not in ((), (2,)) or array.size % 2:
        raise ValueError(f"indices has shape {array.shape}, not (n, 2) or (2 * n,)")
    if array.dtype.kind not in "iu" and array.size:
        raise TypeError(f"indices has dtype {array.dtype}, not an integer type")
    flat = array.reshape(-1)
    if flat.dtype in (np.uint16, np.uint32):
        return np.require(flat, requirements=["C", "A"])
    # Narrowing could turn a wrong index into a right one.
    if len(wrong := np.flatnonzero((flat < 0) | (flat >= min(vertex_count, 2**32)))):
        raise ValueError(
            f"indices[{wrong[0]}] is {flat[wrong[0]]}, but there are {vertex_count} vertices"
        )
    return flat.astype(np.uint32)
