"""Clips one stretch of a GeoParquet file into another.

It stays in Arrow, since a trip through pandas changes column types: integers with nulls become
floats, in some partitions and not in others.
"""

from __future__ import annotations

import json
from typing import Any, NamedTuple

import fsspec
import geopandas
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from . import _arrow
from ._options import Options
from ._windows import Bounds, Grid, Polygon

_PARTITION_BYTES = 128 << 20
_SIDES = ("xmin", "ymin", "xmax", "ymax")


class Survey(NamedTuple):
    """What a file's metadata says. `bounds` is NaN where it has none."""

    crs: Any
    bounds: Bounds
    partitions: list[list[int]]
    """Runs of row groups."""


class Job(NamedTuple):
    window: Bounds | Polygon | Grid
    options: Options
    cell_columns: tuple[str, str]


def _geometry_metadata(schema: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """The file's "geo" metadata, and the part of it on the primary column."""
    if b"geo" not in (schema.metadata or {}):
        raise ValueError('it is not GeoParquet: it has no "geo" metadata')
    geo = json.loads(schema.metadata[b"geo"])
    column = geo["columns"][geo["primary_column"]]
    if column["encoding"] not in ("WKB", "linestring", "multilinestring"):
        raise ValueError(f"it holds {column['encoding']} geometries, not lines")
    if column.get("edges", "planar") != "planar":
        raise ValueError(f"its edges are {column['edges']}, not planar")
    return geo, column


def survey(url: str) -> Survey:
    with _arrow.naming(url), fsspec.open(url) as stream:
        file = pq.ParquetFile(stream)
        _, column = _geometry_metadata(file.schema_arrow)
    partitions: list[list[int]] = [[]]
    size = 0
    for group in range(file.num_row_groups):
        if size >= _PARTITION_BYTES:
            partitions.append([])
            size = 0
        partitions[-1].append(group)
        size += file.metadata.row_group(group).total_byte_size
    box = column.get("bbox") or [np.nan] * 4
    (xmin, ymin), (xmax, ymax) = box[:2], box[len(box) // 2 :][:2]
    if xmin > xmax:  # The box crosses the antimeridian.
        xmin = xmax = np.nan
    return Survey(column.get("crs", "OGC:CRS84"), (xmin, ymin, xmax, ymax), partitions)


def _replace(table: Any, name: str, values: Any) -> Any:
    return table.set_column(table.schema.get_field_index(name), name, values)


def _with_geometry(table: Any, geometry: Any) -> Any:
    """Puts in the clipped geometries, and renews every box and type that describes them."""
    geo, column = _geometry_metadata(table.schema)
    table = _replace(table, geo["primary_column"], geometry.storage)
    lines = geopandas.GeoSeries.from_arrow(geometry)
    column.pop("bbox", None)
    if len(lines):
        column["bbox"] = lines.total_bounds.tolist()
    if column["encoding"] != "WKB":
        column["encoding"] = "multilinestring"
    kinds = {kind.partition(" ")[1:] for kind in column.get("geometry_types", [])}
    column["geometry_types"] = sorted("MultiLineString" + "".join(kind) for kind in kinds)
    if paths := column.get("covering", {}).get("bbox"):
        name = paths["xmin"][0]
        boxes = pa.StructArray.from_arrays(list(lines.bounds.to_numpy().T), _SIDES)
        table = _replace(table, name, boxes)
        column["covering"]["bbox"] = {side: [name, side] for side in _SIDES}
    return table.replace_schema_metadata(table.schema.metadata | {b"geo": json.dumps(geo)})


def _clip_table(table: Any, job: Job) -> Any:
    geo, _ = _geometry_metadata(table.schema)
    lines = table[geo["primary_column"]].combine_chunks()
    geometry, source, cell = _arrow.kept_rows(lines, job.window, job.options)
    table = _with_geometry(table.take(source), geometry)
    if isinstance(job.window, Grid):
        row, col = np.divmod(cell.astype(np.int64), job.window.cols)
        for name, values in zip(job.cell_columns, (col, row), strict=True):
            if name in table.column_names:
                raise ValueError(f"it has a column {name!r} already; choose others with --columns")
            table = table.append_column(name, pa.array(values))
    return table


def convert(url: str, groups: list[int], target: str, job: Job, keep_empty: bool = False) -> int:
    """Returns the number of rows. Running it again replaces the target."""
    with _arrow.naming(url), fsspec.open(url) as stream:
        table = _clip_table(pq.ParquetFile(stream).read_row_groups(groups), job)
    # An empty file has no bounding box, and one such file stops dask-geopandas from skipping any.
    if len(table) or keep_empty:
        # After a failure the folder is gone, and a late task must not bring it back.
        with fsspec.open(target, "wb", auto_mkdir=False) as stream:
            pq.write_table(table, stream)
    return len(table)
