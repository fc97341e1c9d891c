"""Calls the library on values with levels of offsets: polylines, areas and WKB."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._base.arrays import (
    TYPES,
    Array,
    Extras,
    as_coordinates,
    check_apart,
    check_contiguous,
    check_output,
    check_room,
    trim,
)
from .._base.named_columns import vertex_rows
from .._base.options import Options
from .._window.shapes import Window, cell_request, native_window

_MAX_DIMENSIONS = 16
_SMALL_BYTES = 3 << 20  # NumPy asks for huge pages from 4 MB up.


class Pieces(NamedTuple):
    """`levels` are the offsets, innermost first. An array that was not asked for is None."""

    values: Array
    levels: tuple[Array, ...]
    source: Array
    flags: Array
    cell: Array | None
    invalid: int


def as_vertices(coordinates: ArrayLike) -> Array:
    rows = vertex_rows(coordinates, with_attributes=True)
    vertices = as_coordinates("coordinates", rows, ("float64", "float32"))
    if vertices.ndim != 2 or not 2 <= vertices.shape[1] <= _MAX_DIMENSIONS:
        raise ValueError(f"coordinates has shape {vertices.shape}, not (n, 2 to {_MAX_DIMENSIONS})")
    return vertices


def clip_ragged(
    values: Array,
    levels: Sequence[Array],
    window: Window,
    options: Options,
    out: tuple[Array, ...] | None = None,
    source: bool | Array = True,
    flags: bool | Array = True,
    cell: bool | Array = True,
    layer: object = None,
    allocate: Callable[[int], Array] | None = None,
) -> Pieces:
    """Clips WKB if `values` is bytes, else polylines for one level of offsets and areas for three.

    `layer` is the input, prepared. `allocate` gives room for bytes, of which the answer is a view.
    """
    if layer is None:
        values = np.require(values, requirements=["C", "A"])
        levels = [np.require(level, np.int64, ["C", "A"]) for level in levels]
    extras = Extras(
        {
            "source": (options.whole_by_index if source is False else source, np.intp),
            "flags": (flags, np.uint8),
            "cell": (cell_request(cell, window), np.uint64),
        }
    )
    dtype = np.dtype("f8") if values.dtype == np.uint8 else values.dtype
    settings = native_window(window, dtype), options.native()
    supplied = {} if out is None else _read_output(out, values, len(levels))
    if outputs := supplied | extras.supplied:
        check_apart(outputs.items(), [("the input", values), *(("offsets", o) for o in levels)])

    sizes = [len(array) for array in out] if out else _guess_sizes(values, levels, layer)
    while True:
        sizes[-1] = extras.limit(sizes[-1] - 1) + 1
        kept, *kept_levels = out or (
            allocate(sizes[0])
            if allocate
            else np.empty((sizes[0], *values.shape[1:]), values.dtype),
            *(np.empty(size, np.int64) for size in sizes[1:]),
        )
        arrays = extras.allocate(sizes[-1] - 1)
        buffers = (
            values.reshape(-1),
            levels[-1],
            kept.reshape(-1),
            kept_levels[-1][: sizes[-1]],
        )
        call = (*settings, layer, *buffers, *arrays.values())
        fits, sizes, invalid = _call(values, call, (*levels[:-1], *kept_levels[:-1]))
        if fits:
            break
        extras.check_room(sizes[-1] - 1)
        for (name, array), size in zip(supplied.items(), sizes, strict=False):
            check_room(name, array, size)

    del buffers, call  # An array that has a view cannot give back its unused end.
    kept = trim(kept, sizes[0], own=out is None and allocate is None)
    kept_levels = [trim(a, n, own=out is None) for a, n in zip(kept_levels, sizes[1:], strict=True)]
    return Pieces(kept, tuple(kept_levels), **extras.trim(arrays, sizes[-1] - 1), invalid=invalid)


def _call(
    values: Array, call: _native.RaggedCall, inner_levels: tuple[Array, ...]
) -> tuple[bool, list[int], int]:
    """Whether the answer fits, the length that each of its arrays needs, and `invalid`."""
    if values.dtype == np.uint8:
        fits, count, _, byte_count, invalid, _, _ = _native.clip_wkb(call)
        return fits, [byte_count, count + 1], invalid
    outcome = _native.clip_vertices(TYPES[values.dtype], values.shape[1], call, inner_levels)
    fits, count, vertices, _, invalid, rings, parts = outcome
    inner = [rings + 1, parts + 1] if inner_levels else []
    return fits, [vertices, *inner, count + 1], invalid


def _guess_sizes(values: Array, levels: Sequence[Array], layer: object) -> list[int]:
    """Pages that are never written cost nothing, and a low guess costs a second pass."""
    if layer is not None:
        # The first write to a large array clears a huge page, which outlasts a small answer.
        return [_SMALL_BYTES // 8 // values.shape[1], *[_SMALL_BYTES // 8] * len(levels)]
    used = min(max(int(levels[0][-1]) - int(levels[0][0]), 0), len(values))
    # Room for a cut on every segment, short of asking for memory that may be refused.
    added = max(min(used, 1 << 25), used // 2) + 1024
    cuts = added // (32 if values.dtype == np.uint8 else 2)
    return [used + added, *(len(level) + min(cuts, 1 << 24) for level in levels)]


def _read_output(out: object, values: Array, level_count: int) -> dict[str, Array]:
    if not isinstance(out, tuple) or len(out) != 1 + level_count:
        count = "two arrays: coordinates and" if level_count == 1 else "coordinates and three"
        raise TypeError(f"out is not a tuple of {count} offsets")
    arrays = {"out[0]": check_output("out[0]", out[0], values.dtype, values.shape[1:])}
    for i in range(1, len(out)):
        arrays[f"out[{i}]"] = check_output(f"out[{i}]", out[i], np.int64)
        check_room(f"out[{i}]", out[i], 1)
    return {name: check_contiguous(name, array) for name, array in arrays.items()}
