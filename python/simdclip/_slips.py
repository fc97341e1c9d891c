"""Warnings about windows that are valid, but seldom what was meant."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Array
from ._boxes import apart, union
from ._kinds import warn
from ._windows import Bounds, Grid, Polygon, as_plane_window, boxes_of_window


def check_area(window: Bounds | Polygon) -> None:
    xmin, ymin, xmax, ymax = window if isinstance(window, tuple) else union(boxes_of_window(window))
    if xmin == xmax or ymin == ymax:
        warn("the window has no area; bounds go in the order (xmin, ymin, xmax, ymax)")


def checked_window(window: Any) -> Any:
    """The window of a call on NumPy arrays."""
    if not isinstance(window, Polygon | Grid | str):
        check_area(window := as_plane_window(window))
    return window


def check_extent(boxes: Array, cover: Array) -> None:
    """`boxes` are those of a layer's geometries or partitions, and `cover` those of the window."""
    extent = union(boxes)
    if apart(cover, extent).all():
        bounds = ", ".join(np.char.mod("%.9g", extent))
        warn(
            f"the window misses the layer's whole extent, which is ({bounds});"
            " check its units, and that x comes before y"
        )
