"""Arrays of shapely geometries."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import GeometryType

from ._arrays import Array, offsets_of
from ._options import CUT_START, Options
from ._polylines import clip_ragged
from ._rows import cells_of, clip_to_rows, gather
from ._shapely_input import check_types
from ._windows import Bounds, Grid, Polygon

_LINES = [GeometryType.LINESTRING, GeometryType.LINEARRING, GeometryType.MULTILINESTRING]


class Kept(NamedTuple):
    """One geometry for each input, or each input and cell, that has a piece."""

    geometry: Array
    source: Array
    cell: Array


def _line_types(geometries: Array) -> Array:
    types: Array = shapely.get_type_id(geometries)
    fault = "geometry {} holds a {}, not a line; for a polygon, clip its boundary"
    check_types(geometries, types, _LINES, fault)
    return types


def misses(boxes: Array, window: Bounds | Polygon | Grid) -> Array:
    """Which rows of (xmin, ymin, xmax, ymax) lie clear of the window's box. NaN does not."""
    xmin, ymin, xmax, ymax = window if isinstance(window, tuple) else window.bounds
    left, bottom, right, top = boxes.T
    clear: Array = (right < xmin) | (left > xmax) | (top < ymin) | (bottom > ymax)
    return clear


def _within(boxes: Array, rectangle: Bounds) -> Array:
    """Strictly, so that the answer holds for open edges too."""
    xmin, ymin, xmax, ymax = rectangle
    left, bottom, right, top = boxes.T
    inside: Array = (left > xmin) & (right < xmax) & (bottom > ymin) & (top < ymax)
    return inside


def clip(
    geometries: Array, window: Bounds | Polygon, options: Options, miss: str
) -> tuple[Array, Array]:
    """The clipped geometries, row for row, and which have a piece. `miss` is WKT for the rest."""
    types = _line_types(geometries)
    # GEOS stores each geometry's box, which settles most of them without reading a vertex.
    boxes = shapely.bounds(geometries)
    outside = misses(boxes, window)
    inside = _within(boxes, window) if isinstance(window, tuple) else np.zeros_like(outside)
    whole, gone = (inside, outside) if options.keep == "inside" else (outside, inside)
    undecided = np.flatnonzero(~(inside | outside))
    undecided = undecided[shapely.get_num_coordinates(geometries[undecided]) > 0]

    kept = _clip_chosen(geometries, types, undecided, window, options)
    gone[undecided] = True
    result = np.where(gone, shapely.from_wkt(miss), geometries)
    result[kept.source] = kept.geometry
    whole[kept.source] = True
    return result, whole


def tile(geometries: Array, grid: Grid, options: Options) -> Kept:
    types = _line_types(geometries)
    near = ~misses(shapely.bounds(geometries), grid) & (types != GeometryType.MISSING)
    kept = _clip_chosen(geometries, types, np.flatnonzero(near), grid, options)
    order = np.argsort(kept.source, kind="stable")
    return Kept(*(array[order] for array in kept))


def _has_m(geometries: Array) -> Any:
    readable = hasattr(shapely, "has_m") and shapely.geos_version >= (3, 12, 0)
    return shapely.has_m(geometries) if readable else False


def _clip_chosen(
    geometries: Array,
    types: Array,
    chosen: Array,
    window: Bounds | Polygon | Grid,
    options: Options,
) -> Kept:
    """Plain lines go through coordinate arrays. The rest go through WKB, which loses nothing."""
    lines = geometries[chosen]
    plain = (types[chosen] == GeometryType.LINESTRING) & (shapely.get_srid(lines) == 0)
    plain &= ~(shapely.has_z(lines) | _has_m(lines))
    first = _clip_plain(lines[plain], window, options)
    rest = _clip_wkb(lines[~plain], window, options)
    return Kept(
        np.concatenate([first.geometry, rest.geometry]),
        np.concatenate([chosen[plain][first.source], chosen[~plain][rest.source]]),
        np.concatenate([first.cell, rest.cell]),
    )


def _clip_plain(lines: Array, window: Bounds | Polygon | Grid, options: Options) -> Kept:
    offsets = offsets_of(shapely.get_num_coordinates(lines))
    rows = clip_to_rows(shapely.get_coordinates(lines), offsets, None, window, options)
    result = lines[rows.source]
    counts = np.diff(rows.row_offsets)
    for kind, cut in (
        (GeometryType.LINESTRING, np.flatnonzero(rows.is_cut & (counts == 1))),
        (GeometryType.MULTILINESTRING, np.flatnonzero(counts > 1)),
    ):
        if len(cut) == 0:
            continue
        pieces, row_offsets = gather(np.arange(rows.row_offsets[-1]), rows.row_offsets, cut)
        coordinates, piece_offsets = gather(rows.coordinates, rows.piece_offsets, pieces)
        levels = (
            (piece_offsets,) if kind == GeometryType.LINESTRING else (piece_offsets, row_offsets)
        )
        result[cut] = shapely.from_ragged_array(kind, coordinates, levels)
    return Kept(result, rows.source, cells_of(rows.cell))


def _clip_wkb(lines: Array, window: Bounds | Polygon | Grid, options: Options) -> Kept:
    blobs = shapely.to_wkb(lines, include_srid=True)
    offsets = offsets_of(np.fromiter(map(len, blobs), np.int64, len(blobs)))
    rows, _ = clip_ragged(np.frombuffer(b"".join(blobs), np.uint8), offsets, window, options)
    result = lines[rows["source"]]
    cut = np.flatnonzero(rows["flags"] & CUT_START)
    data, offsets = rows["values"].data, rows["offsets"]
    blobs = np.empty(len(cut), object)
    blobs[:] = [bytes(data[a:b]) for a, b in zip(offsets[cut], offsets[cut + 1], strict=True)]
    built = shapely.from_wkb(blobs)
    single = shapely.get_num_geometries(built) == 1
    built[single] = shapely.get_geometry(built[single], 0)
    result[cut] = built
    return Kept(result, rows["source"], cells_of(rows["cell"]))
