"""The calls for whole geometries, which hand shapely, GeoPandas and Arrow input to its module."""

from __future__ import annotations

import sys
import warnings
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array
from ._options import Edges, Options, choice
from ._windows import Bounds, Grid, Polygon, as_rectangle


class Tiles(NamedTuple):
    """The answer of `tile` for an array: one row for each input and cell, in that order."""

    geometry: Any
    source: NDArray[np.intp]
    col: NDArray[np.int64]
    row: NDArray[np.int64]


def clip_by_rect(geometry: Any, xmin: float, ymin: float, xmax: float, ymax: float) -> Any:
    """Stands in for `shapely.clip_by_rect` on lines, and takes whatever `clip` takes.

    As there, stretches along the boundary are left out, and a miss is an empty collection.
    """
    window = as_rectangle((xmin, ymin, xmax, ymax))
    return _clip(geometry, window, Options(edges="open"), False, "GEOMETRYCOLLECTION EMPTY")


def clip(
    lines: Any,
    mask: Any,
    *,
    keep: Literal["inside", "outside"] = "inside",
    edges: Edges = "closed",
    join_rings: bool = False,
    drop_empty: bool = False,
    threads: int = 1,
    isa: str | None = None,
) -> Any:
    """Clips lines to a mask, row for row, and returns the same kind of container.

    `lines` is a shapely geometry or an array of them, a GeoSeries, a GeoDataFrame, or a GeoArrow
    line or WKB array. `mask` is (xmin, ymin, xmax, ymax), a `Polygon`, or polygons from shapely or
    GeoPandas, of which the union counts; one with a CRS is reprojected to that of the lines.

    A miss is an empty line. `drop_empty` leaves out the rows that are empty or missing.
    """
    choice("keep", keep, ("inside", "outside"))
    options = Options(keep, edges, threads, isa, join_rings)
    return _clip(lines, mask, options, drop_empty, "LINESTRING EMPTY")


def tile(
    lines: Any,
    grid: Grid,
    *,
    join_rings: bool = False,
    columns: tuple[str, str] = ("col", "row"),
    threads: int = 1,
    isa: str | None = None,
) -> Any:
    """Cuts lines into the cells of a grid, giving one row for each line and cell that it crosses.

    `lines` is as for `clip`. A GeoDataFrame or GeoSeries gives a GeoDataFrame with each row's index
    and attributes, and its cell in the two new `columns`. An array gives `Tiles`.
    """
    if not isinstance(grid, Grid):
        raise TypeError(f"grid is a {type(grid).__name__}, not a simdclip.Grid")
    options = Options(threads=threads, isa=isa, join_rings=join_rings)
    if _is_arrow(lines):
        from . import _arrow

        return _tiles(*_arrow.kept_rows(lines, grid, options), grid)

    from . import _shapely

    geometries = _geometries_of(lines)
    if geometries.ndim > 1:
        raise ValueError(f"lines has shape {geometries.shape}, not (n,)")
    if not _is_geopandas(lines):
        return _tiles(*_shapely.tile(geometries.reshape(-1), grid, options), grid)

    frame = lines if lines.ndim == 2 else lines.to_frame(lines.name or "geometry")
    col, row = columns
    if col == row or col in frame.columns or row in frame.columns:
        raise ValueError(
            f"{col!r} and {row!r} are not two new columns; choose others with columns="
        )
    tiles = _tiles(*_shapely.tile(geometries, grid, options), grid)
    frame = _with_geometry(frame.take(tiles.source), tiles.geometry)
    frame[col], frame[row] = tiles.col, tiles.row
    return frame


def as_window(mask: Any, lines: Any, stacklevel: int = 3) -> Bounds | Polygon:
    """The rectangle or prepared polygon of a mask, in the CRS of the lines."""
    if isinstance(mask, Polygon):
        return mask
    if isinstance(mask, Grid):
        raise TypeError("the mask is a Grid; use simdclip.tile for that")
    if _is_geopandas(mask):
        crs = getattr(lines, "crs", None)
        if crs is not None and mask.crs is not None:
            mask = mask if mask.crs == crs else mask.to_crs(crs)
        elif _is_geopandas(lines) and crs != mask.crs:
            warnings.warn("only one of the lines and the mask has a CRS", stacklevel=stacklevel)
        return Polygon.from_geometry(_geometries_of(mask))
    if any(hasattr(item, "geom_type") for item in np.asarray(mask, dtype=object).flat):
        return Polygon.from_geometry(mask)
    return as_rectangle(mask)


def _is_instance(value: object, module: str, *names: str) -> bool:
    """Imports nothing: a value cannot come from a module that is not loaded."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, n) for n in names))


def _is_geopandas(value: object) -> bool:
    return _is_instance(value, "geopandas", "GeoSeries", "GeoDataFrame")


def _is_arrow(value: object) -> bool:
    exports = hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")
    return exports and not _is_instance(value, "pandas", "Series", "DataFrame")


def _geometries_of(lines: Any) -> Array:
    from ._shapely_input import as_geometries

    if _is_geopandas(lines):
        return np.asarray(lines.geometry.array)
    if _is_instance(lines, "dask.dataframe", "Series", "DataFrame"):
        raise TypeError("lines is a Dask collection; use simdclip.dask for that")
    return as_geometries(lines)


def _with_geometry(lines: Any, geometries: Array) -> Any:
    """A GeoSeries or GeoDataFrame like `lines`."""
    from geopandas.array import GeometryArray

    values = GeometryArray(geometries, crs=lines.crs)
    if lines.ndim == 1:
        return type(lines)(values, index=lines.index, name=lines.name)
    frame = lines.copy()
    frame[lines.geometry.name] = values
    return frame


def _tiles(geometry: Any, source: Array, cell: Array, grid: Grid) -> Tiles:
    row, col = np.divmod(cell.astype(np.int64), grid.cols)
    return Tiles(geometry, source, col, row)


def _clip(lines: Any, mask: Any, options: Options, drop_empty: bool, miss: str) -> Any:
    if _is_arrow(lines):
        from . import _arrow

        column = _arrow.read(lines)
        return _arrow.clip(column, as_window(mask, column), options, drop_empty)

    from . import _shapely

    window = as_window(mask, lines, stacklevel=4)
    geometries = _geometries_of(lines)
    result, has_piece = _shapely.clip(geometries.reshape(-1), window, options, miss)
    if not _is_geopandas(lines):
        return result[has_piece] if drop_empty else result.reshape(geometries.shape)[()]
    if drop_empty:
        lines, result = lines.take(np.flatnonzero(has_piece)), result[has_piece]
    return _with_geometry(lines, result)
