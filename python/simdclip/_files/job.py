"""A job is what a command line asks to be done to each table of rows: its window and columns."""

from __future__ import annotations

import argparse
import itertools
import json
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._arrow.column import Column
from .._arrow.geo_metadata import Description
from .._arrow.geoarrow import ENCODINGS, WKB, extension_type
from .._arrow.pandas_metadata import index_columns, with_index
from .._arrow.tables import as_arrow
from .._arrow.take import take
from .._base.arrays import Array
from .._base.options import Options
from .._columns.features import cover_of, tile_features
from .._columns.wkb_clip import renumbering
from .._geometries.masks import as_window
from .._geometries.zones import ZoneLayer, as_zones
from .._window.crs import is_same
from .._window.shapes import Grid, Shape
from .._window.web_tiles import WebTiles, web_tiles
from .source import Batch, Source, empty_table


class Job(NamedTuple):
    window: Shape | WebTiles
    options: Options
    cell_columns: tuple[str, str]
    fields: list[str] | None = None
    """Those to carry; None for all."""
    zones: ZoneLayer | None = None
    """Those of the window, whose number goes in the first of the `cell_columns`."""
    reserved: tuple[str, ...] = ()
    """Names that no new column may take, since the folders of a dataset give them values."""

    def cover(self) -> Array | None:
        """Boxes outside which no row has a piece, if there are any such."""
        return cover_of(self.window) if self.options.keep == "inside" else None


def _even_lines(low: float, high: float, count: int) -> list[float]:
    """Each is rounded once."""
    step = (Fraction(high) - Fraction(low)) / max(count, 1)
    return [float(Fraction(low) + i * step) for i in range(count + 1)]


def _cells(flags: argparse.Namespace, crs: Any) -> Grid | WebTiles:
    if flags.grid:
        return Grid(*flags.grid, buffer=flags.buffer)
    if flags.cells:
        x, y = _even_lines(*flags.cells[0::2]), _even_lines(*flags.cells[1::2])
        return Grid.from_lines(x, y, buffer=flags.buffer)
    if flags.x_lines:
        return Grid.from_lines(flags.x_lines, flags.y_lines, buffer=flags.buffer)
    return web_tiles(flags.zoom, flags.buffer, crs)


def job_of(flags: argparse.Namespace, layer: Any, options: Options) -> Job:
    """`layer` has the `crs` and `epoch` of the input."""
    if flags.command == "tile":
        return Job(_cells(flags, layer.crs), options, flags.columns, flags.select)
    options = options._replace(edges=flags.edges)
    if flags.command == "clip" and flags.rect:
        polygons = flags.rect
    else:
        from .mask_files import read_polygons  # It needs shapely, which is slow to import.

        polygons = read_polygons(flags.polygons, flags.polygon_layer, flags.polygon_where)
    if flags.command == "clip":
        options = options._replace(keep=flags.keep)
        return Job(as_window(polygons, layer), options, ("side", ""), flags.select)
    zones = as_zones(polygons, layer, flags.zone_fields).for_arrow()
    return Job(zones.window, options, (flags.column, ""), flags.select, zones)


def check_same_crs(name: str, crs: Any, first: Any) -> None:
    if crs != first and (crs is None or first is None or not is_same(crs, first)):
        raise ValueError(f"{name} has another CRS than the first file")


def _carried(source: Source, job: Job) -> list[str]:
    names: list[str] = source.schema.names
    if unknown := [name for name in job.fields or [] if name not in [*names, *job.reserved]]:
        raise ValueError(f"it has no column {unknown[0]!r}; it has: {', '.join(names)}")
    always = [source.name, *index_columns(source.schema)]
    return [name for name in names if job.fields is None or name in job.fields or name in always]


def columns_to_read(source: Source, job: Job) -> list[str]:
    return [name for name in _carried(source, job) if name not in source.box_columns()]


