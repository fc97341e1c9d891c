"""WKB geometries, as one array of bytes with offsets."""

from __future__ import annotations

import numpy as np

from . import _native
from ._arrays import Array

TYPE_NAMES = (
    *("", "Point", "LineString", "Polygon"),
    *("MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"),
)
EMPTY_SIZE = 9


def boxes_of_wkb(values: Array, offsets: Array) -> Array:
    boxes = np.empty((len(offsets) - 1, 4))
    _native.survey_wkb(values, offsets, boxes.reshape(-1), None)
    return boxes


def types_of_wkb(values: Array, offsets: Array) -> Array:
    """Places in `TYPE_NAMES`."""
    types = np.empty(len(offsets) - 1, np.uint8)
    _native.survey_wkb(values, offsets, None, types)
    return types


def spread_wkb(values: Array, offsets: Array, source: Array, input_types: Array) -> Array:
    """Puts an empty geometry in each row that has no result, and gives the offsets of all rows.

    `values` must end in room for them.
    """
    row_offsets = np.empty(len(input_types) + 1, np.int64)
    _native.spread_wkb(values, offsets, source, input_types, row_offsets)
    return row_offsets
