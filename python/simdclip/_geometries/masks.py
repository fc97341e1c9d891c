"""Turns a mask into a window in the coordinates of a layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arrays import Array, Rings
from .._base.callers import is_arrow, is_geopandas, warn
from .._window.crs import check_epochs, epoch_of, is_same, kind_of, reproject
from .._window.mistakes import check_area
from .._window.shapes import Bounds, Grid, Polygon, Zones, as_plain_window
from .containers import container_of

_BEYOND_POLE = 1000  # Stands for an infinite bound.


def as_window(mask: Any, layer: Any) -> Bounds | Polygon:
    """`layer` has a `crs`, which may be None, if it is of a kind that can have one."""
    window = _read_mask(mask, layer)
    if isinstance(window, tuple) and len(window) == 4 and window[0] > window[2]:
        window = _across_antimeridian(window, getattr(layer, "crs", None))
    check_area(window)
    return window


def _read_mask(mask: Any, layer: Any) -> Bounds | Polygon:
    if isinstance(mask, Polygon):
        return mask
    if isinstance(mask, Grid):
        raise TypeError("the mask is a Grid; use simdclip.tile for that")
    if isinstance(mask, Zones):
        raise TypeError("the mask is Zones; use simdclip.split for that")
    if not _holds_geometries(mask):
        return as_plain_window(mask)
    given = container_of(mask)
    return Polygon(*moved_rings(given.features.to_shapely(), given.owner, layer, "mask")[0])


def _holds_geometries(mask: Any) -> bool:
    if is_geopandas(mask):
        return True
    is_listed = isinstance(mask, list | tuple) or hasattr(mask, "__array__")
    if is_arrow(mask):
        may_be_bounds = is_listed and not hasattr(mask, "columns") and len(mask) <= 6
        return not (may_be_bounds and np.asarray(mask).dtype.kind in "iuf")
    items = np.asarray(mask, dtype=object).ravel() if is_listed else [mask]
    return len(items) == 0 or any(hasattr(item, "geom_type") for item in items)


def _crs_of(owner: Any, geometries: Any) -> Any:
    """A plain Series may have it in its array, and shapely geometries as their SRID."""
    from .._base.shapely_input import srid_of

    crs = getattr(getattr(owner, "array", None), "crs", getattr(owner, "crs", None))
    return srid_of(geometries) if crs is None else crs


def moved_rings(geometries: Array, owner: Any, layer: Any, role: str) -> tuple[Rings, Array]:
    """What `polygon_rings` gives, moved from the CRS of their owner to that of the layer."""
    from .._base.shapely_input import polygon_rings

    rings, offsets = polygon_rings(geometries, role)
    if len(rings[0]) == 0:
        return rings, offsets
    name = role if role == "mask" else "layer of zones"
    source = _crs_of(owner, geometries)
    # Looking for a layer's SRID is of use only if there is something to compare it with.
    target = getattr(layer, "crs", None) if source is None else _crs_of(layer, layer)
    epoch, layer_epoch = epoch_of(owner), epoch_of(layer)
    check_epochs(epoch, layer_epoch, name)
    if source is None or target is None:
        if source is not target and hasattr(owner, "crs") and hasattr(layer, "crs"):
            lacking, other = (name, "layer") if source is None else ("layer", name)
            warn(f"the {lacking} has no CRS, so it is taken to have that of the {other}")
    elif not is_same(source, target):
        rings, origins = reproject(rings, source, target, name, epoch or layer_epoch)
        offsets = np.searchsorted(origins, offsets)
    return rings, offsets


def _across_antimeridian(box: Bounds, crs: Any) -> Polygon:
    """The box is drawn twice, a turn apart, so that longitudes may run to 180 or to 360."""
    west, south, east, north = box
    are_longitudes = west <= 360 and east >= -180 and west <= east + 360
    if not (are_longitudes and south <= north and crs and kind_of(crs) == "degrees"):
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
