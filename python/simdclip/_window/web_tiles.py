"""The tiles of a web map, as grids that cover only the ground near the data."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from .._base.arrays import Array
from .._base.boxes import union
from .crs import check_web_datum, kind_of
from .shapes import Bounds, Grid, check_buffer, grid_of_axes

_MOST_DEGREES = 720


class Patch(NamedTuple):
    """A grid over some of the tiles, which start at these, counted from the south-west."""

    grid: Grid
    first_col: int
    first_row: int


class WebTiles(NamedTuple):
    """One zoom level."""

    zoom: int
    buffer: float
    in_degrees: bool
    is_assumed: bool
    """Whether there was no CRS to go by."""

    @property
    def half_width(self) -> float:
        return -_native.web_tile_axis(0, False, self.in_degrees, 0, 0, False)[2]

    @property
    def bounds(self) -> Bounds:
        """Columns repeat without end."""
        _, bottom, _, top = self._replace(zoom=0)._patch(np.zeros(4), wraps=False).grid.bounds
        return -np.inf, bottom, np.inf, top

    def patches(self, boxes: Array) -> Iterator[tuple[Array | None, Patch]]:
        """A patch for the rows on the map, and one for any that run beyond 180 degrees.

        None stands for all the rows.
        """
        if self.is_assumed and len(far := np.nonzero(np.abs(boxes) > _MOST_DEGREES)[0]):
            raise ValueError(
                f"geometry {far[0]} is not in longitude and latitude;"
                " for Web Mercator, give crs=3857"
            )
        wraps = (boxes[:, 0] < -self.half_width) | (boxes[:, 2] > self.half_width)
        if not wraps.any():
            yield None, self._patch(union(boxes), wraps=False)
            return
        for beyond in False, True:
            rows = np.flatnonzero(wraps == beyond)
            yield rows, self._patch(union(boxes[rows]), beyond)

    def numbers(self, patch: Patch, col: Array, row: Array) -> tuple[Array, Array]:
        """The XYZ numbers of a patch's cells: rows count from the north."""
        count = 1 << self.zoom
        return (col + patch.first_col) % count, count - 1 - (row + patch.first_row)

    def _patch(self, box: Array, wraps: bool) -> Patch:
        xmin, ymin, xmax, ymax = np.nan_to_num(box)
        first_col, x = self._axis(False, xmin, xmax, wraps)
        first_row, y = self._axis(True, ymin, ymax, False)
        return Patch(grid_of_axes(x, y), first_col, first_row)

    def _axis(self, is_y: bool, low: float, high: float, wraps: bool) -> tuple[int, _native.Axis]:
        first, cells, origin, size, lines = _native.web_tile_axis(
            self.zoom, is_y, self.in_degrees, low - self.buffer, high + self.buffer, wraps
        )
        return first, (cells, origin, size, np.frombuffer(lines) if lines else None, self.buffer)


def web_tiles(zoom: int, buffer: float, crs: Any) -> WebTiles:
    kind = "degrees" if crs is None else kind_of(crs)
    if kind == "other":
        raise ValueError(
            "zoom needs longitude and latitude, or Web Mercator;"
            " reproject the layer with to_crs(3857), or give a Grid"
        )
    if crs is not None:
        check_web_datum(crs)
    tiles = WebTiles(operator.index(zoom), float(buffer), kind == "degrees", crs is None)
    tiles._patch(np.zeros(4), wraps=False)  # Refuses a bad zoom or buffer.
    check_buffer(tiles.buffer, 2 * tiles.half_width / 2**tiles.zoom)
    return tiles
