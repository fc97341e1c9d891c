"""Batch clipping: the exact answer, rounded once.

`clip_segments`, `clip_indexed`, `clip_polylines`, `clip_xy`, `clip_areas` and `Layer` work on NumPy
arrays. `clip`, `clip_by_rect`, `tile` and `split` work on shapely geometries, GeoPandas objects and
Arrow data. `simdclip.dask` spreads them over a cluster.
"""

import sys as _sys
import typing as _typing

from . import _native, _pickles
from ._arrays.areas import Areas, clip_areas
from ._arrays.indexed import clip_indexed
from ._arrays.layer import Layer
from ._arrays.polylines import Polylines, clip_polylines, clip_xy
from ._arrays.segments import Segments, clip_segments
from ._base.options import CUT_END, CUT_START, OUTSIDE, algorithms, isas
from ._columns.features import Tiles
from ._geometries.calls import clip, clip_by_rect, split, tile
from ._geometries.zones import Split
from ._window.shapes import Grid, Polygon, Zones

__version__ = _native.version()

__all__ = [
    "CUT_END",
    "CUT_START",
    "OUTSIDE",
    "Areas",
    "Grid",
    "Layer",
    "Polygon",
    "Polylines",
    "Segments",
    "Split",
    "Tiles",
    "Zones",
    "algorithms",
    "clip",
    "clip_areas",
    "clip_by_rect",
    "clip_indexed",
    "clip_polylines",
    "clip_segments",
    "clip_xy",
    "isas",
    "split",
    "tile",
]

_pickles.keep_names_stable(_sys.modules[__name__])

if not _typing.TYPE_CHECKING:  # A type checker would let any misspelt name pass.

    def __getattr__(name: str) -> object:
        """Pickled Arrow results name `extension_type`, which needs PyArrow and so loads late."""
        if name != "extension_type":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._arrow.geoarrow import extension_type

        return extension_type
