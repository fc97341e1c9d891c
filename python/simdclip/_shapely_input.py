"""Checks shapely input, and reads a mask's rings."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely import GeometryType

from ._arrays import Array, offsets_of

_POLYGONS = [GeometryType.POLYGON, GeometryType.MULTIPOLYGON]


def as_geometries(geometries: Any) -> Array:
    array = np.asarray(geometries, dtype=object)
    valid = shapely.is_valid_input(array.reshape(-1))
    if valid.all():
        return array
    # pandas marks missing values with NaN.
    flat = array.flatten()
    for i in np.flatnonzero(~valid):
        if not (isinstance(flat[i], float) and np.isnan(flat[i])):
            raise TypeError(f"geometry {i} is a {type(flat[i]).__name__}, not a shapely geometry")
        flat[i] = None
    return flat.reshape(array.shape)


def check_types(geometries: Array, types: Array, allowed: list[GeometryType], fault: str) -> None:
    """Empty geometries of any type pass, and so do collections of the allowed types."""
    index = np.arange(len(geometries))
    while True:
        other = np.flatnonzero(~np.isin(types, [GeometryType.MISSING, *allowed], kind="table"))
        other = other[~shapely.is_empty(geometries[other])]
        if len(other) == 0:
            return
        wrong = other[types[other] != GeometryType.GEOMETRYCOLLECTION]
        if len(wrong):
            raise TypeError(fault.format(index[wrong[0]], geometries[wrong[0]].geom_type))
        geometries, parent = shapely.get_parts(geometries[other], return_index=True)
        index, types = index[other][parent], shapely.get_type_id(geometries)


def polygon_rings(geometry: Any) -> tuple[Array, Array, Array]:
    """The coordinates, ring offsets and part offsets of every polygon."""
    parts = as_geometries(geometry).reshape(-1)
    fault = "mask geometry {} holds a {}, not a polygon"
    check_types(parts, shapely.get_type_id(parts), _POLYGONS, fault)
    while (shapely.get_type_id(parts) > GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    parts = parts[shapely.get_num_coordinates(parts) > 0]
    if len(parts) == 0:
        raise ValueError("the mask is empty")
    rings = shapely.get_rings(parts)
    return (
        shapely.get_coordinates(rings),
        offsets_of(shapely.get_num_coordinates(rings)),
        offsets_of(shapely.get_num_interior_rings(parts) + 1),
    )
