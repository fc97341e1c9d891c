"""Arrow tables that have a column of geometries."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._base.arrays import Array
from .column import Column, column_of, imported, label_of
from .from_numpy import from_numpy
from .geo_metadata import Description, covering_of, geometry_label, read_geo
from .geoarrow import ENCODINGS, WKB, extension_type
from .pandas_metadata import with_index, with_types_of
from .take import take

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__$")


class Table(NamedTuple):
    data: Any
    name: str
    """That of the geometries."""
    box_names: list[str]
    """Columns that hold the geometries' boxes."""

    def fields(self) -> dict[str, Any]:
        own = self.name, *self.box_names
        return {
            field.name: _labelled(field, values)
            for field, values in zip(self.data.schema, self.data.columns, strict=True)
            if not (field.name in own or _is_geometry(field) or _UNNAMED_INDEX.match(field.name))
        }

    def rebuilt(self, geometry: Any, source: Array | None, columns: Mapping[Any, Any]) -> Any:
        fields, arrays = [], []
        for field, array in zip(self.data.schema, self.data.columns, strict=True):
            if field.name == self.name:
                notes = {k: v for k, v in (field.metadata or {}).items() if k[:6] != b"ARROW:"}
                fields.append(pa.field(self.name, geometry.type, field.nullable, notes or None))
                arrays.append(geometry)
            else:
                fields.append(field)
                arrays.append(array if source is None else take(array, source))
        table = pa.table(arrays, pa.schema(fields, self.data.schema.metadata))
        description = Description(table.schema, self.name, geometry.type.extension_name)
        table = description.add(table)
        if geo := description.metadata():
            table = table.replace_schema_metadata(table.schema.metadata | geo)
        for name, values in columns.items():
            table = table.append_column(str(name), as_arrow(values))
        if source is not None:
            table = with_index(table, source, len(self.data))
        return with_types_of(table, columns)


def as_arrow(values: Any) -> Any:
    """A chunked array, from an array of NumPy, pandas or PyArrow."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        values = from_numpy(values)
    elif not isinstance(values, pa.ChunkedArray):
        values = pa.array(values, from_pandas=True)
    return values if isinstance(values, pa.ChunkedArray) else pa.chunked_array([values])


def _labelled(field: Any, values: Any) -> Any:
    """An extension type that PyArrow does not know is noted in the field, and would stay behind."""
    notes = field.metadata or {}
    if b"ARROW:extension:name" not in notes or isinstance(field.type, pa.BaseExtensionType):
        return values
    name, metadata = notes[b"ARROW:extension:name"], notes.get(b"ARROW:extension:metadata", b"")
    return extension_type(field.type, name.decode(), metadata).wrap_array(values)


def _is_geometry(field: Any) -> bool:
    return label_of(field)[0] in (WKB, "ogc.wkb", *ENCODINGS)


def _table_of(data: Any, schema: Any) -> tuple[Column, Table] | None:
    """The geometries are GeoParquet's primary column, or else the first with a GeoArrow label."""
    geo = read_geo(schema.metadata)
    names = [field.name for field in schema if _is_geometry(field)]
    name = geo.get("primary_column")
    if name not in schema.names or name not in geo["columns"]:
        name = next(iter(names + [n for n in geo["columns"] if n in schema.names]), None)
    if name is None:
        return None
    described = geo["columns"].get(name, {})
    label, metadata = geometry_label(schema.field(name), described, schema.metadata)
    boxes = {path[0] for path in covering_of(described, schema).values()}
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
