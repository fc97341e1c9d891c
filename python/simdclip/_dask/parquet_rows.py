"""Reads chosen rows of a Parquet file, with their column types and their pandas index."""

from __future__ import annotations

import json
from typing import Any

import pyarrow as pa

from .._arrow.take import take
from .._base.arrays import Array


def _with_index(table: Any, file: Any, positions: Array) -> Any:
    """A RangeIndex is stored as its ends alone, so it becomes a column once rows are left out."""
    pandas = file.schema_arrow.pandas_metadata
    if pandas is None:
        return table
    pandas["columns"] = [c for c in pandas["columns"] if c["field_name"] in table.column_names]
    levels, pandas["index_columns"] = pandas["index_columns"], []
    for level in levels:
        if isinstance(level, str):
            pandas["index_columns"].append(level)
        elif len(range(level["start"], level["stop"], level["step"])) == file.metadata.num_rows:
            name = level["name"]
            field = name if name and name not in table.column_names else "__index_level_0__"
            table = table.append_column(field, pa.array(level["start"] + level["step"] * positions))
            pandas["index_columns"].append(field)
            types = {"pandas_type": "int64", "numpy_type": "int64", "metadata": None}
            pandas["columns"].append({"name": name, "field_name": field, **types})
    return table.replace_schema_metadata(table.schema.metadata | {b"pandas": json.dumps(pandas)})


def take_rows(
    file: Any, groups: list[int], rows: Array, geometry: str, fields: list[str] | None
) -> Any:
    """Rows of a run of row groups. The geometry column, which the caller has, is left null."""
    schema = file.schema_arrow
    if unknown := [name for name in fields or [] if name not in schema.names]:
        raise ValueError(f"it has no column {unknown[0]!r}; it has: {', '.join(schema.names)}")
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    chosen = [f for f in schema if fields is None or f.name in [*fields, *index, geometry]]
    read = file.read_row_groups(groups, [field.name for field in chosen if field.name != geometry])
    columns = [
        pa.nulls(len(rows), field.type) if field.name == geometry else take(read[field.name], rows)
        for field in chosen
    ]
    # The file's own metadata is the one that writers other than PyArrow keep up to date.
    metadata = (schema.metadata or {}) | (file.metadata.metadata or {})
    metadata.pop(b"ARROW:schema", None)
    table = pa.table(columns, pa.schema(chosen, metadata))
    skipped = sum(file.metadata.row_group(i).num_rows for i in range(groups[0] if groups else 0))
    return _with_index(table, file, rows + skipped)
