"""The storage of GeoArrow arrays, to and from NumPy."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._base.arrays import Array
from .._columns.rows import Kind
from .from_numpy import bitmap, from_numpy

WKB, POINT = "geoarrow.wkb", "geoarrow.point"


class Encoding(NamedTuple):
    kind: Kind
    lists: tuple[str, ...]
    """What the items of each level of lists are called, innermost first."""
    result: str


# Of two that are stored alike, an array with no label is the first, unless its lists are named.
ENCODINGS = {
    POINT: Encoding("points", (), POINT),
    "geoarrow.linestring": Encoding("lines", ("vertices",), "geoarrow.multilinestring"),
    "geoarrow.multipoint": Encoding("points", ("points",), "geoarrow.multipoint"),
    "geoarrow.multilinestring": Encoding(
        "lines", ("vertices", "linestrings"), "geoarrow.multilinestring"
    ),
    "geoarrow.polygon": Encoding("areas", ("vertices", "rings"), "geoarrow.multipolygon"),
    "geoarrow.multipolygon": Encoding(
        "areas", ("vertices", "rings", "polygons"), "geoarrow.multipolygon"
    ),
}


class _GeoArrowType(pa.ExtensionType):  # type: ignore[misc]
    """Labels a result. It is not registered, so other packages' types stay in charge of import."""

    def __init__(self, storage_type: Any, name: str, metadata: bytes) -> None:
        self._metadata = metadata
        super().__init__(storage_type, name)

    def __arrow_ext_serialize__(self) -> bytes:
        return self._metadata

    @classmethod
    def __arrow_ext_deserialize__(cls, storage_type: Any, metadata: bytes) -> _GeoArrowType:
        return cls(storage_type, cls._name, metadata)

    def __reduce__(self) -> tuple[Any, ...]:
        return extension_type, (self.storage_type, self.extension_name, self._metadata)


@functools.cache
def _class_for(name: str) -> Any:
    """PyArrow makes a type again from its class and metadata alone, so each name needs a class."""
    return type("GeoArrowType", (_GeoArrowType,), {"_name": name})


def extension_type(storage_type: Any, name: str, metadata: bytes) -> Any:
    return _class_for(name)(storage_type, name, metadata)


extension_type.__module__ = "simdclip"  # Pickles find it there.


def _is_list(type: Any) -> bool:
    return bool(pa.types.is_list(type) or pa.types.is_large_list(type))


def _is_vertex(type: Any) -> bool:
    if pa.types.is_fixed_size_list(type):
        return bool(2 <= type.list_size <= 4 and type.value_type == pa.float64())
    return (
        pa.types.is_struct(type)
        and [field.name for field in type][:2] == ["x", "y"]
        and all(field.type == pa.float64() for field in type)
    )


def axes_of(vertex: Any) -> str:
    """Such as "xym". A third number that has no name is z."""
    if pa.types.is_struct(vertex):
        return "".join(field.name[:1] for field in vertex)
    return "xym" if vertex.value_field.name == "xym" else "xyzm"[: vertex.list_size]


def encoding_of(type: Any, label: str | None) -> str:
    """The name of the encoding, which must suit the storage."""
    if type in (pa.binary(), pa.large_binary(), pa.binary_view()):
        suited = [WKB]
    else:
        depth, vertex = 0, type
        while _is_list(vertex):
            depth, vertex = depth + 1, vertex.value_type
        suited = [n for n, e in ENCODINGS.items() if len(e.lists) == depth and _is_vertex(vertex)]
    if label is None and suited:
        named = [n for n in suited[1:] if ENCODINGS[n].lists[-1] == type.value_field.name]
        return (named or suited)[0]
    if (name := WKB if label == "ogc.wkb" else label) is None or name not in suited:
        hint = (
            "; if it is a table, pass its geometry column"
            if pa.types.is_struct(type) and not label
            else ""
        )
        raise TypeError(
            f"the Arrow array has type {label or type}, not {WKB}, or GeoArrow points, lines or"
            f" polygons of doubles{hint}"
        )
    return name


def offsets_in(array: Any) -> Array:
    if len(array) == 0:
        return np.zeros(1, np.int64)
    large = pa.types.is_large_list(array.type) or pa.types.is_large_binary(array.type)
    offsets = np.frombuffer(array.buffers()[1], np.int64 if large else np.int32)
    return offsets[array.offset : array.offset + len(array) + 1].astype(np.int64, copy=False)


def bytes_in(array: Any) -> Array:
    return np.frombuffer(array.buffers()[2] or b"", np.uint8)


def nulls_in(array: Any) -> Array:
    if array.null_count == 0:
        return np.zeros(len(array), bool)
    nulls: Array = array.is_null().to_numpy(zero_copy_only=False)
    return nulls


def without_hidden_values(chunk: Any) -> Any:
    """A null may own values, which mean nothing. Taking every row leaves them out."""
    chunk.validate(full=True)
    if chunk.type == pa.binary_view():
        chunk = chunk.cast(pa.large_binary())
    has_offsets = not _is_vertex(chunk.type)
    if chunk.null_count and has_offsets and np.diff(offsets_in(chunk))[nulls_in(chunk)].any():
        return chunk.take(pa.array(np.arange(len(chunk)), mask=nulls_in(chunk)))
    return chunk


def unpack(array: Any) -> tuple[Array, list[Array], Any]:
    """A row for each vertex, the offsets from the innermost, and the type of a vertex.

    The rows are a view, unless the axes are stored apart or a point is null, which gives NaN.
    """
    levels: list[Array] = []
    while _is_list(array.type):
        offsets = offsets_in(array)
        levels.insert(0, offsets - offsets[0])
        array = array.values.slice(offsets[0], offsets[-1] - offsets[0])
    if pa.types.is_struct(array.type):
        rows = np.column_stack([axis.to_numpy(zero_copy_only=False) for axis in array.flatten()])
    else:
        width = array.type.list_size
        values = array.values.slice(array.offset * width, len(array) * width)
        rows = values.to_numpy(zero_copy_only=False).reshape(-1, width)
        rows = np.where(nulls_in(array)[:, None], np.nan, rows) if array.null_count else rows
    return rows, levels, array.type


def pack(
    name: str, rows: Array, levels: Sequence[Array], vertex: Any, large: bool, nulls: Any = None
) -> Any:
    """The reverse. `nulls` marks geometries."""
    mask = None if levels else nulls
    if pa.types.is_struct(vertex):
        axes = [from_numpy(axis) for axis in rows.T]
        array = pa.StructArray.from_arrays(axes, fields=list(vertex), mask=mask)
    else:
        array = pa.FixedSizeListArray.from_arrays(rows.reshape(-1), type=vertex, mask=mask)
    for items, offsets in zip(ENCODINGS[name].lists, levels, strict=True):
        field = pa.field(items, array.type, nullable=False)
        mask = nulls if offsets is levels[-1] else None
        if large:
            array = pa.LargeListArray.from_arrays(offsets, array, pa.large_list(field), mask=mask)
        else:
            array = pa.ListArray.from_arrays(
                offsets.astype("i4"), array, pa.list_(field), mask=mask
            )
    return array


def pack_wkb(values: Array, offsets: Array, large: bool, nulls: Any = None) -> Any:
    type, offsets = (pa.large_binary(), offsets) if large else (pa.binary(), offsets.astype("i4"))
    valid = None if nulls is None else bitmap(~np.asarray(nulls))
    buffers = [valid, pa.py_buffer(offsets), pa.py_buffer(values)]
    return pa.Array.from_buffers(type, len(offsets) - 1, buffers)
