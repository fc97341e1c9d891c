"""Warns of lines and rings that cross 180 degrees by jumping, as from longitude 179 to -179.

Edges are straight in x and y, so such an edge runs the long way across the map. It then meets
windows that the real track never came near, and misses those beside the antimeridian.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _native
from .._base.arrays import Array, as_contiguous, offsets_of
from .._base.callers import warn
from .._window.crs import is_in_degrees
from .._window.shapes import Shape, boxes_of_window

_NEAR = 150


def is_near_antimeridian(window: Shape) -> bool:
    """Elsewhere only the geometries that were cut need a look, since a jump cuts the window."""
    cover = boxes_of_window(window)
    west, east = cover[:, 0], cover[:, 2]
    return bool((((west > _NEAR) & (west < 180)) | ((east < -_NEAR) & (east > -180))).any())


def has_jump(coordinates: Array, levels: Sequence[Array], rows: Array, are_rings: bool) -> bool:
    """Looks at some rows of nested lists of vertices, whose offsets start with the innermost."""
    first, past = rows, rows + 1
    for offsets in reversed(levels[1:]):
        first, past = offsets[first], offsets[past]
    starts = offsets_of(past - first)
    paths = np.repeat(first - starts[:-1], past - first) + np.arange(starts[-1])
    traits = np.empty(len(paths), np.uint8)
    values, width = as_contiguous(coordinates).reshape(-1), coordinates.shape[1]
    _native.find_traits(
        values, levels[0][paths], levels[0][paths + 1], traits, width, are_rings, False
    )
    return bool(traits.any())


def warn_of_jump(crs: Any) -> None:
    if is_in_degrees(crs):
        warn(
            "a geometry jumps by more than 180 degrees of longitude, and that edge is taken"
            " straight across the map; if it crosses the antimeridian, split it there first"
        )
