"""Boxes, as rows of (xmin, ymin, xmax, ymax). A row of NaN is the box of nothing known."""

from __future__ import annotations

import numpy as np

from .arrays import Array


def boxes_of_runs(coordinates: Array, offsets: Array) -> Array:
    """The box of each run of vertices. Those that are not finite are left out."""
    xy = coordinates[: offsets[-1], :2]
    if not (finite := np.isfinite(xy)).all():
        xy = np.where(finite.all(axis=1, keepdims=True), xy, np.nan)
    boxes = np.full((len(offsets) - 1, 4), np.nan)
    filled = offsets[:-1] < offsets[1:]
    boxes[filled, :2] = np.fmin.reduceat(xy, offsets[:-1][filled])
    boxes[filled, 2:] = np.fmax.reduceat(xy, offsets[:-1][filled])
    return boxes


def union(boxes: Array) -> Array:
    """The box around them all."""
    # NumPy reduces one long column many times faster than it does many short rows.
    ends = zip((np.fmin, np.fmin, np.fmax, np.fmax), boxes.T, strict=True)
    return np.array([end.reduce(side, initial=np.nan) for end, side in ends])


def apart(boxes: Array, other: Array) -> Array:
    """Which boxes lie clear of the other one. NaN does not."""
    xmin, ymin, xmax, ymax = other
    left, bottom, right, top = boxes.T
    clear: Array = (right < xmin) | (left > xmax) | (top < ymin) | (bottom > ymax)
    return clear


def misses(boxes: Array, cover: Array) -> Array:
    """Which boxes surely lie clear of all those in `cover`.

    These are judged as two groups, since a window may have parts at both ends of the map.
    """
    if len(cover) == 0:
        return ~np.isnan(boxes[:, 0])
    cover = cover[np.argsort(cover[:, 0])]
    gaps = cover[1:, 0] - np.maximum.accumulate(cover[:-1, 2])
    if not (gaps > 0).any():
        return apart(boxes, union(cover))
    west, east = np.split(cover, [gaps.argmax() + 1])
    clear: Array = apart(boxes, union(west)) & apart(boxes, union(east))
    return clear
