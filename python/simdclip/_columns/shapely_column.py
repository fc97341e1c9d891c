"""Arrays of shapely geometries."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import GeometryType

from .._base.arrays import Array, offsets_of
from .._base.boxes import misses
from .._base.options import CUT_START, Options
from .._window.shapes import Bounds, Polygon, Shape, boxes_of_window
from .antimeridian import warn_of_jump
from .features import Kept
from .rows import Kind, cells_of, clip_to_rows, gather
from .wkb import JUMPS, joined, traits_of_wkb
from .wkb_clip import clip_wkb, renumbering

_SINGLE: dict[Kind, Any] = {
    "points": GeometryType.POINT,
    "lines": GeometryType.LINESTRING,
    "areas": GeometryType.POLYGON,
}
_MULTI: dict[Kind, Any] = {
    "lines": GeometryType.MULTILINESTRING,
    "areas": GeometryType.MULTIPOLYGON,
}
_EMPTY_BY_DIMENSION = ["POINT EMPTY", "LINESTRING EMPTY", "POLYGON EMPTY"]


class Geometries:
    """`Features`. What is kept whole comes back as the same object."""

    def __init__(self, geometries: Array, crs: Any = None) -> None:
        self._crs = crs
        self.shape = geometries.shape
        self._all = geometries.reshape(-1)

    def __len__(self) -> int:
        return len(self._all)

    @functools.cached_property
    def _boxes(self) -> Array:
        boxes: Array = shapely.bounds(self._all)
        return boxes

    def boxes(self) -> Array:
        return self._boxes

    def take(self, rows: Array) -> Geometries:
        return Geometries(self._all[rows], self._crs)

    def to_shapely(self) -> Array:
        return self._all

    def join(self, geometries: Sequence[Array], order: Array) -> Array:
        joined: Array = np.concatenate(geometries)[order]
        return joined

    def kept(self, window: Shape, options: Options) -> Kept:
        whole, _, cut = self._clip(window, options)
        source = np.concatenate([np.flatnonzero(whole), cut.source])
        order = np.argsort(source, kind="stable")
        geometry = self.join([self._all[whole], cut.geometry], order)
        return Kept(geometry, source[order], cut.cell[order] if len(cut.cell) else cut.cell)

    def aligned(self, window: Bounds | Polygon, options: Options, miss: str | None) -> Any:
        """Row for row. `miss` is WKT; None gives an empty geometry of the input's dimension."""
        _, gone, cut = self._clip(window, options)
        result = self._all.copy()
        if miss is None:
            empties = shapely.from_wkt(_EMPTY_BY_DIMENSION)
            result[gone] = empties[shapely.get_dimensions(self._all[gone])]
        else:
            result[gone] = shapely.from_wkt(miss)
        result[cut.source] = cut.geometry
        return result.reshape(self.shape)[()]

    def _clip(self, window: Shape, options: Options) -> tuple[Array, Array, Kept]:
        """Which rows their boxes show to be kept whole, which others are not empty, and the
        pieces of those."""
        # GEOS stores each geometry's box, which settles most of them without reading a vertex.
        outside = misses(self._boxes, boxes_of_window(window))
        is_rectangle = isinstance(window, tuple) and len(window) == 4
        inside = _within(self._boxes, window) if is_rectangle else np.zeros_like(outside)
        whole, gone = (inside, outside) if options.keep == "inside" else (outside, inside)
        undecided = np.flatnonzero(~(inside | outside))
        undecided = undecided[shapely.get_num_coordinates(self._all[undecided]) > 0]
        gone[undecided] = True
        if self._crs is not None:
            self._check_jumps(~inside)
        return whole, gone, _clip_each(self._all[undecided], undecided, window, options)

    def _check_jumps(self, chosen: Array) -> None:
        is_wide = self._boxes[:, 2] - self._boxes[:, 0] > 180
        if len(wide := self._all[is_wide & chosen]) and self._crs.is_geographic:
            traits = traits_of_wkb(*joined(shapely.to_wkb(wide)), np.arange(len(wide)))
            if (traits & JUMPS).any():
                warn_of_jump(self._crs)


def _within(boxes: Array, rectangle: Any) -> Array:
    """Strictly, so that the answer holds for open edges too."""
    xmin, ymin, xmax, ymax = rectangle
    left, bottom, right, top = boxes.T
    inside: Array = (left > xmin) & (right < xmax) & (bottom > ymin) & (top < ymax)
    return inside


def _has_m(geometries: Array) -> Any:
    readable = hasattr(shapely, "has_m") and shapely.geos_version >= (3, 12, 0)
    return shapely.has_m(geometries) if readable else False


def _clip_each(geometries: Array, numbers: Array, window: Shape, options: Options) -> Kept:
    """A plain run of x and y goes through arrays. The rest go through WKB, which loses nothing."""
    types = shapely.get_type_id(geometries)
    plain = (shapely.get_srid(geometries) == 0) & (shapely.get_num_interior_rings(geometries) == 0)
    plain &= ~(shapely.has_z(geometries) | _has_m(geometries))
    left = np.ones(len(geometries), bool)
    answers = []
    for kind, type in _SINGLE.items():
        if len(rows := np.flatnonzero(plain & (types == type))):
            left[rows] = False
            with renumbering(numbers[rows]):
                answers.append((rows, _clip_plain(kind, geometries[rows], window, options)))
    with renumbering(numbers[left]):
        answers.append((np.flatnonzero(left), _clip_wkb(geometries[left], window, options)))
    columns = [(kept.geometry, numbers[rows[kept.source]], kept.cell) for rows, kept in answers]
    return Kept(*map(np.concatenate, zip(*columns, strict=True)))


def _clip_plain(kind: Kind, geometries: Array, window: Shape, options: Options) -> Kept:
    levels = [] if kind == "points" else [offsets_of(shapely.get_num_coordinates(geometries))]
    if kind == "areas":
        levels.append(np.arange(len(geometries) + 1))
    options = options._replace(whole_by_index=True)
    rows = clip_to_rows(kind, shapely.get_coordinates(geometries), levels, window, options)
    result = geometries[rows.source]
    counts = np.diff(rows.levels[-1])
    if len(single := np.flatnonzero(rows.is_cut & (counts == 1))):
        coordinates, offsets = gather(rows.coordinates, rows.levels, single)
        result[single] = shapely.from_ragged_array(_SINGLE[kind], coordinates, offsets[:-1])
    if len(several := np.flatnonzero(counts > 1)):
        coordinates, offsets = gather(rows.coordinates, rows.levels, several)
        result[several] = shapely.from_ragged_array(_MULTI[kind], coordinates, offsets)
    return Kept(result, rows.source, rows.cell)


def _clip_wkb(geometries: Array, window: Shape, options: Options) -> Kept:
    values, offsets = joined(shapely.to_wkb(geometries, include_srid=True))
    rows = clip_wkb(values, offsets, window, options)
    result = geometries[rows.source]
    cut = np.flatnonzero(rows.flags & CUT_START)
    data, (offsets,) = rows.values.data, rows.levels
    blobs = np.empty(len(cut), object)
    blobs[:] = [bytes(data[a:b]) for a, b in zip(offsets[cut], offsets[cut + 1], strict=True)]
    built = shapely.from_wkb(blobs)
    single = shapely.get_num_geometries(built) == 1
    built[single] = shapely.get_geometry(built[single], 0)
    result[cut] = built
    return Kept(result, rows.source, cells_of(rows.cell))
