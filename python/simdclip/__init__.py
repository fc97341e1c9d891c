"""Batch line clipping: the exact answer, rounded once.

`clip_segments` and `clip_polylines` work on NumPy arrays. `clip`, `clip_by_rect` and `tile` work
on shapely geometries, GeoPandas objects and Arrow arrays. `simdclip.dask` spreads them over a
cluster.
"""

from . import _native
from ._geometry import Tiles, clip, clip_by_rect, tile
from ._options import CUT_END, CUT_START, OUTSIDE, algorithms, isas
from ._polylines import Polylines, clip_polylines
from ._segments import Segments, clip_segments
from ._windows import Grid, Polygon

__version__ = _native.version()

__all__ = [
    "CUT_END",
    "CUT_START",
    "OUTSIDE",
    "Grid",
    "Polygon",
    "Polylines",
    "Segments",
    "Tiles",
    "algorithms",
    "clip",
    "clip_by_rect",
    "clip_polylines",
    "clip_segments",
    "isas",
    "tile",
]
