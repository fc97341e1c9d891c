"""Turns a mask into a window in the coordinates of a layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _crs
from ._kinds import is_geopandas, warn
from ._slips import check_area
from ._windows import Bounds, Grid, Polygon, as_plane_window

_BEYOND_POLE = 1000  # Stands for an infinite bound.


def as_window(mask: Any, layer: Any) -> Bounds | Polygon:
    """`layer` has a `crs`, which may be None, if it is of a kind that can have one."""
    window = _read_mask(mask, layer)
    if isinstance(window, tuple) and window[0] > window[2]:
        window = _across_antimeridian(window, getattr(layer, "crs", None))
    check_area(window)
    return window


def _read_mask(mask: Any, layer: Any) -> Bounds | Polygon:
    if isinstance(mask, Polygon):
        return mask
    if isinstance(mask, Grid):
        raise TypeError("the mask is a Grid; use simdclip.tile for that")
    if is_geopandas(mask):
        return _moved(np.asarray(mask.geometry.array), mask.crs, layer)
    is_listed = isinstance(mask, list | tuple) or hasattr(mask, "__array__")
    items = np.asarray(mask, dtype=object).flat if is_listed else [mask]
    if any(hasattr(item, "geom_type") for item in items):
        return (
            _moved(mask, mask.crs, layer) if hasattr(mask, "crs") else Polygon.from_geometry(mask)
        )
    return as_plane_window(mask)


def _moved(geometries: Any, source: Any, layer: Any) -> Polygon:
    from ._shapely_input import polygon_rings

    rings = polygon_rings(geometries)
    target = getattr(layer, "crs", None)
    if source is not None and target is not None:
        if not _crs.is_same(source, target):
            rings, _ = _crs.reproject(rings, source, target)
    elif hasattr(layer, "crs") and source is not target:
        lacking, other = ("mask", "layer") if source is None else ("layer", "mask")
        warn(f"the {lacking} has no CRS, so it is taken to have the {other}'s")
    return Polygon(*rings)


def _across_antimeridian(box: Bounds, crs: Any) -> Polygon:
    """The box is drawn twice, a turn apart, so that longitudes may run to 180 or to 360."""
    west, south, east, north = box
    are_longitudes = west <= 360 and east >= -180 and west <= east + 360
    if not (are_longitudes and south <= north and crs and _crs.kind_of(crs) == "degrees"):
        raise ValueError(
            f"the window {box} needs xmin <= xmax and ymin <= ymax; only on a layer whose CRS is"
            " longitude and latitude may it cross the antimeridian"
        )
    if (span := east + 360 - west) > 180:
        warn(f"xmin is beyond xmax, so the box runs east from {west:.9g} over {span:.9g} degrees")
    south, north = np.clip([south, north], -_BEYOND_POLE, _BEYOND_POLE)
    corners = [
        corner
        for left, right in ((west - 360, east), (west, east + 360))
        for corner in ((left, south), (right, south), (right, north), (left, north))
    ]
    return Polygon(corners, [0, 4, 8], [0, 1, 2])
