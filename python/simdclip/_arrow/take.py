"""Takes rows from an Arrow column of any type."""

from __future__ import annotations

from typing import Any

import pyarrow as pa

from .._base.arrays import Array


def _without_views(type: Any) -> Any:
    """PyArrow cannot take rows from the view types that Polars and DuckDB write."""

    def plain(field: Any) -> Any:
        return field.with_type(_without_views(field.type))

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
    plain = _without_views(column.type)
    return (
        column.take(rows)
        if plain == column.type
        else column.cast(plain).take(rows).cast(column.type)
    )
