"""Clips, tiles and splits a dask-geopandas frame, partition by partition.

`python -m simdclip.dask` does so for a GeoParquet dataset, on a local or a given cluster.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from ._base.arrays import Array
from ._base.boxes import misses
from ._base.callers import is_geopandas
from ._base.options import Edges, Options, choice
from ._columns.features import cover_of
from ._geometries import calls
from ._geometries.containers import container_of
from ._geometries.masks import as_window
from ._geometries.zones import ZoneLayer, as_zones
from ._window.mistakes import check_extent
from ._window.shapes import Grid

try:
    import dask
    import dask_geopandas
    import shapely
except ImportError as error:
    raise ImportError("simdclip.dask needs more: pip install 'simdclip[dask]'") from error

__all__ = ["clip", "split", "tile"]


def clip(
    lines: Any,
    mask: Any,
    keep_geom_type: bool = False,
    sort: bool = False,
    *,
    keep: Literal["inside", "outside"] = "inside",
    edges: Edges = "closed",
    join_rings: bool = False,
    trust_bounds: bool = False,
) -> Any:
    """`simdclip.clip` with `drop_empty`, lazily.

    With `trust_bounds`, a partition whose box in `spatial_partitions` misses the mask is not read.
    Those boxes may be what the files say of themselves, and one that is out of date loses rows.
    """
    choice("keep", keep, ("inside", "outside"))
    options = Options(keep, edges, join_rings=join_rings)
    window = as_window(_computed(mask), _meta_of(lines))
    return _map(lines, calls.clip_rows, window, options, trust_bounds)


def tile(
    lines: Any,
    grid: Grid | None = None,
    *,
    zoom: int | None = None,
    buffer: float = 0.0,
    crs: Any = None,
    join_rings: bool = False,
    columns: tuple[str, str] = ("col", "row"),
    trust_bounds: bool = False,
) -> Any:
    """`simdclip.tile`, lazily. `trust_bounds` is as for `clip`."""
    cells = calls.as_cells(grid, zoom, buffer, crs, _meta_of(lines))
    options = Options(join_rings=join_rings)
    return _map(lines, calls.tile_rows, cells, options, trust_bounds, columns=columns)


def split(
    features: Any,
    zones: Any,
    *,
    fields: Sequence[Any] | None = None,
    column: str = "zone",
    edges: Edges = "closed",
    join_rings: bool = False,
    trust_bounds: bool = False,
) -> Any:
    """`simdclip.split`, lazily. Each worker holds all zones. `trust_bounds` is as for `clip`."""
    given = as_zones(_computed(zones), _meta_of(features), fields)
    options = Options(edges=edges, join_rings=join_rings)
    return _map(features, calls.split_rows, given, options, trust_bounds, column=column)


def _computed(polygons: Any) -> Any:
    return polygons.compute() if dask.is_dask_collection(polygons) else polygons


def _meta_of(lines: Any) -> Any:
    """The frame's columns and CRS, with no rows."""
    if not is_geopandas(meta := getattr(lines, "_meta", None)):
        raise TypeError(
            f"the layer is a {type(lines).__name__} that is not a dask-geopandas frame with an"
            " active geometry; for a Dask frame, choose one with set_geometry"
        )
    return meta


def _may_be_stale(step: Any, name: str) -> bool:
    """dask-geopandas keeps a frame's bounds when its geometry is assigned to, or when another
    column of geometries is picked, and `persist` and `optimize` hide whether that was done."""
    kind = type(step).__name__
    if kind == "Assign":
        return name in step.keys
    if kind == "Fused" or (kind == "FromGraph" and step.operand("name_prefix") != "read_parquet"):
        return True
    try:
        types = getattr(step._meta, "dtypes", [])
    except NotImplementedError:  # It is a delayed value, such as the window of an earlier call.
        return False
    return sum(str(dtype) == "geometry" for dtype in np.ravel(types)) > 1


def _stated_regions(lines: Any) -> Any:
    regions, name = lines.spatial_partitions, lines._meta.geometry.name
    if regions is None or len(regions) != lines.npartitions:
        return None
    return None if any(_may_be_stale(step, name) for step in lines.expr.walk()) else regions


def _boxes_of(regions: Any) -> Array:
    """A file's box across the antimeridian arrives inside out, as a rectangle wound clockwise."""
    shapes = np.asarray(regions)
    boxes: Array = shapely.bounds(shapes)
    rings = shapely.get_exterior_ring(shapes)
    inverted = (shapely.get_num_points(rings) == 5) & ~shapely.is_ccw(rings)
    inverted &= shapely.area(shapes) == shapely.area(shapely.envelope(shapes))
    boxes[inverted, 0], boxes[inverted, 2] = -np.inf, np.inf
    boxes[np.isnan(boxes[:, 0])] = -np.inf, -np.inf, np.inf, np.inf
    return boxes


def _only(lines: Any, chosen: Array) -> Any:
    if len(chosen) > 0:
        return lines.partitions[chosen.tolist()]
    no_rows = lines._meta.copy()
    no_rows.attrs.pop("spatial_partitions", None)
    return dask_geopandas.from_geopandas(no_rows, npartitions=1)


class _Whole:
    """Dask would take a tuple apart, and its type with it."""

    def __init__(self, *arguments: Any) -> None:
        self.arguments = arguments


def _apply(partition: Any, function: Any, shared: _Whole, **named: Any) -> Any:
    return function(container_of(partition), *shared.arguments, **named)


def _map(
    lines: Any, function: Any, window: Any, options: Options, trust_bounds: bool, **named: Any
) -> Any:
    # Running on no rows finds the columns, and raises for a bad argument before any work starts.
    meta = function(container_of(lines._meta), window, options, **named)
    if (regions := _stated_regions(lines)) is not None:
        boxes, cover = (
            _boxes_of(regions),
            cover_of(window.window if isinstance(window, ZoneLayer) else window),
        )
        check_extent(boxes, cover, is_stated=True)
        # Nothing tells boxes that were computed from those that a file only claims.
        if trust_bounds and options.keep == "inside":
            lines = _only(lines, np.flatnonzero(~misses(boxes, cover)))
            regions = lines.spatial_partitions
    # As a task of its own, the window is sent to each worker and prepared there only once.
    shared = dask.delayed(_Whole(window, options), traverse=False)
    result = lines.map_partitions(_apply, function, shared, meta=meta, **named)
    # Pieces stay within the boxes of their geometries.
    result.spatial_partitions = regions
    return result


if __name__ == "__main__":
    from ._dask.command import main

    raise SystemExit(main())
