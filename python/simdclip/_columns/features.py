"""What the geometry calls ask of a column of geometries, and the tiling that is built on it."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Array
from .._base.boxes import apart, union
from .._base.options import Options
from .._window.mistakes import beyond_antimeridian, check_extent
from .._window.shapes import Grid, Shape, boxes_of_window
from .._window.web_tiles import WebTiles

_SAMPLE = 1024


class Kept(NamedTuple):
    """One geometry for each input, or each input and cell, that has a piece, in input order."""

    geometry: Any
    source: Array
    cell: Array


class Tiles(NamedTuple):
    """The answer of `tile` for an array: one row for each input and cell, in that order."""

    geometry: Any
    source: NDArray[np.intp]
    col: NDArray[np.int64]
    row: NDArray[np.int64]


class Features(Protocol):
    """shapely objects, or an Arrow column."""

    def __len__(self) -> int: ...

    def boxes(self) -> Array: ...

    def take(self, rows: Array) -> "Features":
        """`rows` rise."""

    def to_shapely(self) -> Array: ...

    def kept(self, window: Shape, options: Options) -> Kept: ...

    def join(self, geometries: Sequence[Any], order: Array) -> Any:
        """One column from those of several answers, in the given order."""


def warn_if_missed(layer: Features, window: Shape | WebTiles) -> None:
    """A sample of the rows settles the usual case."""
    cover = cover_of(window)
    sample = union(layer.take(np.arange(0, len(layer), len(layer) // _SAMPLE + 1)).boxes())
    if np.isnan(sample[0]) or apart(cover, sample).all() or beyond_antimeridian(cover) is not None:
        check_extent(layer.boxes(), cover)


def cover_of(window: Shape | WebTiles) -> Array:
    return np.array([window.bounds]) if isinstance(window, WebTiles) else boxes_of_window(window)


def tile_features(layer: Features, grid: Grid | WebTiles, options: Options) -> Tiles:
    if isinstance(grid, Grid):
        geometry, source, cell = layer.kept(grid, options)
        row, col = np.divmod(cell.astype(np.int64), grid.cols)
        return Tiles(geometry, source, col, row)
    answers = []
    for rows, patch in grid.patches(layer.boxes()):
        tiles = tile_features(layer if rows is None else layer.take(rows), patch.grid, options)
        source = tiles.source if rows is None else rows[tiles.source]
        answers.append(Tiles(tiles.geometry, source, *grid.numbers(patch, tiles.col, tiles.row)))
    if len(answers) == 1:
        return answers[0]
    geometries, *labels = zip(*answers, strict=True)
    source, col, row = map(np.concatenate, labels)
    order = np.argsort(source, kind="stable")
    return Tiles(layer.join(geometries, order), source[order], col[order], row[order])
