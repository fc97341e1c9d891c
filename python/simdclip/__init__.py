"""Batch clipping: the exact answer, rounded once.

`clip_segments`, `clip_polylines`, `clip_xy` and `clip_areas` work on NumPy arrays. `clip`,
`clip_by_rect` and `tile` work on shapely geometries, GeoPandas objects and Arrow arrays.
`simdclip.dask` spreads them over a cluster.
"""

from . import _native
from ._areas import Areas, clip_areas
from ._geometry import clip, clip_by_rect, tile
from ._layer import Tiles
from ._options import CUT_END, CUT_START, OUTSIDE, algorithms, isas
from ._polylines import Polylines, clip_polylines, clip_xy
from ._segments import Segments, clip_segments
from ._windows import Grid, Polygon

__version__ = _native.version()

__all__ = [
    "CUT_END",
    "CUT_START",
    "OUTSIDE",
    "Areas",
    "Grid",
    "Polygon",
    "Polylines",
    "Segments",
    "Tiles",
    "algorithms",
    "clip",
    "clip_areas",
    "clip_by_rect",
    "clip_polylines",
    "clip_segments",
    "clip_xy",
    "isas",
    "tile",
]
