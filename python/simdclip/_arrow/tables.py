"""Arrow tables that have a column of geometries."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from .._base.arrays import Array
from .column import Column, column_of, imported, label_of
from .geo_metadata import describe_anew
from .geoarrow import ENCODINGS, WKB
from .take import take


class Table(NamedTuple):
    data: Any
    name: str
    """That of the geometries."""
    box_names: list[str]
    """Columns that hold the geometries' boxes."""

    def fields(self) -> dict[str, Any]:
        others = (field.name for field in self.data.schema if not _is_geometry(field))
        return {
            name: self.data[name] for name in others if name not in (self.name, *self.box_names)
        }

    def rebuilt(self, geometry: Any, source: Array | None, columns: Mapping[Any, Any]) -> Any:
        fields, arrays = [], []
        for field, array in zip(self.data.schema, self.data.columns, strict=True):
            if field.name == self.name:
                notes = {k: v for k, v in (field.metadata or {}).items() if k[:6] != b"ARROW:"}
                fields.append(pa.field(self.name, geometry.type, metadata=notes or None))
                arrays.append(geometry)
            else:
                fields.append(field)
                arrays.append(array if source is None else take(array, source))
        metadata = self.data.schema.metadata or {}
        levels = (self.data.schema.pandas_metadata or {}).get("index_columns", [])
        if source is not None and not all(isinstance(level, str) for level in levels):
            del metadata[b"pandas"]  # Its range of row numbers no longer fits the rows.
        table = pa.table(arrays, pa.schema(fields, metadata))
        if self.name in json.loads(metadata.get(b"geo", "{}")).get("columns", {}):
            table = describe_anew(table, self.name, geometry)
        for name, values in columns.items():
            table = table.append_column(str(name), as_arrow(values))
        return table


def as_arrow(values: Any) -> Any:
    array = values if isinstance(values, pa.ChunkedArray) else pa.array(values, from_pandas=True)
    return array if isinstance(array, pa.ChunkedArray) else pa.chunked_array([array])


def _is_geometry(field: Any) -> bool:
    return label_of(field)[0] in (WKB, "ogc.wkb", *ENCODINGS)


def _table_of(data: Any, schema: Any) -> tuple[Column, Table] | None:
    """The geometries are GeoParquet's primary column, or else the first with a GeoArrow label."""
    geo = json.loads((schema.metadata or {}).get(b"geo", "{}"))
    names = [field.name for field in schema if _is_geometry(field)]
    name, described = geo.get("primary_column"), {}
    if name in schema.names:
        described = geo["columns"][name]
    elif names:
        name = names[0]
    else:
        return None
    label, metadata = label_of(schema.field(name))
    if label is None:
        label = f"geoarrow.{described['encoding'].lower()}"
        known = {"crs": "OGC:CRS84"} | {k: v for k, v in described.items() if k in ("crs", "edges")}
        metadata = json.dumps(known).encode()
    boxes = {path[0] for path in described.get("covering", {}).get("bbox", {}).values()}
    table = pa.Table.from_batches(map(pa.RecordBatch.from_struct_array, data.chunks), schema)
    return column_of(table[name], label, metadata, True), Table(table, name, list(boxes))


def read(layer: Any) -> tuple[Column, Table | None]:
    """The geometries of an array or stream, and the table if it is one."""
    data, field = imported(layer)
    label, metadata = label_of(field)
    if label is None and pa.types.is_struct(field.type):
        chunks = data if isinstance(data, pa.ChunkedArray) else pa.chunked_array([data])
        if found := _table_of(chunks, pa.schema(list(field.type), field.metadata)):
            return found
    return column_of(data, label, metadata, not hasattr(layer, "__arrow_c_array__")), None
