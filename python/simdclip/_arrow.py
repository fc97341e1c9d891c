"""GeoArrow line and WKB arrays, from any producer of the Arrow PyCapsule interface."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Array, offsets_of
from ._options import Options
from ._polylines import clip_ragged
from ._rows import cells_of, clip_to_rows
from ._windows import Bounds, Grid, Polygon

try:
    import pyarrow as pa
except ImportError as error:
    raise ImportError("Arrow arrays need PyArrow: pip install pyarrow") from error

_WKB, _LINE, _MULTILINE = "geoarrow.wkb", "geoarrow.linestring", "geoarrow.multilinestring"
_EMPTY_WKB = (1, 5, 0, 0, 0, 0, 0, 0, 0)
# What GeoArrow calls the lists of geometries that are stored like lines.
_OTHER_LISTS = {"points": "geoarrow.multipoint", "rings": "geoarrow.polygon"}


class _GeoArrowType(pa.ExtensionType):  # type: ignore[misc]
    """Labels a result. It is not registered, so other packages' types stay in charge of import."""

    _name: str

    def __init__(self, storage_type: Any, metadata: bytes) -> None:
        self._metadata = metadata
        super().__init__(storage_type, self._name)

    def __arrow_ext_serialize__(self) -> bytes:
        return self._metadata

    @classmethod
    def __arrow_ext_deserialize__(cls, storage_type: Any, metadata: bytes) -> _GeoArrowType:
        return cls(storage_type, metadata)


class _MultiLineType(_GeoArrowType):
    _name = _MULTILINE


class _WkbType(_GeoArrowType):
    _name = _WKB


class Column(NamedTuple):
    chunks: list[Any]
    is_chunked: bool
    name: str
    metadata: bytes

    @property
    def crs(self) -> Any:
        """PROJJSON or text, or None."""
        return json.loads(self.metadata or b"{}").get("crs")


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


def _name_by_storage(type: Any) -> str | None:
    if type in (pa.binary(), pa.large_binary(), pa.binary_view()):
        return _WKB
    if _is_list(type) and _is_vertex(type.value_type):
        return _LINE
    if _is_list(type) and _is_list(type.value_type) and _is_vertex(type.value_type.value_type):
        return _MULTILINE
    return None


def _label(schema: object) -> tuple[str | None, bytes]:
    """The extension name and metadata of a schema capsule."""
    field = pa.field(SimpleNamespace(__arrow_c_schema__=lambda: schema))
    if isinstance(field.type, pa.ExtensionType):
        return field.type.extension_name, field.type.__arrow_ext_serialize__()
    metadata = field.metadata or {}
    name = metadata.get(b"ARROW:extension:name")
    return name and name.decode(), metadata.get(b"ARROW:extension:metadata") or b"{}"


def read(lines: Any) -> Column:
    """A stream may be readable only once."""
    if hasattr(lines, "__arrow_c_stream__"):
        stream = lines.__arrow_c_stream__()
        name, metadata = _label(_native.stream_schema(stream))
        data = pa.chunked_array(SimpleNamespace(__arrow_c_stream__=lambda _=None: stream))
        chunks = data.chunks or [pa.nulls(0, getattr(data.type, "storage_type", data.type))]
    else:
        name, metadata = _label(lines.__arrow_c_array__()[0])
        chunks = [pa.array(SimpleNamespace(__arrow_c_array__=lines.__arrow_c_array__))]
    chunks = [getattr(chunk, "storage", chunk) for chunk in chunks]
    type = chunks[0].type
    stored = _name_by_storage(type)
    if name is None and stored is not None and stored != _WKB:
        name = _OTHER_LISTS.get(type.value_field.name)
    if stored is None or name not in (None, stored, "ogc.wkb"):
        hint = "; pass a table's geometry column" if pa.types.is_struct(type) and not name else ""
        raise TypeError(
            f"the Arrow array has type {name or type},"
            f" not {_LINE} or {_MULTILINE} of doubles, or {_WKB}{hint}"
        )
    is_chunked = len(chunks) > 1 or not hasattr(lines, "__arrow_c_array__")
    return Column(chunks, is_chunked, stored, metadata)


def _offsets(array: Any) -> Array:
    if len(array) == 0:
        return np.zeros(1, np.int64)
    large = pa.types.is_large_list(array.type) or pa.types.is_large_binary(array.type)
    offsets = np.frombuffer(array.buffers()[1], np.int64 if large else np.int32)
    return offsets[array.offset : array.offset + len(array) + 1].astype(np.int64, copy=False)


def _vertices(array: Any) -> Array:
    """One row for each vertex: a view, unless the axes are stored apart."""
    if pa.types.is_struct(array.type):
        return np.column_stack([axis.to_numpy(zero_copy_only=False) for axis in array.flatten()])
    width = array.type.list_size
    values = array.values.slice(array.offset * width, len(array) * width)
    vertices: Array = values.to_numpy(zero_copy_only=False).reshape(-1, width)
    return vertices


def _flatten(array: Any) -> tuple[Any, Array]:
    """The values that a list array uses, and its offsets into them."""
    offsets = _offsets(array)
    return array.values.slice(offsets[0], offsets[-1] - offsets[0]), offsets - offsets[0]


def _without_hidden_values(chunk: Any) -> Any:
    """A null may own values, which mean nothing. Taking every row leaves them out."""
    chunk.validate(full=True)
    if chunk.type == pa.binary_view():
        chunk = chunk.cast(pa.large_binary())
    if chunk.null_count and np.diff(_offsets(chunk))[_nulls(chunk)].any():
        return chunk.take(pa.array(np.arange(len(chunk)), mask=_nulls(chunk)))
    return chunk


def _nulls(chunk: Any) -> Array:
    nulls: Array = chunk.is_null().to_numpy(zero_copy_only=False)
    return nulls


