"""Checks shapely input, and reads a mask's rings."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely import GeometryType

from .arrays import Array, Rings, offsets_of
from .callers import is_geopandas, warn

_FEWEST_RING_VERTICES = 4  # A ring repeats its first vertex.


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


def srid_of(geometries: Any) -> int | None:
    """That of the first geometry with one. None also for what holds no shapely geometries."""
    given = geometries.geometry if is_geopandas(geometries) else geometries
    array = np.asarray(given, dtype=object).reshape(-1)
    srids = shapely.get_srid(array[shapely.is_geometry(array)])
    return next(map(int, srids[srids > 0]), None)


def polygon_rings(geometry: Any, role: str) -> tuple[Rings, Array]:
    """The rings of every polygon, and the offsets of each geometry's polygons among them.

    A repaired polygon may be a collection, with the lines and points that fell off it, or be
    nothing but a line. What has no area covers nothing, so there may be no ring at all. `role`
    is the word for a geometry in messages.
    """
    given = as_geometries(geometry).reshape(-1)
    is_flat = (shapely.get_dimensions(given) < 2) & (shapely.get_num_coordinates(given) > 0)
    parts, owners = given, np.arange(len(given))
    while (shapely.get_type_id(parts) > GeometryType.POLYGON).any():
        parts, parents = shapely.get_parts(parts, return_index=True)
        owners = owners[parents]
    is_area = (shapely.get_type_id(parts) == GeometryType.POLYGON) & ~shapely.is_empty(parts)
    parts, owners = parts[is_area], owners[is_area]
    if len(flat := np.flatnonzero(is_flat)):
        fault = f"{role} geometry {flat[0]} holds a {given[flat[0]].geom_type}, not a polygon"
        if len(parts) == 0:
            raise TypeError(fault)
        warn(f"{fault}; those that have no area are left out")
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    sizes = shapely.get_num_coordinates(rings)
    kept = sizes >= _FEWEST_RING_VERTICES
    ring_counts = np.bincount(part_of_ring[kept], minlength=len(parts))
    return (
        shapely.get_coordinates(rings[kept]),
        offsets_of(sizes[kept]),
        offsets_of(ring_counts[ring_counts > 0]),
    ), np.searchsorted(owners[ring_counts > 0], np.arange(len(given) + 1))
