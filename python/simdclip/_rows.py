"""Gathers the pieces of polylines into one row for each geometry, or each geometry and cell."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._arrays import Array, offsets_of
from ._options import CUT_END, CUT_START, Options
from ._polylines import clip_ragged
from ._windows import Window


class Rows(NamedTuple):
    """Multilinestrings, ordered by source and then by cell."""

    coordinates: Array
    piece_offsets: Array
    row_offsets: Array
    source: Array
    cell: Array | None
    is_cut: Array
    """Whether a row's first piece is less than its input line."""


def cells_of(cell: Array | None) -> Array:
    return np.empty(0, np.uint64) if cell is None else cell


def gather(values: Array, offsets: Array, chosen: Array) -> tuple[Array, Array]:
    """The values and offsets of the chosen lists, in that order."""
    starts = offsets[chosen]
    lengths = offsets[chosen + 1] - starts
    new_offsets = offsets_of(lengths)
    index = np.repeat(starts - new_offsets[:-1], lengths) + np.arange(new_offsets[-1])
    return values.take(index, axis=0), new_offsets


def clip_to_rows(
    coordinates: Array, offsets: Array, owner: Array | None, window: Window, options: Options
) -> Rows:
    """Line i belongs to geometry `owner[i]`, which never falls; None makes each line its own."""
    pieces, _ = clip_ragged(coordinates, offsets, window, options)
    coordinates, offsets, flags, cell = (pieces[k] for k in ("values", "offsets", "flags", "cell"))
    source = pieces["source"] if owner is None else owner[pieces["source"]]
    starts_row = np.ones(len(source) + 1, bool)
    np.not_equal(source[1:], source[:-1], out=starts_row[1:-1])
    if cell is not None:
        order = np.lexsort((cell, source))
        coordinates, offsets = gather(coordinates, offsets, order)
        cell, flags = cell[order], flags[order]
        starts_row[1:-1] |= cell[1:] != cell[:-1]
    row_offsets = np.flatnonzero(starts_row)
    first = row_offsets[:-1]
    return Rows(
        coordinates,
        offsets,
        row_offsets,
        source[first],
        None if cell is None else cell[first],
        flags[first] & (CUT_START | CUT_END) != 0,
    )