def _both_sides(layer: Column, job: Job) -> tuple[Any, Array, list[Any]]:
    assert not isinstance(job.window, WebTiles)
    inside = layer.kept(job.window, job.options._replace(keep="inside"))
    outside = layer.kept(job.window, job.options._replace(keep="outside"))
    rows = np.concatenate([inside.source, outside.source])
    order = np.argsort(rows, kind="stable")
    sides = take(pa.chunked_array([["inside", "outside"]]), 1 * (order >= len(inside.source)))
    return layer.join([inside.geometry, outside.geometry], order), rows[order], [sides]


def _pieces(layer: Column, job: Job) -> tuple[Any, Array, list[Any]]:
    """The new geometries, the row that each came from, and the values of the `cell_columns`."""
    if isinstance(job.window, Grid | WebTiles):
        geometry, rows, *numbers = tile_features(layer, job.window, job.options)
        return geometry, rows, numbers
    if job.options.keep == "both":
        return _both_sides(layer, job)
    geometry, rows, cell = layer.kept(job.window, job.options)
    return geometry, rows, [] if job.zones is None else [cell.astype(np.int64)]


def _storage(column: Any) -> Any:
    type = getattr(column.type, "storage_type", column.type)
    return pa.chunked_array([getattr(chunk, "storage", chunk) for chunk in column.chunks], type)


def _geometry_field(source: Source, geometry: Any) -> Any:
    field = source.schema.field(source.name)
    labels = field.metadata or {}
    if b"ARROW:extension:name" in labels:
        labels[b"ARROW:extension:name"] = geometry.type.extension_name
        labels[b"ARROW:extension:metadata"] = geometry.type.__arrow_ext_serialize__()
    return pa.field(source.name, geometry.type.storage_type, field.nullable, labels or None)


def _new_columns(job: Job, numbers: list[Any], taken: list[str]) -> dict[str, Any]:
    columns = dict(zip(job.cell_columns, numbers, strict=False))
    if clashes := [name for name in columns if name in taken]:
        flag = "--column" if job.zones else "--columns" if len(numbers) == 2 else "--select"
        raise ValueError(f"it has a column {clashes[0]!r} already; choose otherwise with {flag}")
    if job.zones is None:
        return columns
    return job.zones.columns_of(numbers[0], job.cell_columns[0], taken)


def clip_batch(source: Source, batch: Batch, job: Job) -> Any:
    """The rows of the result. Their covering is left null, for a `Description` to fill in."""
    with renumbering(batch.positions):
        geometry, rows, numbers = _pieces(source.geometry(batch.table), job)
    fields, arrays = [], []
    for field in map(source.schema.field, _carried(source, job)):
        if field.name == source.name:
            field, array = _geometry_field(source, geometry), _storage(geometry)
        elif field.name in batch.table.column_names:
            array = take(batch.table[field.name], rows)
        else:
            array = pa.nulls(len(rows), field.type)
        # PyArrow writes Parquet's geometry type only for an extension array.
        if typed := source.typed.get(field.name):
            label, array = json.dumps({k: typed[k] for k in ("crs", "edges")}), _storage(array)
            array = extension_type(array.type, WKB, label.encode()).wrap_array(array)
            field = pa.field(field.name, array.type, field.nullable)
        fields.append(field)
        arrays.append(array)
    table = pa.Table.from_arrays(arrays, schema=pa.schema(fields, source.schema.metadata))
    taken = list(dict.fromkeys(itertools.chain(table.column_names, job.reserved)))
    for name, values in _new_columns(job, numbers, taken).items():
        table = table.append_column(name, as_arrow(values))
    return with_index(table, batch.positions[rows], source.row_count)


def result_schema(source: Source, job: Job) -> Any:
    """Running on no rows finds the columns, and raises for a bad flag before any work starts."""
    return clip_batch(source, Batch(empty_table(source.schema), np.arange(0)), job).schema


def description_of(source: Source, schema: Any) -> Description:
    """A new one, for a result of that schema."""
    label = source.geometry(empty_table(source.schema)).name
    return Description(schema, source.name, WKB if label == WKB else ENCODINGS[label].result)
