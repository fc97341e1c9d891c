"""Writes GeoParquet row group by row group, and its metadata once all the rows are known."""

from __future__ import annotations

import base64
from collections.abc import Collection, Iterable, Iterator
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from .._arrow.geo_metadata import Description, read_geo

_GROUP_ROWS, _GROUP_BYTES = 1 << 16, 16 << 20


def _leaves(field: Any, path: str = "") -> Iterator[str]:
    """The names by which Parquet knows the columns within a field."""
    type, path = getattr(field.type, "storage_type", field.type), path + field.name
    if pa.types.is_struct(type):
        for child in type:
            yield from _leaves(child, f"{path}.")
    elif pa.types.is_map(type):
        yield from _leaves(type.key_field.with_name("key"), f"{path}.key_value.")
        yield from _leaves(type.item_field.with_name("value"), f"{path}.key_value.")
    elif hasattr(type, "value_field"):
        yield from _leaves(type.value_field.with_name("element"), f"{path}.list.")
    else:
        yield path


def _row_groups(tables: Iterable[Any]) -> Iterator[Any]:
    held: list[Any] = []
    rows = size = 0
    for table in tables:
        held.append(table)
        rows, size = rows + len(table), size + table.get_total_buffer_size()
        if rows >= _GROUP_ROWS or size >= _GROUP_BYTES:
            yield pa.concat_tables(held)
            held, rows, size = [], 0, 0
    if held:
        yield pa.concat_tables(held)


def write_parquet(
    target: Any,
    schema: Any,
    description: Description,
    tables: Iterable[Any],
    compression: str = "snappy",
    plain: Collection[str] = (),
) -> None:
    """`plain` names columns whose values seldom repeat, for which no dictionary is tried."""
    leaves = [leaf for field in schema for leaf in _leaves(field)]
    described = read_geo(schema.metadata)["columns"]
    # The least and greatest WKB mean nothing, but Parquet's own geometry type gets a box.
    blobs = [name for name in described if name in leaves and not _is_typed(schema.field(name))]
    options = {
        "compression": compression,
        "use_dictionary": [leaf for leaf in leaves if leaf not in plain and leaf not in described],
        "write_statistics": [leaf for leaf in leaves if leaf not in blobs],
    }
    with pq.ParquetWriter(target, schema, **options) as writer:
        for group in _row_groups(map(description.add, tables)):
            writer.write_table(group)
        # PyArrow reads the metadata from its own copy of the schema, so that is replaced too.
        geo = description.metadata()
        stored = schema.with_metadata((schema.metadata or {}) | geo).serialize()
        writer.add_key_value_metadata(geo | {b"ARROW:schema": base64.b64encode(stored)})


def _is_typed(field: Any) -> bool:
    return isinstance(field.type, pa.BaseExtensionType)
