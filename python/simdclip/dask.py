"""Clips and tiles a dask-geopandas frame, partition by partition.

`python -m simdclip.dask` does so for a GeoParquet dataset, on a local or a given cluster.
"""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from . import _geometry
from ._options import Edges
from ._windows import Bounds, Grid, Polygon

try:
    import dask
    import dask_geopandas
    import shapely

    from ._shapely import misses
except ImportError as error:
    raise ImportError("simdclip.dask needs more: pip install 'simdclip[dask]'") from error

__all__ = ["clip", "tile"]


def clip(
    lines: Any,
    mask: Any,
    *,
    keep: Literal["inside", "outside"] = "inside",
    edges: Edges = "closed",
    join_rings: bool = False,
) -> Any:
    """`simdclip.clip` with `drop_empty`, lazily. Partitions that miss the mask are never read."""
    window = _geometry.as_window(mask, lines._meta)
    if keep == "inside":
        lines = _partitions_near(lines, window)
    options = {"keep": keep, "edges": edges, "join_rings": join_rings, "drop_empty": True}
    return _map(lines, _geometry.clip, window, options)


def tile(
    lines: Any, grid: Grid, *, join_rings: bool = False, columns: tuple[str, str] = ("col", "row")
) -> Any:
    """`simdclip.tile`, lazily. Partitions that miss the grid are never read."""
    options = {"join_rings": join_rings, "columns": columns}
    return _map(_partitions_near(lines, grid), _geometry.tile, grid, options)


def _partitions_near(lines: Any, window: Bounds | Polygon | Grid) -> Any:
    if lines.spatial_partitions is None:
        return lines
    near = np.flatnonzero(~misses(shapely.bounds(np.asarray(lines.spatial_partitions)), window))
    if len(near) == 0:
        no_rows = lines._meta.copy()
        no_rows.attrs.pop("spatial_partitions", None)
        return dask_geopandas.from_geopandas(no_rows, npartitions=1)
    return lines.partitions[near.tolist()]


def _map(
    lines: Any, function: Any, window: Bounds | Polygon | Grid, options: dict[str, Any]
) -> Any:
    # Running on no rows finds the columns, and raises for a bad argument before any work starts.
    meta = function(lines._meta, window, **options)
    # As a task of its own, the window is sent to each worker and prepared there only once.
    shared = dask.delayed(window, traverse=False)
    result = lines.map_partitions(function, shared, meta=meta, **options)
    # Pieces stay within the bounds of their lines.
    result.spatial_partitions = lines.spatial_partitions
    return result


if __name__ == "__main__":
    from ._dask_command import main

    raise SystemExit(main())
