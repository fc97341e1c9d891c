"""What can be said of WKB geometries without clipping them. They come as bytes with offsets."""

from __future__ import annotations

import numpy as np

from .. import _native
from .._base.arrays import Array

TYPE_NAMES = (
    *("", "Point", "LineString", "Polygon"),
    *("MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"),
)
# A type code is a place in `TYPE_NAMES`, plus these bits.
HAS_Z, HAS_M = 8, 16
# The traits of a geometry, which native/traits.c explains.
JUMPS, MANY_FACES, UPRIGHT_FACE, IRREGULAR = 1, 2, 4, 8


def type_name(code: int) -> str:
    """As GeoParquet spells it, such as "MultiPolygon Z"."""
    return TYPE_NAMES[code % HAS_Z] + ("", " Z", " M", " ZM")[code // HAS_Z]


def boxes_of_wkb(values: Array, offsets: Array) -> Array:
    boxes = np.empty((len(offsets) - 1, 4))
    _native.survey_wkb(values, offsets, boxes.reshape(-1), None, None)
    return boxes


def survey_wkb(values: Array, offsets: Array) -> tuple[Array, Array, Array]:
    """Each geometry's box, its least and greatest z, and its type code, which is 0 for a null."""
    count = len(offsets) - 1
    boxes, heights, types = np.empty((count, 4)), np.empty((count, 2)), np.empty(count, np.uint8)
    _native.survey_wkb(values, offsets, boxes.reshape(-1), heights.reshape(-1), types)
    return boxes, heights, types


def types_of_wkb(values: Array, offsets: Array) -> Array:
    types = np.empty(len(offsets) - 1, np.uint8)
    _native.survey_wkb(values, offsets, None, None, types)
    return types


def traits_of_wkb(values: Array, offsets: Array, rows: Array, only_with_z: bool = False) -> Array:
    traits = np.empty(len(rows), np.uint8)
    _native.find_traits(values, offsets[rows], offsets[rows + 1], traits, 0, False, only_with_z)
    return traits


def joined(blobs: list[bytes]) -> tuple[Array, Array]:
    """The bytes and offsets of separate geometries."""
    offsets = np.zeros(len(blobs) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, blobs), np.int64, len(blobs)), out=offsets[1:])
    return np.frombuffer(b"".join(blobs), np.uint8), offsets
