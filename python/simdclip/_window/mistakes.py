"""Warnings about windows that are valid, but seldom what was meant."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.boxes import apart, union
from .._base.callers import warn
from .shapes import Bounds, Grid, Polygon, Zones, as_plain_window, boxes_of_window

_FLAT = {2: ("area", "xmin, ymin, xmax, ymax"), 3: ("volume", "xmin, ymin, zmin, xmax, ymax, zmax")}
_CLEARLY_PAST = 180.001  # Published data often overshoots 180 degrees by a rounding error.


def check_area(window: Bounds | Polygon) -> None:
    """Bounds in plotting order often make a window that is flat."""
    bounds = window if isinstance(window, tuple) else tuple(union(boxes_of_window(window)))
    half = len(bounds) // 2
    if any(map(operator.eq, bounds[:half], bounds[half:])):
        size, order = _FLAT[half]
        warn(f"the window has no {size}; bounds go in the order ({order})")


def checked_window(window: Any) -> Any:
    """The window of a call on NumPy arrays."""
    if not isinstance(window, Polygon | Grid | Zones | str):
        check_area(window := as_plain_window(window))
    return window


def beyond_antimeridian(cover: Array) -> Array | None:
    """If the window looks like one in degrees that passes 180, that part, moved round by a turn."""
    west, south, east, north = union(cover)
    if south >= -90 and north <= 90 and east < west + 360:
        if west < 180 and east > _CLEARLY_PAST:
            return np.array([-180, south, east - 360, north])
        if west < -_CLEARLY_PAST and east > -180:
            return np.array([west + 360, south, 180, north])
    return None


def check_extent(boxes: Array, cover: Array, *, is_stated: bool = False) -> None:
    """`boxes` are those of a layer's geometries or partitions, and `cover` those of the window."""
    extent = union(boxes)
    if len(cover) and not np.isnan(cover).any() and apart(cover, extent).all():
        bounds = ", ".join(np.char.mod("%.9g", extent))
        warn(
            f"the window misses the layer's whole extent, which is {'stated as ' * is_stated}"
            f"({bounds}); check its units, and that x comes before y"
        )
    unwrapped = beyond_antimeridian(cover)
    in_degrees = (np.abs(extent) <= (180, 90, 180, 90)).all()
    if unwrapped is not None and in_degrees and not apart(extent, unwrapped):
        warn(
            "the window passes 180 degrees and does not wrap, so it leaves out longitudes"
            f" {unwrapped[0]:.9g} to {unwrapped[2]:.9g}; to cross there, give xmin beyond xmax"
        )
