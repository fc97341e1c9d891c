"""Polylines in NumPy arrays: coordinates plus offsets, or x and y with gaps."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._base.arrays import TYPES, Array, as_offsets
from .._base.options import Edges, Keep, Options, choice
from .._window.mistakes import checked_window
from .._window.shapes import Window
from .ragged import Pieces, as_vertices, clip_ragged


@dataclass(frozen=True, eq=False)
class Polylines:
    """The answer of `clip_polylines`. An array that was not asked for is None."""

    coordinates: NDArray[np.floating[Any]]
    offsets: NDArray[np.int64]
    """Piece i is `coordinates[offsets[i]:offsets[i + 1]]`."""
    source: NDArray[np.intp] | None
    """The index of each piece's input line."""
    flags: NDArray[np.uint8] | None
    """CUT_START, CUT_END and OUTSIDE."""
    cell: NDArray[np.uint64] | None
    """Each piece's cell in a grid, or its zone."""
    invalid: int
    """How many input segments were dropped for a NaN or infinite position."""


def clip_polylines(
    coordinates: ArrayLike,
    offsets: ArrayLike,
    window: Window,
    *,
    keep: Keep = "inside",
    edges: Edges = "closed",
    join_rings: bool = False,
    whole_by_index: bool = False,
    threads: int = 1,
    isa: str | None = None,
    out: tuple[Array, Array] | None = None,
    source: bool | Array = False,
    flags: bool | Array = False,
    cell: bool | Array = True,
) -> Polylines:
    """Clips lines, giving one piece for each maximal kept stretch, in input order.

    Line i is `coordinates[offsets[i]:offsets[i + 1]]`. A row is x, y and any attributes, in
    float64 or float32; attributes are interpolated at each cut.

    `window` is as for `clip_segments`. Against a box or the pyramid a row starts with x, y and z,
    and against a frustum with x, y, z and w.

    With `whole_by_index`, a piece that is its whole line is empty, and `source` names it.

    `out` is a pair of arrays that receive the coordinates and the int64 offsets. The arguments
    after it ask for the members of `Polylines`: pass True, or an array to fill.
    """
    given = as_vertices(coordinates), [as_offsets("offsets", offsets)], checked_window(window)
    options = Options(keep, edges, threads, isa, join_rings, whole_by_index=whole_by_index)
    return as_polylines(clip_ragged(*given, options, out, source, flags, cell))


def as_polylines(pieces: Pieces) -> Polylines:
    return Polylines(pieces.values, pieces.levels[0], *pieces[2:])


def clip_xy(
    x: ArrayLike,
    y: ArrayLike,
    window: Window,
    *,
    keep: Literal["inside", "outside"] = "inside",
    edges: Edges = "closed",
    threads: int = 1,
    isa: str | None = None,
) -> tuple[Array, Array]:
    """Clips a curve as `matplotlib.pyplot.plot` takes it, and gives x and y in the same form.

    A NaN, infinite or masked value is a gap, and one NaN parts the pieces of the answer. That is
    float32 if both arrays are, and else float64. `window` is as for `clip_segments`.
    """
    choice("keep", keep, ("inside", "outside"))
    axes = _as_axis("x", x), _as_axis("y", y)
    if len(axes[0]) != len(axes[1]):
        raise ValueError(f"x has length {len(axes[0])}, but y has {len(axes[1])}")
    given = np.column_stack(axes), [np.array([0, len(axes[0])])], checked_window(window)
    options = Options(keep, edges, threads, isa)
    vertices, (starts,), *_ = clip_ragged(*given, options, None, False, False, False)
    answer = np.empty((2, len(vertices) + len(starts) - 1), vertices.dtype)
    _native.part_with_gaps(TYPES[vertices.dtype], vertices.reshape(-1), starts, *answer)
    return answer[0, :-1], answer[1, :-1]


def _as_axis(name: str, values: ArrayLike) -> Array:
    array = np.asanyarray(values, None if hasattr(values, "__array__") else np.float64)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}, not (n,)")
    if array.dtype.kind not in "iuf" or array.dtype.itemsize > 8:
        hint = "; convert times with matplotlib.dates.date2num" if array.dtype.kind in "MO" else ""
        raise TypeError(f"{name} has dtype {array.dtype}, not one of numbers{hint}")
    dtype = np.float32 if array.dtype == np.float32 else np.float64
    return np.ma.filled(array.astype(dtype, copy=False), np.nan)