def _list_array(name: str, values: Any, offsets: Array, large: bool, nulls: Any = None) -> Any:
    field = pa.field(name, values.type, nullable=False)
    if large:
        return pa.LargeListArray.from_arrays(offsets, values, pa.large_list(field), mask=nulls)
    return pa.ListArray.from_arrays(offsets.astype(np.int32), values, pa.list_(field), mask=nulls)


class _Clipped(NamedTuple):
    """A chunk's answer: row i is `values[offsets[i]:offsets[i + 1]]`, bytes or pieces."""

    values: Any
    offsets: Array
    source: Array
    cell: Array | None


def _clip_wkb(chunk: Any, window: Bounds | Polygon | Grid, options: Options) -> _Clipped:
    data = np.frombuffer(chunk.buffers()[2] or b"", np.uint8)
    rows, _ = clip_ragged(data, _offsets(chunk), window, options, flags=False)
    return _Clipped(rows["values"], rows["offsets"], rows["source"], rows["cell"])


def _clip_lines(chunk: Any, window: Bounds | Polygon | Grid, options: Options) -> _Clipped:
    owner = None
    if _is_list(chunk.type.value_type):
        chunk, parts = _flatten(chunk)
        owner = np.repeat(np.arange(len(parts) - 1), np.diff(parts))
    vertices, offsets = _flatten(chunk)
    rows = clip_to_rows(_vertices(vertices), offsets, owner, window, options)
    if pa.types.is_struct(vertices.type):
        axes = [np.ascontiguousarray(axis) for axis in rows.coordinates.T]
        kept = pa.StructArray.from_arrays(axes, fields=list(vertices.type))
    else:
        kept = pa.FixedSizeListArray.from_arrays(rows.coordinates.reshape(-1), type=vertices.type)
    return _Clipped((kept, rows.piece_offsets), rows.row_offsets, rows.source, rows.cell)


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Starts the message of a ValueError with the place, if there is one."""
    try:
        yield
    except ValueError as error:
        if not place:
            raise
        raise ValueError(f"{place}: {error}") from None


def _clip_chunks(
    column: Column, window: Bounds | Polygon | Grid, options: Options
) -> list[_Clipped]:
    clip_chunk = _clip_wkb if column.name == _WKB else _clip_lines
    results = []
    for index, chunk in enumerate(column.chunks):
        with naming(f"chunk {index}" if len(column.chunks) > 1 else ""):
            results.append(clip_chunk(_without_hidden_values(chunk), window, options))
    return results


def _wkb_array(values: Array, offsets: Array, large: bool) -> Any:
    type, offsets = (pa.large_binary(), offsets) if large else (pa.binary(), offsets.astype("i4"))
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(values)]
    return pa.Array.from_buffers(type, len(offsets) - 1, buffers)


def _aligned_wkb(rows: _Clipped, chunk: Any, large: bool) -> Any:
    """Row for row: a miss is an empty MultiLineString, and a null stays null."""
    values, size = rows.values, len(rows.values)
    values.resize(size + len(_EMPTY_WKB), refcheck=False)  # No view of it exists yet.
    values[size:] = _EMPTY_WKB
    choices = _wkb_array(values, np.append(rows.offsets, len(values)), large)
    index = np.full(len(chunk), len(rows.source))
    index[rows.source] = np.arange(len(rows.source))
    return choices.take(pa.array(index, mask=_nulls(chunk)))


def _multiline_array(rows: _Clipped, chunk: Any, large: bool, aligned: bool) -> Any:
    offsets, nulls = rows.offsets, None
    if aligned:
        lengths = np.zeros(len(chunk), np.int64)
        lengths[rows.source] = np.diff(offsets)
        offsets, nulls = offsets_of(lengths), chunk.is_null() if chunk.null_count else None
    vertices, piece_offsets = rows.values
    pieces = _list_array("vertices", vertices, piece_offsets, large)
    return _list_array("linestrings", pieces, offsets, large, nulls)


def _write(column: Column, results: list[_Clipped], aligned: bool) -> Any:
    is_wkb = column.name == _WKB
    sizes = (
        len(rows.values) + len(_EMPTY_WKB) * len(chunk) if is_wkb else len(rows.values[0])
        for rows, chunk in zip(results, column.chunks, strict=True)
    )
    large = max(sizes) > np.iinfo(np.int32).max
    chunks = []
    for rows, chunk in zip(results, column.chunks, strict=True):
        if not is_wkb:
            chunks.append(_multiline_array(rows, chunk, large, aligned))
        elif aligned:
            chunks.append(_aligned_wkb(rows, chunk, large))
        else:
            chunks.append(_wkb_array(rows.values, rows.offsets, large))
    type = (_WkbType if is_wkb else _MultiLineType)(chunks[0].type, column.metadata)
    chunks = [pa.ExtensionArray.from_storage(type, chunk) for chunk in chunks]
    return pa.chunked_array(chunks) if column.is_chunked else chunks[0]


def clip(column: Column, window: Bounds | Polygon, options: Options, drop_empty: bool) -> Any:
    return _write(column, _clip_chunks(column, window, options), aligned=not drop_empty)


def kept_rows(
    lines: Any, window: Bounds | Polygon | Grid, options: Options
) -> tuple[Any, Array, Array]:
    """The geometries that have a piece, with the source and, in a grid, the cell of each."""
    column = read(lines)
    results = _clip_chunks(column, window, options)
    starts = offsets_of(np.array([len(chunk) for chunk in column.chunks]))
    return (
        _write(column, results, aligned=False),
        np.concatenate([rows.source + start for rows, start in zip(results, starts, strict=False)]),
        np.concatenate([cells_of(rows.cell) for rows in results]),
    )
