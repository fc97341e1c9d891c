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

from . import _arrow
from ._arrays import Array
from ._boxes import union
from ._geoarrow import ENCODINGS, WKB, bytes_in, extension_type, offsets_in
from ._layer import tile_layer
from ._options import Options
from ._parquet_rows import take_rows
from ._web import WebTiles
from ._windows import Bounds, Grid, Polygon
from ._wkb import TYPE_NAMES, types_of_wkb

_PARTITION_BYTES = 128 << 20
_SIDES = ("xmin", "ymin", "xmax", "ymax")


class Survey(NamedTuple):
    """What a file's metadata says. `bounds` is infinite where it has none."""

    crs: Any
    bounds: Bounds
    partitions: list[list[int]]
    """Runs of row groups."""


class Job(NamedTuple):
    window: Bounds | Polygon | Grid | WebTiles
    options: Options
    cell_columns: tuple[str, str]
    fields: list[str] | None = None
    """Those to carry; None for all."""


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
    _arrow.check_planar(column.get("edges"))
    return name, column


def survey(url: str) -> Survey:
    with _arrow.naming(url), fsspec.open(url) as stream:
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


def _replace(table: Any, name: str, values: Any) -> Any:
    field = table.field(name).with_type(values.type)
    return table.set_column(table.schema.get_field_index(name), field, values)


def _types_in(geometry: Any, claimed: list[str]) -> list[str]:
    """An empty list claims nothing."""
    name = geometry.type.extension_name
    if name == WKB:
        numbers = types_of_wkb(bytes_in(geometry.storage), offsets_in(geometry.storage))
        kinds = [TYPE_NAMES[number] for number in np.unique(numbers)]
    else:
        kinds = [kind for kind in TYPE_NAMES if f"geoarrow.{kind.lower()}" == name]
    dimensions = {"".join(kind.partition(" ")[1:]) for kind in claimed}
    return sorted(kind + suffix for kind in kinds for suffix in dimensions)


def _describe_anew(table: Any, name: str, geometry: Any) -> Any:
    """Renews every box and type that describes the clipped geometries."""
    geo = json.loads(table.schema.metadata[b"geo"])
    geo["columns"] = {n: c for n, c in geo["columns"].items() if n in table.column_names}
    column = geo["columns"][name]
    boxes = _arrow.read(geometry).boxes()
    column.pop("bbox", None)
    if len(boxes):
        column["bbox"] = union(boxes).tolist()
    if column["encoding"] != "WKB":
        column["encoding"] = geometry.type.extension_name.removeprefix("geoarrow.")
    column["geometry_types"] = _types_in(geometry, column.get("geometry_types", []))
    covering = column.pop("covering", {}).get("bbox")
    if covering and (holder := covering["xmin"][0]) in table.column_names:
        table = _replace(table, holder, pa.StructArray.from_arrays(list(boxes.T), _SIDES))
        column["covering"] = {"bbox": {side: [holder, side] for side in _SIDES}}
    return table.replace_schema_metadata(table.schema.metadata | {b"geo": json.dumps(geo)})


def _with_geometry(table: Any, name: str, geometry: Any, typed: dict[str, dict[str, Any]]) -> Any:
    index = table.schema.get_field_index(name)
    labels = table.field(name).metadata or {}
    if b"ARROW:extension:name" in labels:
        labels[b"ARROW:extension:name"] = geometry.type.extension_name
    table = table.set_column(
        index, pa.field(name, geometry.storage.type, True, labels), geometry.storage
    )
    if b"geo" in (table.schema.metadata or {}):
        table = _describe_anew(table, name, geometry)
    # PyArrow writes Parquet's geometry type only for an extension array.
    for other in typed.keys() & set(table.column_names):
        values = table[other].combine_chunks()
        values = getattr(values, "storage", values)
        label = json.dumps({key: typed[other][key] for key in ("crs", "edges")}).encode()
        values = pa.ExtensionArray.from_storage(extension_type(values.type, WKB, label), values)
        table = table.set_column(table.schema.get_field_index(other), other, values)
    return table


def _with_cells(table: Any, names: tuple[str, str], numbers: list[Array]) -> Any:
    for name, values in zip(names, numbers, strict=False):
        if name in table.column_names:
            raise ValueError(f"it has a column {name!r} already; choose others with --columns")
        table = table.append_column(name, pa.array(values))
    return table


def convert(
    url: str, groups: list[int], target: str, job: Job, keep_empty: bool = False
) -> Outcome:
    """Reads the other columns only if a geometry is kept. Running it again replaces the target."""
    with _arrow.naming(url), fsspec.open(url) as stream:
        file = pq.ParquetFile(stream)
        name, column = _describe(file)
        label = WKB if column["encoding"] == "WKB" else f"geoarrow.{column['encoding']}"
        if label not in (WKB, *ENCODINGS):
            raise ValueError(f"its geometries have the unknown encoding {column['encoding']!r}")
        given = file.read_row_groups(groups, [name])[name]
        layer = _arrow.column_of(given, label, b"{}", is_chunked=True)
        if isinstance(job.window, Grid | WebTiles):
            geometry, source, *numbers = tile_layer(layer, job.window, job.options)
        else:
            (geometry, source, _), numbers = layer.kept(job.window, job.options), []
        extent = union(layer.boxes())
        # An empty file has no box, and one such file stops dask-geopandas from skipping any.
        if len(source) == 0 and not keep_empty:
            return Outcome(0, extent)
        table = take_rows(file, groups, source, name, job.fields)
        table = _with_geometry(table, name, geometry.combine_chunks(), _typed_columns(file))
        table = _with_cells(table, job.cell_columns, numbers)
    # After a failure the folder is gone, and a late task must not bring it back.
    with fsspec.open(target, "wb", auto_mkdir=False) as stream:
        pq.write_table(table, stream)
    return Outcome(len(table), extent)
