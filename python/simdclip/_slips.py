"""Warnings about windows that are valid, but seldom what was meant."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np

from ._arrays import Array
from ._boxes import apart, union
from ._kinds import warn
from ._windows import Bounds, Grid, Polygon, Zones, as_plain_window, boxes_of_window

_FLAT = {2: ("area", "xmin, ymin, xmax, ymax"), 3: ("volume", "xmin, ymin, zmin, xmax, ymax, zmax")}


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


def check_extent(boxes: Array, cover: Array, *, is_stated: bool = False) -> None:
    """`boxes` are those of a layer's geometries or partitions, and `cover` those of the window."""
    extent = union(boxes)
    if len(cover) and not np.isnan(cover).any() and apart(cover, extent).all():
        bounds = ", ".join(np.char.mod("%.9g", extent))
        warn(
            f"the window misses the layer's whole extent, which is {'stated as ' * is_stated}"
            f"({bounds}); check its units, and that x comes before y"
        )
