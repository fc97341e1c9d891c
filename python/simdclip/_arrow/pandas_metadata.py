"""Keeps true what pandas has noted in a table's metadata: its column types and its index."""

from __future__ import annotations

import itertools
import json
from collections.abc import Mapping
from typing import Any

from .._base.arrays import Array
from .._base.callers import is_instance
from .from_numpy import from_numpy


def _noting(table: Any, pandas: dict[str, Any]) -> Any:
    return table.replace_schema_metadata(table.schema.metadata | {b"pandas": json.dumps(pandas)})


def index_columns(schema: Any) -> list[str]:
    levels = (schema.pandas_metadata or {}).get("index_columns", [])
    return [level for level in levels if isinstance(level, str)]


def with_index(table: Any, positions: Array, row_count: int | None) -> Any:
    """A RangeIndex is stored as its ends alone, so it becomes a column once rows are left out.

    `positions` are those of the table's rows among the `row_count` that there were. A range of
    another length is out of date, and is dropped.
    """
    if (pandas := table.schema.pandas_metadata) is None:
        return table
    names = table.column_names
    pandas["columns"] = [c for c in pandas["columns"] if c.get("field_name", c["name"]) in names]
    levels, pandas["index_columns"] = pandas["index_columns"], []
    for level in levels:
        if isinstance(level, str):
            pandas["index_columns"] += [level] * (level in names)
        elif len(range(level["start"], level["stop"], level["step"])) == row_count:
            name = level["name"]
            choices = itertools.chain([name], map("__index_level_{}__".format, itertools.count()))
            field = next(c for c in choices if isinstance(c, str) and c not in names)
            labels = level["start"] + level["step"] * positions.astype("i8")
            table = table.append_column(field, from_numpy(labels))
            pandas["index_columns"].append(field)
            types = {"pandas_type": "int64", "numpy_type": "int64", "metadata": None}
            pandas["columns"].append({"name": name, "field_name": field, **types})
    return _noting(table, pandas)


def with_types_of(table: Any, columns: Mapping[Any, Any]) -> Any:
    """Notes the types of joined pandas columns. Integers with nulls would come back as floats."""
    if (pandas := table.schema.pandas_metadata) is None:
        return table
    for name, values in columns.items():
        if is_instance(values, "pandas.arrays", "IntegerArray", "FloatingArray", "BooleanArray"):
            types = {"pandas_type": values.dtype.numpy_dtype.name, "numpy_type": values.dtype.name}
            pandas["columns"].append({"name": name, "field_name": name, "metadata": None, **types})
    return _noting(table, pandas)
