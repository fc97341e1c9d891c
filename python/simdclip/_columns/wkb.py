"""WKB geometries, as one array of bytes with offsets."""

from __future__ import annotations

import numpy as np

from .. import _native
from .._base.arrays import Array

TYPE_NAMES = (
    *("", "Point", "LineString", "Polygon"),
    *("MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"),
)


def boxes_of_wkb(values: Array, offsets: Array) -> Array:
    boxes = np.empty((len(offsets) - 1, 4))
    _native.survey_wkb(values, offsets, boxes.reshape(-1), None)
    return boxes


def types_of_wkb(values: Array, offsets: Array) -> Array:
    """Places in `TYPE_NAMES`."""
    types = np.empty(len(offsets) - 1, np.uint8)
    _native.survey_wkb(values, offsets, None, types)
    return types
