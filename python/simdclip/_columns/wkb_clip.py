"""Clips WKB, with care for the rows that the library alone would refuse or misread."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._arrays.ragged import Pieces, clip_ragged
from .._base.arrays import Array
from .._base.boxes import misses
from .._base.options import CUT_START, Options
from .._window.shapes import Shape, boxes_of_window
from . import wkb
from .antimeridian import is_near_antimeridian, warn_of_jump
from .surfaces import tree_at, warn_of_cut_walls, with_faces_apart
from .wkb_tree import encode, parse

_LARGEST_EMPTY = 13  # The bytes of a header with an SRID, and a count of 0.
_SAMPLE = 16


@contextlib.contextmanager
def renumbering(numbers: Array) -> Iterator[None]:
    """The library counts the geometries that it was given, and the caller counts them all."""
    try:
        yield
    except ValueError as error:
        place = r"^geometry (\d+)"
        message = re.sub(place, lambda found: f"geometry {numbers[int(found[1])]}", str(error))
        raise ValueError(message) from None


def _regular(values: Array, offsets: Array) -> tuple[Array, Array]:
    """Makes multipolygons of TINs and polyhedral surfaces, and gives all members the same axes."""
    rows = np.arange(len(offsets) - 1)
    blobs = [values[offsets[row] : offsets[row + 1]].tobytes() for row in rows]
    for row in np.flatnonzero(wkb.traits_of_wkb(values, offsets, rows) & wkb.IRREGULAR):
        with contextlib.suppress(ValueError):  # The library will say what is wrong, and where.
            blobs[row] = encode(parse(blobs[row]))
    return wkb.joined(blobs)


def clip_wkb(
    values: Array, offsets: Array, window: Shape, options: Options, crs: Any = None
) -> Pieces:
    """With a `crs`, this also warns of jumps at the antimeridian."""
    try:
        pieces = clip_ragged(values, [offsets], window, options)
    except ValueError as error:
        if not re.search("other dimensions than|curves and surfaces", str(error)):
            raise
        values, offsets = _regular(values, offsets)
        pieces = clip_ragged(values, [offsets], window, options)
    if len(offsets) == 1:
        return pieces
    is_cut = pieces.flags & CUT_START != 0
    if options.keep_misses:  # A miss is flagged as cut too.
        cut = distinct(pieces.source[is_cut & (np.diff(pieces.levels[0]) > _LARGEST_EMPTY)])
    else:
        cut = distinct(pieces.source[is_cut])
    traits = wkb.traits_of_wkb(values, offsets, cut, only_with_z=crs is None)
    surfaces = {row: tree_at(values, offsets, row) for row in cut[traits & wkb.MANY_FACES != 0]}
    suspects = cut
    # A jump or a wall may also leave no piece at all. Looking for those takes a pass over every
    # row, which flat layers away from the antimeridian are spared.
    has_z = (wkb.types_of_wkb(values, offsets[: _SAMPLE + 1]) & wkb.HAS_Z).any()
    if has_z or (crs is not None and is_near_antimeridian(window)):
        is_suspect = np.ones(len(offsets) - 1, bool)
        is_suspect[pieces.source[~is_cut]] = False
        is_suspect[cut] = True
        suspects = np.flatnonzero(is_suspect)
        traits = wkb.traits_of_wkb(values, offsets, suspects)
    if crs is not None and (traits & wkb.JUMPS).any():
        warn_of_jump(crs)
    if len(walled := suspects[traits & wkb.UPRIGHT_FACE != 0]):
        is_far = misses(wkb.boxes_of_wkb(values, offsets)[walled], boxes_of_window(window))
        warn_of_cut_walls(values, offsets, walled[~is_far], window, options)
    return with_faces_apart(pieces, surfaces, window, options) if surfaces else pieces


def distinct(rows: Array) -> Array:
    """Of numbers that never fall."""
    is_new = np.ones(len(rows), bool)
    is_new[1:] = rows[1:] != rows[:-1]
    unique: Array = rows[is_new]
    return unique
