"""The calls for whole geometries, which hand shapely, GeoPandas and Arrow input to its module."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypeVar

import numpy as np

from .._base.options import Edges, Options, choice
from .._columns.features import tile_features, warn_if_missed
from .._window.shapes import Bounds, Grid, Polygon, Shape, as_bounds
from .._window.web_tiles import WebTiles, web_tiles
from .containers import Container, container_of
from .masks import as_window
from .zones import Split, ZoneLayer, as_zones

_Window = TypeVar("_Window", bound=Shape | WebTiles)


def clip_by_rect(geometry: Any, xmin: float, ymin: float, xmax: float, ymax: float) -> Any:
    """Stands in for `shapely.clip_by_rect`, and takes whatever `clip` takes.

    As there, what lies only on the boundary is left out, and a miss is an empty collection.
    """
    layer = container_of(geometry)
    window = _checked(layer, as_window(as_bounds((xmin, ymin, xmax, ymax)), layer.owner))
    options, miss = Options(edges="open"), "GEOMETRYCOLLECTION EMPTY"
    return layer.rebuilt(layer.features.aligned(window, options, miss))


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
    Series, a GeoSeries, a GeoDataFrame, or an Arrow array or table. `mask` is
    (xmin, ymin, xmax, ymax), the same with z for lines that have it, a `Polygon`, or polygons in
    any of those containers, of which the union counts. One with a CRS is moved to the layer's.

    A miss is an empty geometry. `drop_empty` leaves out the rows that are empty or missing, as
    `geopandas.clip` does. What its `keep_geom_type` and `sort` ask for always holds here: no
    geometry loses a dimension, and rows keep their order.
    """
    choice("keep", keep, ("inside", "outside"))
    options = Options(keep, edges, threads, isa, join_rings)
    layer = container_of(lines)
    window = _checked(layer, as_window(mask, layer.owner))
    if drop_empty:
        return clip_rows(layer, window, options)
    return layer.rebuilt(layer.features.aligned(window, options, None))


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

    A GeoDataFrame, GeoSeries or Arrow table gives a table with each row's index and attributes, and
    its cell in the two new `columns`. Anything else gives `Tiles`.
    """
    layer = container_of(lines)
    cells = _checked(layer, as_cells(grid, zoom, buffer, crs, layer.owner))
    options = Options(threads=threads, isa=isa, join_rings=join_rings)
    return tile_rows(layer, cells, options, columns)


def split(
    features: Any,
    zones: Any,
    *,
    fields: Sequence[Any] | None = None,
    column: str = "zone",
    edges: Edges = "closed",
    join_rings: bool = False,
    threads: int = 1,
    isa: str | None = None,
) -> Any:
    """Cuts geometries by many polygons, giving one row for each geometry and zone that it is in.

    `features` and `zones` are each as `lines` is for `clip`, and `zones` may also be `Zones`. They
    may overlap, and are moved to the CRS of the features. With `edges="half-open"`, a line or point
    on the border between two zones goes to only one of them.

    A GeoDataFrame, GeoSeries or Arrow table gives a table with each row's index and attributes, the
    zone's index or position in `column`, and the zone's `fields`, by default all. A field whose
    name is taken becomes `NAME_2`. Anything else gives `Split`.
    """
    layer = container_of(features)
    given = as_zones(zones, layer.owner, fields)
    _checked(layer, given.window)
    return split_rows(layer, given, Options("inside", edges, threads, isa, join_rings), column)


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


def _checked(layer: Container, window: _Window) -> _Window:
    # Bare geometries are often clipped one by one to many windows, where a miss is no slip.
    if hasattr(layer.owner, "crs"):
        warn_if_missed(layer.features, window)
    return window


def _check_flat(layer: Container) -> None:
    if len(shape := getattr(layer.features, "shape", ())) > 1:
        raise ValueError(f"the layer has shape {shape}, not (n,)")


def clip_rows(layer: Container, window: Bounds | Polygon, options: Options) -> Any:
    geometry, source, _ = layer.features.kept(window, options)
    return layer.rebuilt(geometry, source)


def tile_rows(
    layer: Container, cells: Grid | WebTiles, options: Options, columns: tuple[str, str]
) -> Any:
    _check_flat(layer)
    col, row = columns
    if layer.names is not None and (col == row or col in layer.names or row in layer.names):
        raise ValueError(
            f"{col!r} and {row!r} are not two new columns; choose others with columns="
        )
    tiles = tile_features(layer.features, cells, options)
    if layer.names is None:
        return tiles._replace(geometry=layer.rebuilt(tiles.geometry, tiles.source))
    return layer.widened(tiles.geometry, tiles.source, {col: tiles.col, row: tiles.row})


def split_rows(layer: Container, zones: ZoneLayer, options: Options, column: str) -> Any:
    _check_flat(layer)
    geometry, source, cell = layer.features.kept(zones.window, options)
    zone = cell.astype(np.int64)
    if layer.names is None:
        return Split(layer.rebuilt(geometry, source), source, zone, zones.fields_of(zone))
    return layer.widened(geometry, source, zones.columns_of(zone, column, layer.names))
