"""The calls for whole geometries, which hand shapely, GeoPandas and Arrow input to its module."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from ._arrays import Array
from ._kinds import is_arrow, is_geopandas, is_instance
from ._layer import Layer, tile_layer, warn_if_missed
from ._masks import as_window
from ._options import Edges, Options, choice
from ._web import WebTiles, web_tiles
from ._windows import Bounds, Grid, Polygon, as_rectangle


def clip_by_rect(geometry: Any, xmin: float, ymin: float, xmax: float, ymax: float) -> Any:
    """Stands in for `shapely.clip_by_rect`, and takes whatever `clip` takes.

    As there, what lies only on the boundary is left out, and a miss is an empty collection.
    """
    layer, window = _prepare(geometry, as_rectangle((xmin, ymin, xmax, ymax)))
    return _clip(geometry, layer, window, Options(edges="open"), miss="GEOMETRYCOLLECTION EMPTY")


def clip(
    lines: Any,
    mask: Any,
    keep_geom_type: bool = False,
    sort: bool = False,
    *,
    keep: Literal["inside", "outside"] = "inside",
    edges: Edges = "closed",
    join_rings: bool = False,
    drop_empty: bool = False,
    threads: int = 1,
    isa: str | None = None,
) -> Any:
    """Clips geometries to a mask, row for row, and returns the same kind of container.

    `lines` holds points, lines, polygons or collections: a shapely geometry or an array of them, a
    Series, a GeoSeries, a GeoDataFrame, or a GeoArrow or WKB array. `mask` is
    (xmin, ymin, xmax, ymax), a `Polygon`, or polygons from shapely or GeoPandas, of which the union
    counts; one with a CRS is moved to that of the layer.

    A miss is an empty geometry. `drop_empty` leaves out the rows that are empty or missing, as
    `geopandas.clip` does. What its `keep_geom_type` and `sort` ask for always holds here: no
    geometry loses a dimension, and rows keep their order.
    """
    choice("keep", keep, ("inside", "outside"))
    options = Options(keep, edges, threads, isa, join_rings)
    return _clip(lines, *_prepare(lines, mask), options, drop_empty)


def tile(
    lines: Any,
    grid: Grid | None = None,
    *,
    zoom: int | None = None,
    buffer: float = 0.0,
    crs: Any = None,
    join_rings: bool = False,
    columns: tuple[str, str] = ("col", "row"),
    threads: int = 1,
    isa: str | None = None,
) -> Any:
    """Cuts geometries into cells, giving one row for each geometry and cell that it has a piece in.

    `lines` is as for `clip`. The cells are those of `grid`, or the web-map tiles of level `zoom`,
    grown by `buffer` in the layer's units and numbered from the north-west. These need longitude
    and latitude, which are assumed, or Web Mercator; `crs` says which, for a layer that has none.

    A GeoDataFrame or GeoSeries gives a GeoDataFrame with each row's index and attributes, and its
    cell in the two new `columns`. Anything else gives `Tiles`.
    """
    layer = _layer_of(lines)
    owner = layer if is_arrow(lines) else lines
    cells = as_cells(grid, zoom, buffer, crs, owner)
    if hasattr(owner, "crs"):
        warn_if_missed(layer, cells)
    options = Options(threads=threads, isa=isa, join_rings=join_rings)
    return _tile(lines, layer, cells, options, columns)


def as_cells(grid: Any, zoom: int | None, buffer: float, crs: Any, layer: Any) -> Grid | WebTiles:
    if (grid is None) == (zoom is None):
        raise TypeError("tile needs either a grid or a zoom")
    if zoom is not None:
        return web_tiles(zoom, buffer, getattr(layer, "crs", None) if crs is None else crs)
    if not isinstance(grid, Grid):
        raise TypeError(f"grid is a {type(grid).__name__}, not a simdclip.Grid")
    if buffer or crs is not None:
        raise TypeError("buffer and crs go with zoom; a Grid has a buffer of its own")
    return grid


def clip_partition(frame: Any, window: Bounds | Polygon, options: Options) -> Any:
    """A partition is not the whole layer, so it gets no warnings of its own."""
    return _clip(frame, _layer_of(frame), window, options, drop_empty=True)


def tile_partition(
    frame: Any, cells: Grid | WebTiles, options: Options, columns: tuple[str, str]
) -> Any:
    return _tile(frame, _layer_of(frame), cells, options, columns)


def _layer_of(lines: Any) -> Any:
    if is_arrow(lines):
        try:
            from . import _arrow
        except ImportError as error:
            raise ImportError("Arrow arrays need PyArrow: pip install pyarrow") from error
        return _arrow.read(lines)
    if is_instance(lines, "dask.dataframe", "Series", "DataFrame"):
        raise TypeError("the layer is a Dask collection; use simdclip.dask for that")
    is_table = is_instance(lines, "pandas", "DataFrame") and not is_geopandas(lines)
    if is_table and not lines.dtypes.astype(str).isin(["object", "geometry"]).all():
        raise TypeError("the layer is a plain DataFrame; pass its column of geometries")

    from ._shapely import Geometries
    from ._shapely_input import as_geometries

    return Geometries(
        np.asarray(lines.geometry.array) if is_geopandas(lines) else as_geometries(lines)
    )


def _prepare(lines: Any, mask: Any) -> tuple[Any, Bounds | Polygon]:
    layer = _layer_of(lines)
    owner = layer if is_arrow(lines) else lines
    window = as_window(mask, owner)
    # Bare geometries are often clipped one by one to many windows, where a miss is no slip.
    if hasattr(owner, "crs"):
        warn_if_missed(layer, window)
    return layer, window


def _is_labelled(lines: Any) -> bool:
    return is_geopandas(lines) or is_instance(lines, "pandas", "Series")


def _with_geometry(lines: Any, geometries: Array) -> Any:
    """A Series, GeoSeries or GeoDataFrame like `lines`."""
    values: Any = geometries
    if hasattr(array := lines.geometry.array if is_geopandas(lines) else lines.array, "crs"):
        values = type(array)(geometries, crs=array.crs)
    if lines.ndim == 1:
        return type(lines)(values, index=lines.index, name=lines.name)
    frame = lines.copy()
    frame[lines.geometry.name] = values
    return frame


def _clip(
    lines: Any,
    layer: Any,
    window: Bounds | Polygon,
    options: Options,
    drop_empty: bool = False,
    miss: str | None = None,
) -> Any:
    if drop_empty:
        geometry, source, _ = layer.kept(window, options)
        return _with_geometry(lines.take(source), geometry) if _is_labelled(lines) else geometry
    if is_arrow(lines):
        return layer.aligned(window, options)
    geometry = layer.aligned(window, options, miss)
    return _with_geometry(lines, geometry) if _is_labelled(lines) else geometry[()]


def _tile(
    lines: Any, layer: Layer, cells: Grid | WebTiles, options: Options, columns: tuple[str, str]
) -> Any:
    if len(shape := getattr(layer, "shape", ())) > 1:
        raise ValueError(f"the layer has shape {shape}, not (n,)")
    if not is_geopandas(lines):
        tiles = tile_layer(layer, cells, options)
        if not _is_labelled(lines):
            return tiles
        return tiles._replace(geometry=_with_geometry(lines.take(tiles.source), tiles.geometry))

    frame = lines if lines.ndim == 2 else lines.to_frame(lines.name or "geometry")
    col, row = columns
    if col == row or col in frame.columns or row in frame.columns:
        raise ValueError(
            f"{col!r} and {row!r} are not two new columns; choose others with columns="
        )
    tiles = tile_layer(layer, cells, options)
    frame = _with_geometry(frame.take(tiles.source), tiles.geometry)
    frame[col], frame[row] = tiles.col, tiles.row
    return frame
