"""Segments in NumPy arrays."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._base.arrays import (
    ANSWER_EXTRAS,
    TYPES,
    Array,
    Extras,
    as_coordinates,
    check_apart,
    check_output,
    check_room,
    trim,
)
from .._base.named_columns import segment_rows
from .._base.options import Edges, Keep, Options
from .._window.mistakes import checked_window
from .._window.shapes import Window, cell_request, native_request

Columns: TypeAlias = tuple[Array, ...]
Shape: TypeAlias = tuple[int, ...]

_DTYPES = ("float64", "float32", "int32")
# Where x0, y0, x1, y1, z0, z1, w0, w1 stand in a row of each width.
_C_ORDER = {4: (0, 1, 2, 3), 6: (0, 1, 3, 4, 2, 5), 8: (0, 1, 4, 5, 2, 6, 3, 7)}
_ROW_SHAPES = [shape for width in _C_ORDER for shape in ((width,), (2, width // 2))]


@dataclass(frozen=True, eq=False)
class Segments:
    """The answer of `clip_segments` or `clip_indexed`. An array that was not asked for is None."""

    segments: Any
    """Laid out like `out`, or else like the input: one array of rows, or a tuple of columns."""
    source: NDArray[np.intp] | None
    """The index of each result's input segment."""
    t0: NDArray[np.floating[Any]] | None
    """Where each result starts on that segment, from 0 to 1."""
    t1: NDArray[np.floating[Any]] | None
    """Where it ends."""
    flags: NDArray[np.uint8] | None
    """CUT_START, CUT_END and OUTSIDE."""
    cell: NDArray[np.uint64] | None
    """Each result's cell in a grid, or its zone."""
    visible: NDArray[np.bool_] | None
    """Whether row i shows anything of input i."""
    invalid: int
    """How many inputs were dropped for a NaN or infinite position."""


