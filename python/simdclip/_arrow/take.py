"""Takes rows from an Arrow column of any type."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

from .._base.arrays import Array
from .from_numpy import from_numpy


def without_views(type: Any) -> Any:
    """PyArrow cannot take rows from the view types that Polars and DuckDB write."""

    def plain(field: Any) -> Any:
        return field.with_type(without_views(field.type))

    if isinstance(type, pa.BaseExtensionType):
        storage = without_views(type.storage_type)
        return type if storage == type.storage_type else storage
    if pa.types.is_struct(type):
        return pa.struct(list(map(plain, type)))
    if pa.types.is_map(type):
        return pa.map_(plain(type.key_field), plain(type.item_field), type.keys_sorted)
    if pa.types.is_fixed_size_list(type):
        return pa.list_(plain(type.value_field), type.list_size)
    if pa.types.is_list(type) or pa.types.is_large_list(type):
        return (pa.list_ if pa.types.is_list(type) else pa.large_list)(plain(type.value_field))
    if type == pa.string_view():
        return pa.large_string()
    return pa.large_binary() if type == pa.binary_view() else type


def take(column: Any, rows: Array) -> Any:
    """`column` is a chunked array."""
    plain, indices = without_views(column.type), from_numpy(rows)
    try:
        if plain == column.type:
            return column.take(indices)
        return column.cast(plain).take(indices).cast(column.type)
    except pa.ArrowNotImplementedError:
        # Every type can be sliced, so runs of neighbouring rows are joined instead.
        runs = np.split(rows, np.flatnonzero(np.diff(rows) != 1) + 1)
        chunks = [c for run in runs if len(run) for c in column.slice(run[0], len(run)).chunks]
        return pa.chunked_array([pa.concat_arrays(chunks)] if chunks else [], column.type)
