"""Checks shapely input, and reads a mask's rings."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely import GeometryType

from ._arrays import Array, offsets_of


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


def polygon_rings(geometry: Any) -> tuple[Array, Array, Array]:
    """The coordinates, ring offsets and part offsets of every polygon.

    A repaired polygon may be a collection, with the lines and points that fell off it.
    """
    parts = as_geometries(geometry).reshape(-1)
    is_flat = (shapely.get_dimensions(parts) < 2) & (shapely.get_num_coordinates(parts) > 0)
    if len(wrong := np.flatnonzero(is_flat)):
        kind = parts[wrong[0]].geom_type
        raise TypeError(f"mask geometry {wrong[0]} holds a {kind}, not a polygon")
    while (shapely.get_type_id(parts) > GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    parts = parts[(shapely.get_type_id(parts) == GeometryType.POLYGON) & ~shapely.is_empty(parts)]
    if len(parts) == 0:
        raise ValueError("the mask is empty")
    rings = shapely.get_rings(parts)
    return (
        shapely.get_coordinates(rings),
        offsets_of(shapely.get_num_coordinates(rings)),
        offsets_of(shapely.get_num_interior_rings(parts) + 1),
    )
