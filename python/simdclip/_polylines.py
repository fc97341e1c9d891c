"""Polylines in NumPy arrays: coordinates plus offsets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import (
    TYPES,
    Array,
    Extras,
    as_coordinates,
    as_offsets,
    check_apart,
    check_contiguous,
    check_output,
    check_room,
    trim,
)
from ._options import Edges, Keep, Options
from ._windows import Window, cell_request, native_window

_MAX_DIMENSIONS = 16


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
    """Each piece's cell in a grid."""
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

    `window` is (xmin, ymin, xmax, ymax), a Polygon or a Grid.

    `out` is a pair of arrays that receive the coordinates and the int64 offsets. The arguments
    after it ask for the members of `Polylines`: pass True, or an array to fill.
    """
    vertices = as_coordinates("coordinates", coordinates, ("float64", "float32"))
    if vertices.ndim != 2 or not 2 <= vertices.shape[1] <= _MAX_DIMENSIONS:
        raise ValueError(f"coordinates has shape {vertices.shape}, not (n, 2 to {_MAX_DIMENSIONS})")
    options = Options(keep, edges, threads, isa, join_rings)
    arrays, invalid = clip_ragged(vertices, offsets, window, options, out, source, flags, cell)
    return Polylines(coordinates=arrays.pop("values"), **arrays, invalid=invalid)


def clip_ragged(
    values: Array,
    offsets: ArrayLike,
    window: Window,
    options: Options,
    out: tuple[Array, Array] | None = None,
    source: bool | Array = True,
    flags: bool | Array = True,
    cell: bool | Array = True,
) -> tuple[dict[str, Any], int]:
    """Clips polylines, or WKB if `values` is bytes. Gives the named arrays and `invalid`."""
    values, starts = np.require(values, requirements=["C", "A"]), as_offsets("offsets", offsets)
    is_wkb = values.dtype == np.uint8
    extras = Extras(
        {
            "source": (source, np.intp),
            "flags": (flags, np.uint8),
            "cell": (cell_request(cell, window), np.uint64),
        }
    )
    settings = native_window(window, np.dtype("f8") if is_wkb else values.dtype), options.native()
    supplied = {} if out is None else _read_output(out, values)
    check_apart((supplied | extras.supplied).items(), [("the input", values), ("offsets", starts)])

    room, capacity = _guess_sizes(values, starts) if out is None else (0, len(out[1]) - 1)
    while True:
        capacity = extras.limit(capacity)
        kept, kept_starts = out or (
            np.empty((room, *values.shape[1:]), values.dtype),
            np.empty(capacity + 1, np.int64),
        )
        arrays = extras.allocate(capacity)
        buffers = values.reshape(-1), starts, kept.reshape(-1), kept_starts[: capacity + 1]
        call: tuple[Any, ...] = (*settings, *buffers, *arrays.values())
        if is_wkb:
            fits, capacity, _, room, invalid = _native.clip_wkb(call)
        else:
            outcome = _native.clip_polylines(TYPES[values.dtype], values.shape[1], call)
            fits, capacity, room, _, invalid = outcome
        if fits:
            break
        extras.check_room(capacity)
        if out is not None:
            check_room("out[0]", kept, room)
            check_room("out[1]", kept_starts, capacity + 1)

    return {
        "values": trim(kept, room, own=out is None),
        "offsets": trim(kept_starts, capacity + 1, own=out is None),
        **extras.trim(arrays, capacity),
    }, invalid


def _guess_sizes(values: Array, offsets: NDArray[np.int64]) -> tuple[int, int]:
    """Pages that are never written cost nothing, and a low guess costs a second pass."""
    used = min(max(int(offsets[-1]) - int(offsets[0]), 0), len(values))
    vertices = used // 16 if values.dtype == np.uint8 else used
    return used + used // 2 + 1024, len(offsets) + vertices // 8 + 64


def _read_output(out: object, values: Array) -> dict[str, Array]:
    if not isinstance(out, tuple) or len(out) != 2:
        raise TypeError("out is not a tuple of two arrays: coordinates and offsets")
    arrays = {
        "out[0]": check_output("out[0]", out[0], values.dtype, values.shape[1:]),
        "out[1]": check_output("out[1]", out[1], np.int64),
    }
    check_room("out[1]", out[1], 1)
    return {name: check_contiguous(name, array) for name, array in arrays.items()}
