"""Calls the library on values with levels of offsets: polylines, areas and WKB."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._base.arrays import (
    ANSWER_EXTRAS,
    TYPES,
    Array,
    Extras,
    as_contiguous,
    as_coordinates,
    check_apart,
    check_contiguous,
    check_output,
    check_room,
)
from .._base.named_columns import vertex_rows
from .._base.options import Options
from .._window.shapes import Window, cell_request, native_request

_MAX_DIMENSIONS = 16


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
) -> Pieces:
    """Clips WKB if `values` is bytes, else polylines for one level of offsets and areas for three.

    `layer` is the input, prepared. WKB takes neither that nor `out`.
    """
    if layer is None:
        values = as_contiguous(values)
        levels = [as_contiguous(np.asarray(level, np.int64)) for level in levels]
    extras = Extras(
        {
            "source": (options.whole_by_index if source is False else source, np.intp),
            "flags": (flags, np.uint8),
            "cell": (cell_request(cell, window), np.uint64),
        }
    )
    is_wkb = values.dtype == np.uint8
    request = native_request(window, np.dtype("f8") if is_wkb else values.dtype, options)
    supplied = {} if out is None else _read_output(out, values, len(levels))
    if outputs := supplied | extras.supplied:
        check_apart(outputs.items(), [("the input", values), *(("offsets", o) for o in levels)])

    if is_wkb:
        outcome, buffers = _native.clip_wkb(request, (values, *levels), extras.wishes())
    else:
        given = (values.reshape(-1), *levels) if layer is None else layer
        call = request, TYPES[values.dtype], values.shape[1], given
        if supplied:
            return _clip_into(call, supplied, extras)
        outcome, buffers = _native.clip_vertices(*call, extras.wishes())
    size, *level_sizes = _sizes_of(outcome, len(levels))
    kept, *kept_levels = buffers[len(ANSWER_EXTRAS) :]
    return Pieces(
        np.ndarray((size, *values.shape[1:]), values.dtype, kept),
        tuple(np.ndarray(n, np.int64, b) for n, b in zip(level_sizes, kept_levels, strict=True)),
        **extras.adopt(buffers, outcome[1]),
        invalid=outcome[4],
    )


def _sizes_of(outcome: _native.Outcome, level_count: int) -> tuple[int, ...]:
    """The lengths of the answer's values, which are vertices or bytes, and of its offsets."""
    _, count, vertices, byte_count, _, rings, parts = outcome
    if level_count == 1:
        return vertices or byte_count, count + 1
    return vertices, rings + 1, parts + 1, count + 1


def _clip_into(
    call: tuple[_native.Request, int, int, object], out: dict[str, Array], extras: Extras
) -> Pieces:
    coordinates, *inner_levels, offsets = out.values()
    capacity = extras.limit(len(offsets) - 1)
    arrays = extras.allocate(capacity)
    output = coordinates.reshape(-1), *inner_levels, offsets[: capacity + 1]
    outcome = _native.clip_vertices_into(*call, output, *arrays.values())
    extras.check_room(count := outcome[1])
    kept = []
    for (name, array), size in zip(out.items(), _sizes_of(outcome, len(out) - 1), strict=True):
        check_room(name, array, size)
        kept.append(array[:size])
    return Pieces(kept[0], tuple(kept[1:]), **extras.trim(arrays, count), invalid=outcome[4])


def _read_output(out: object, values: Array, level_count: int) -> dict[str, Array]:
    if not isinstance(out, tuple) or len(out) != 1 + level_count:
        count = "two arrays: coordinates and" if level_count == 1 else "coordinates and three"
        raise TypeError(f"out is not a tuple of {count} offsets")
    arrays = {"out[0]": check_output("out[0]", out[0], values.dtype, values.shape[1:])}
    for i in range(1, len(out)):
        arrays[f"out[{i}]"] = check_output(f"out[{i}]", out[i], np.int64)
        check_room(f"out[{i}]", out[i], 1)
    return {name: check_contiguous(name, array) for name, array in arrays.items()}