def clip_segments(
    segments: ArrayLike | tuple[ArrayLike, ...],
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
    """Clips segments, giving one result for each maximal kept stretch, in input order.

    `segments` is float64, float32 or int32, in rows of (x0, y0, x1, y1) or as a tuple of those
    four columns. With z, or z and w, a row is the start and then the end: 6 or 8 numbers. The
    shape may also be (n, 2, 2), as a LineCollection holds them. A DataFrame goes by its column
    names, such as x0 or start_lon, and gives rows in the order above.

    `window` is (xmin, ymin, xmax, ymax), a Polygon, a Grid, Zones, or a matplotlib Bbox or Path.
    In 3D it is (xmin, ymin, zmin, xmax, ymax, zmax), "pyramid", "frustum-gl" or
    "frustum-zero-to-one".

    `out` receives the segments, and may be the input itself. The arguments after it ask for the
    members of `Segments`: pass True, or an array to fill. With `visible`, row i answers input i.
    """
    columns, row_shape = _read_input(segments)
    options = Options(keep, edges, threads, isa, algorithm=algorithm, infinite=infinite)
    requests = source, t0, t1, flags, cell, visible
    return clip_columns(columns, None, row_shape, window, options, out, requests)


def clip_columns(
    columns: Columns,
    indices: Array | None,
    row_shape: Shape,
    window: Window,
    options: Options,
    out: Array | Columns | None,
    requests: tuple[bool | Array, ...],
) -> Segments:
    """The columns are those of the segments or, if there are `indices`, of the vertices."""
    window, dtype = checked_window(window), columns[0].dtype
    if indices is None:
        width, count = len(columns), len(columns[0])
        given, pairs = _in_c_order(columns, count), None
    else:
        width, count = 2 * len(columns), len(indices) // 2
        given, pairs = columns, (indices, indices.itemsize)
    source, t0, t1, flags, cell, visible = requests
    t_dtype = np.float32 if dtype == np.float32 else np.float64
    extras = Extras(
        {
            "source": (source, np.intp),
            "t0": (t0, t_dtype),
            "t1": (t1, t_dtype),
            "flags": (flags, np.uint8),
            "cell": (cell_request(cell, window), np.uint64),
            "visible": (visible, np.bool_),
        }
    )
    call = native_request(window, dtype, options), TYPES[dtype], given, pairs
    if indices is None:
        _check_width(window, width)
    supplied = () if out is None else _read_output(out, dtype, width, row_shape)
    _check_overlap(columns if indices is None else (*columns, indices), supplied, extras)

    # The inside of a rectangle or a volume is convex, so a segment has at most one piece there.
    is_one_each = options.keep == "inside" and isinstance(window, tuple | str)
    if not (supplied or is_one_each or "visible" in extras):
        wishes = extras.wishes(segments_in_rows=bool(row_shape))
        (_, count, _, _, invalid, _, _), buffers = _native.clip_segments(*call, wishes)
        pieces = _adopt(buffers[len(ANSWER_EXTRAS) :], count, width, dtype, row_shape)
        return Segments(pieces, **extras.adopt(buffers, count), invalid=invalid)

    capacity = extras.limit(len(supplied[0]) if supplied else count)
    target = _allocate(capacity, width, dtype, row_shape) if out is None else out
    arrays = extras.allocate(capacity)
    fits, count, _, _, invalid, _, _ = _native.clip_segments_into(
        *call, _in_c_order(_columns_of(target), capacity), *arrays.values()
    )
    if not fits:
        extras.check_room(count)
        raise ValueError(f"out has length {capacity}, but the answer needs {count}")

    kept: Array | Columns
    if isinstance(target, tuple):
        kept = tuple(trim(column, count, own=out is None) for column in target)
    else:
        kept = trim(target, count, own=out is None)
    return Segments(kept, **extras.trim(arrays, count), invalid=invalid)


def _check_width(window: Window, width: int) -> None:
    needed = len(window) if isinstance(window, tuple) else 4
    if isinstance(window, str):
        needed = 6 if window == "pyramid" else 8
    if width < needed:
        raise ValueError(f"segments has {width} columns, but {window!r} needs {needed}")


def _columns_of(segments: Array | Columns) -> Columns:
    if isinstance(segments, tuple):
        return segments
    return tuple(segments.T) if segments.ndim == 2 else (*segments[:, 0].T, *segments[:, 1].T)


def _in_c_order(columns: Columns, count: int) -> Columns:
    return tuple(columns[i][:count] for i in _C_ORDER[len(columns)])


def _allocate(count: int, width: int, dtype: np.dtype[Any], row_shape: Shape) -> Array | Columns:
    if row_shape:
        return np.empty((count, *row_shape), dtype)
    return tuple(np.empty(count, dtype) for _ in range(width))


def _adopt(
    buffers: tuple[Any, ...], count: int, width: int, dtype: np.dtype[Any], row_shape: Shape
) -> Array | Columns:
    """The library's arrays, laid out like the input."""
    if row_shape:
        return np.ndarray((count, *row_shape), dtype, buffers[0])
    places = map(_C_ORDER[width].index, range(width))
    return tuple(np.ndarray(count, dtype, buffers[place]) for place in places)


def _share_a_stride(columns: Columns) -> bool:
    first = columns[0]
    return all(column.flags.aligned for column in columns) and (
        len(first) < 2
        or (first.strides[0] > 0 and all(column.strides == first.strides for column in columns))
    )


def _check_columns(name: str, columns: Columns) -> None:
    for i, column in enumerate(columns):
        if column.ndim != 1:
            raise ValueError(f"{name}[{i}] has shape {column.shape}, not (n,)")
        if len(column) != len(columns[0]):
            raise ValueError(f"{name}[{i}] has length {len(column)}, not {len(columns[0])}")
        if column.dtype != columns[0].dtype:
            raise TypeError(f"{name}[{i}] has dtype {column.dtype}, not {columns[0].dtype}")


def _read_input(segments: Any) -> tuple[Columns, Shape]:
    """The columns, copied only if they lack a common stride, and the shape of a row, if any."""
    is_sequence = isinstance(segments, tuple | list) and len(segments) > 0
    row_shape: Shape = ()
    if not (is_sequence and getattr(segments[0], "ndim", 2) != 2):
        rows = as_coordinates("segments", segment_rows(segments), _DTYPES)
        if (row_shape := rows.shape[1:]) not in _ROW_SHAPES:
            raise ValueError(
                f"segments has shape {rows.shape}, not (n, 4), (n, 6), (n, 8) or (n, 2, 2 to 4)"
            )
        columns = _columns_of(rows)
    elif isinstance(segments, list):
        raise TypeError(
            "segments is a list of arrays, which could be rows or columns;"
            " pass one array of rows, or a tuple of columns"
        )
    elif len(segments) not in _C_ORDER:
        raise ValueError(f"segments has {len(segments)} columns, not 4, 6 or 8")
    else:
        columns = tuple(
            as_coordinates(f"segments[{i}]", column, _DTYPES) for i, column in enumerate(segments)
        )
        _check_columns("segments", columns)
    if columns[0].dtype == np.int32 and len(columns) != 4:
        raise TypeError(f"segments of dtype int32 have 4 columns, not {len(columns)}")
    if not _share_a_stride(columns):
        columns = tuple(np.require(column, requirements=["C", "A"]) for column in columns)
    return columns, row_shape


def _read_output(
    out: Array | Columns, dtype: np.dtype[Any], width: int, row_shape: Shape
) -> Columns:
    if not isinstance(out, tuple):
        is_nested = len(row_shape) == 2 and np.ndim(out) != 2
        check_output("out", out, dtype, row_shape if is_nested else (width,))
    elif len(out) != width:
        raise ValueError(f"out has {len(out)} columns, not {width}")
    else:
        _check_columns("out", tuple(check_output(f"out[{i}]", c, dtype) for i, c in enumerate(out)))
    columns = _columns_of(out)
    if not _share_a_stride(columns):
        raise ValueError("the columns of out need one positive stride")
    return columns


def _check_overlap(columns: Columns, out: Columns, extras: Extras) -> None:
    in_place = len(out) == len(columns) and all(
        (a.ctypes.data, a.strides) == (b.ctypes.data, b.strides)
        for a, b in zip(columns, out, strict=True)
    )
    if in_place:
        check_room("out", out[0], len(columns[0]))
    outputs = [*(("out", column) for column in out), *extras.supplied.items()]
    check_apart(outputs, [] if in_place else [("segments", column) for column in columns])
