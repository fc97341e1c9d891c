"""Clips one stretch of a GeoParquet file into another.

It stays in Arrow, since a trip through pandas changes column types: integers with nulls become
floats, in some partitions and not in others.
"""

from __future__ import annotations

import json
from typing import Any, NamedTuple

import fsspec
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .._arrow.column import check_planar, column_of, naming
from .._arrow.geo_metadata import describe_anew
from .._arrow.geoarrow import ENCODINGS, WKB, extension_type
from .._arrow.tables import as_arrow
from .._base.arrays import Array
from .._base.boxes import union
from .._base.options import Options
from .._columns.features import tile_features
from .._geometries.zones import ZoneLayer
from .._window.shapes import Bounds, Grid, Shape
from .._window.web_tiles import WebTiles
from .parquet_rows import take_rows

_PARTITION_BYTES = 128 << 20


class Survey(NamedTuple):
    """What a file's metadata says. `bounds` is infinite where it has none."""

    crs: Any
    bounds: Bounds
    partitions: list[list[int]]
    """Runs of row groups."""


class Job(NamedTuple):
    window: Shape | WebTiles
    options: Options
    cell_columns: tuple[str, str]
    fields: list[str] | None = None
    """Those to carry; None for all."""
    zones: ZoneLayer | None = None
    """Those of the window, whose number goes in the first of the `cell_columns`."""


class Outcome(NamedTuple):
    rows: int
    extent: Array
    """Of the input."""


def _typed_columns(file: Any) -> dict[str, dict[str, Any]]:
    """The columns of Parquet's own geometry types, described as GeoParquet describes them."""
    found = {}
    for column in map(file.schema.column, range(len(file.schema))):
        described = json.loads(column.logical_type.to_json())
        if described.get("Type") in ("Geometry", "Geography") and column.path == column.name:
            crs = described.get("crs") or "OGC:CRS84"
            found[column.name] = {
                "encoding": "WKB",
                "crs": json.loads(crs) if crs.startswith("{") else crs,
                "edges": "planar" if described["Type"] == "Geometry" else "spherical",
            }
    return found


def _describe(file: Any) -> tuple[str, dict[str, Any]]:
    """The name of the primary column, and what is said of it."""
    typed, metadata = _typed_columns(file), file.metadata.metadata or {}
    if b"geo" in metadata:
        geo = json.loads(metadata[b"geo"])
        name = geo["primary_column"]
        column = typed.get(name, {}) | geo["columns"][name]
    elif typed:
        name, column = next(iter(typed.items()))
    else:
        raise ValueError('it is not GeoParquet: it has no "geo" metadata or geometry column')
    check_planar(column.get("edges"))
    return name, column


def survey(url: str) -> Survey:
    with naming(url), fsspec.open(url) as stream:
        file = pq.ParquetFile(stream)
        _, column = _describe(file)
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
    if not xmin <= xmax:  # The box crosses the antimeridian, or there is none.
        xmin, xmax = -np.inf, np.inf
    if not ymin <= ymax:
        ymin, ymax = -np.inf, np.inf
    return Survey(column.get("crs", "OGC:CRS84"), (xmin, ymin, xmax, ymax), partitions)


def _with_geometry(table: Any, name: str, geometry: Any, typed: dict[str, dict[str, Any]]) -> Any:
    index = table.schema.get_field_index(name)
    labels = table.field(name).metadata or {}
    if b"ARROW:extension:name" in labels:
        labels[b"ARROW:extension:name"] = geometry.type.extension_name
    table = table.set_column(
        index, pa.field(name, geometry.storage.type, True, labels), geometry.storage
    )
    if b"geo" in (table.schema.metadata or {}):
        table = describe_anew(table, name, geometry)
    # PyArrow writes Parquet's geometry type only for an extension array.
    for other in typed.keys() & set(table.column_names):
        values = table[other].combine_chunks()
        values = getattr(values, "storage", values)
        label = json.dumps({key: typed[other][key] for key in ("crs", "edges")}).encode()
        values = pa.ExtensionArray.from_storage(extension_type(values.type, WKB, label), values)
        table = table.set_column(table.schema.get_field_index(other), other, values)
    return table


def _with_cells(table: Any, job: Job, numbers: list[Array]) -> Any:
    columns = dict(zip(job.cell_columns, numbers, strict=False))
    if taken := [name for name in columns if name in table.column_names]:
        flag = "--columns" if job.zones is None else "--column"
        raise ValueError(f"it has a column {taken[0]!r} already; choose otherwise with {flag}")
    if job.zones is not None:
        columns = job.zones.columns_of(numbers[0], job.cell_columns[0], table.column_names)
    for name, values in columns.items():
        table = table.append_column(name, as_arrow(values))
    return table


def convert(
    url: str, groups: list[int], target: str, job: Job, keep_empty: bool = False
) -> Outcome:
    """Reads the other columns only if a geometry is kept. Running it again replaces the target."""
    with naming(url), fsspec.open(url) as stream:
        file = pq.ParquetFile(stream)
        name, column = _describe(file)
        label = WKB if column["encoding"] == "WKB" else f"geoarrow.{column['encoding']}"
        if label not in (WKB, *ENCODINGS):
            raise ValueError(f"its geometries have the unknown encoding {column['encoding']!r}")
        given = file.read_row_groups(groups, [name])[name]
        layer = column_of(given, label, b"{}", is_chunked=True)
        if isinstance(job.window, Grid | WebTiles):
            geometry, source, *numbers = tile_features(layer, job.window, job.options)
        else:
            geometry, source, cell = layer.kept(job.window, job.options)
            numbers = [] if job.zones is None else [cell.astype(np.int64)]
        extent = union(layer.boxes())
        # An empty file has no box, and one such file stops dask-geopandas from skipping any.
        if len(source) == 0 and not keep_empty:
            return Outcome(0, extent)
        table = take_rows(file, groups, source, name, job.fields)
        table = _with_geometry(table, name, geometry.combine_chunks(), _typed_columns(file))
        table = _with_cells(table, job, numbers)
    # After a failure the folder is gone, and a late task must not bring it back.
    with fsspec.open(target, "wb", auto_mkdir=False) as stream:
        pq.write_table(table, stream)
    return Outcome(len(table), extent)
