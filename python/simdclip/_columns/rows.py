"""Clips nested lists of vertices into one row for each geometry, or each geometry and cell."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .. import _native
from .._arrays.ragged import clip_ragged
from .._base.arrays import Array, offsets_of, trim
from .._base.options import CUT_END, CUT_START, Options
from .._window.shapes import Window

Kind: TypeAlias = Literal["points", "lines", "areas"]


class Rows(NamedTuple):
    """Multipoints, multilinestrings or multipolygons, ordered by source and then by cell."""

    coordinates: Array
    levels: tuple[Array, ...]
    """Offsets, innermost first."""
    source: Array
    cell: Array
    """Empty unless the window is a grid or zones."""
    is_cut: Array
    """Whether a row's first piece is less than its input."""


def cells_of(cell: Array | None) -> Array:
    return np.empty(0, np.uint64) if cell is None else cell


def gather(
    values: Array, levels: Sequence[Array], chosen: Array
) -> tuple[Array, tuple[Array, ...]]:
    """The values and offsets of the chosen outermost lists, in that order."""
    gathered: tuple[Array, ...] = ()
    for offsets in reversed(levels):
        starts = offsets[chosen]
        lengths = offsets[chosen + 1] - starts
        gathered = offsets_of(lengths), *gathered
        chosen = np.repeat(starts - gathered[0][:-1], lengths) + np.arange(gathered[0][-1])
    return values.take(chosen, axis=0), gathered


@contextmanager
def _naming_geometries(owners: Array | None) -> Iterator[None]:
    """Where the library refuses a line or an area for its many pieces, name its geometry instead.

    `owners` are the offsets of each geometry's lines, if it may have several.
    """
    try:
        yield
    except ValueError as error:
        found = re.match(r"(?:line|area) (\d+)( would give .*)", str(error))
        if found is None:
            raise
        index = int(found[1])
        row = index if owners is None else int(np.searchsorted(owners, index, "right")) - 1
        raise ValueError(f"geometry {row}{found[2]}") from None


def clip_to_rows(
    kind: Kind, coordinates: Array, levels: Sequence[Array], window: Window, options: Options
) -> Rows:
    """`levels` are those of the multi form, or lack the last for single geometries."""
    if kind == "lines":
        return _clip_lines(coordinates, levels, window, options)
    if kind == "points":
        # A point is clipped as a line of no length.
        pairs = np.arange(0, 2 * len(coordinates) + 1, 2)
        rows = _clip_lines(coordinates.repeat(2, axis=0), [pairs, *levels], window, options)
        return rows._replace(coordinates=rows.coordinates[::2], levels=rows.levels[1:])
    if len(levels) == 2:
        levels = [*levels, np.arange(len(levels[-1]))]
    with _naming_geometries(None):
        pieces = clip_ragged(coordinates, levels, window, options)
    is_cut = pieces.flags & CUT_START != 0
    return Rows(pieces.values, pieces.levels, pieces.source, cells_of(pieces.cell), is_cut)


def _clip_lines(
    coordinates: Array, levels: Sequence[Array], window: Window, options: Options
) -> Rows:
    with _naming_geometries(levels[1] if len(levels) > 1 else None):
        coordinates, (offsets,), source, flags, cell, _ = clip_ragged(
            coordinates, levels[:1], window, options
        )
    if len(levels) > 1:
        source = np.repeat(np.arange(len(levels[1]) - 1), np.diff(levels[1]))[source]
    order, starts = np.empty(len(source), np.intp), np.empty(len(source) + 1, np.intp)
    row_count = _native.group_pieces(source, cell, order, starts)
    row_offsets = trim(starts, row_count + 1, own=True)
    first = row_offsets[:-1]
    if cell is not None and (order[1:] < order[:-1]).any():
        coordinates, (offsets,) = gather(coordinates, [offsets], order)
        first = order[first]
    return Rows(
        coordinates,
        (offsets, row_offsets),
        source[first],
        cells_of(None if cell is None else cell[first]),
        flags[first] & (CUT_START | CUT_END) != 0,
    )
