"""GeoArrow and WKB arrays, from any producer of the Arrow PyCapsule interface."""

from __future__ import annotations

import dataclasses
import functools
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa

from .. import _native
from .._base.arrays import Array, offsets_of
from .._base.boxes import boxes_of_runs
from .._base.callers import warn
from .._base.options import Options
from .._columns.antimeridian import has_jump, is_near_antimeridian, warn_of_jump
from .._columns.features import Kept
from .._columns.rows import Rows, cells_of, clip_to_rows, gather
from .._columns.wkb import HAS_M, HAS_Z, TYPE_NAMES, boxes_of_wkb, survey_wkb
from .._columns.wkb_clip import clip_wkb, distinct
from .._window.shapes import Bounds, Polygon, Shape
from .from_numpy import from_numpy
from .geoarrow import (
    ENCODINGS,
    POINT,
    WKB,
    axes_of,
    bytes_in,
    encoding_of,
    extension_type,
    nulls_in,
    offsets_in,
    pack,
    pack_wkb,
    unpack,
    without_hidden_values,
)

_Answer = TypeVar("_Answer")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Starts the message of a ValueError or OSError with the place, if there is one."""
    try:
        yield
    except (ValueError, OSError) as error:
        if not place:
            raise
        kind = OSError if isinstance(error, OSError) else ValueError
        raise kind(f"{place}: {error}") from None


def _for_each(function: Callable[[Any], _Answer], chunks: list[Any]) -> list[_Answer]:
    answers = []
    for index, chunk in enumerate(chunks):
        with naming(f"chunk {index}" if len(chunks) > 1 else ""):
            answers.append(function(chunk))
    return answers


@functools.lru_cache(16)
def _parsed(metadata: bytes) -> Any:
    return json.loads(metadata)


@dataclasses.dataclass(frozen=True)
class Column:
    """`Features`. Its chunks are storage arrays that have been checked."""

    chunks: list[Any]
    is_chunked: bool
    name: str
    metadata: bytes

    @property
    def crs(self) -> Any:
        """PROJJSON or text, or None."""
        crs = _parsed(self.metadata).get("crs")
        return None if crs in ("", "srid:0") else crs

    @property
    def epoch(self) -> Any:
        return _parsed(self.metadata).get("epoch")

    def __len__(self) -> int:
        return sum(map(len, self.chunks))

    def _starts(self) -> Array:
        return offsets_of(np.array([len(chunk) for chunk in self.chunks]))

    def boxes(self) -> Array:
        return np.concatenate([_boxes(self.name, chunk) for chunk in self.chunks])

    def take(self, rows: Array) -> Column:
        starts = self._starts()
        groups = np.split(rows, np.searchsorted(rows, starts[1:-1]))
        places = zip(self.chunks, groups, starts, strict=False)
        return dataclasses.replace(
            self, chunks=[c.take(from_numpy(g - start)) for c, g, start in places]
        )

    def to_shapely(self) -> Array:
        return np.concatenate([_to_shapely(self.name, chunk) for chunk in self.chunks])

    def join(self, geometries: Sequence[Any], order: Array) -> Any:
        chunks = [chunk for answer in geometries for chunk in getattr(answer, "chunks", [answer])]
        joined = pa.concat_arrays([chunk.storage for chunk in chunks])
        return self._labelled([joined.take(from_numpy(order))])

    def kept(self, window: Shape, options: Options) -> Kept:
        answers = _for_each(lambda chunk: self._clip(chunk, window, options), self.chunks)
        places = zip(answers, self._starts(), strict=False)
        return Kept(
            self._write(answers, [None] * len(answers)),
            np.concatenate([rows.source + start for rows, start in places]),
            np.concatenate([rows.cell for rows in answers]),
        )

    def aligned(self, window: Bounds | Polygon, options: Options, miss: str | None) -> Any:
        """Row for row: a miss is an empty geometry of the usual type, and a null stays null."""
        options = options._replace(keep_misses=True)
        answers = _for_each(
            lambda chunk: self._align(self._clip(chunk, window, options), chunk),
            self.chunks,
        )
        return self._write(answers, [c.is_null() if c.null_count else None for c in self.chunks])

    def _clip(self, chunk: Any, window: Shape, options: Options) -> Rows:
        if self.name == WKB:
            pieces = clip_wkb(bytes_in(chunk), offsets_in(chunk), window, options, self.crs)
            return Rows(*pieces[:3], cells_of(pieces.cell), pieces.flags != 0)
        coordinates, levels, vertex = unpack(chunk)
        kind, has_z = ENCODINGS[self.name].kind, "z" in axes_of(vertex)
        if isinstance(window, tuple) and len(window) == 6 and not has_z:
            raise ValueError(f"a box needs x, y and z, but the vertices are {axes_of(vertex)}")
        rows = clip_to_rows(kind, coordinates, levels, window, options)
        if kind != "points" and self.crs is not None:
            is_near = is_near_antimeridian(window)
            suspects = np.arange(len(chunk)) if is_near else distinct(rows.source[rows.is_cut])
            if has_jump(coordinates, levels, suspects, kind == "areas"):
                warn_of_jump(self.crs)
        if has_z and len(levels) == 3:
            _check_faces(coordinates, levels, rows, window, options)
        return rows._replace(levels=()) if self.name == POINT else rows

    def _align(self, rows: Rows, chunk: Any) -> Rows:
        if self.name == WKB:
            return rows
        if self.name == POINT:
            points = np.full((len(chunk), rows.coordinates.shape[1]), np.nan)
            points[rows.source] = rows.coordinates
            return rows._replace(coordinates=points)
        lengths = np.zeros(len(chunk), np.int64)
        lengths[rows.source] = np.diff(rows.levels[-1])
        return rows._replace(levels=(*rows.levels[:-1], offsets_of(lengths)))

    def _write(self, answers: list[Rows], nulls: list[Any]) -> Any:
        large = max(len(rows.coordinates) for rows in answers) > np.iinfo(np.int32).max
        chunks = []
        for rows, mask, given in zip(answers, nulls, self.chunks, strict=True):
            if self.name == WKB:
                chunks.append(pack_wkb(rows.coordinates, rows.levels[0], large, mask))
            else:
                name, vertex = ENCODINGS[self.name].result, unpack(given[:0])[2]
                chunks.append(pack(name, rows.coordinates, rows.levels, vertex, large, mask))
        return self._labelled(chunks)

    def _labelled(self, chunks: list[Any]) -> Any:
        name = WKB if self.name == WKB else ENCODINGS[self.name].result
        type = extension_type(chunks[0].type, name, self.metadata)
        chunks = [pa.ExtensionArray.from_storage(type, chunk) for chunk in chunks]
        return pa.chunked_array(chunks) if self.is_chunked else chunks[0]


def _check_faces(
    coordinates: Array, levels: list[Array], rows: Rows, window: Shape, options: Options
) -> None:
    """Warns if the parts of multipolygons with Z give other polygons when clipped one by one."""
    cut = distinct(rows.source[rows.is_cut])
    cut = cut[np.diff(levels[2])[cut] > 1]
    faces, offsets = gather(coordinates, levels, cut)
    apart = clip_to_rows("areas", faces, offsets[:2], window, options)
    if apart.levels[-1][-1] != np.diff(rows.levels[-1])[np.isin(rows.source, cut)].sum():
        warn(
            "the faces of a surface with Z, such as a building or a TIN, are merged where it is"
            " cut; pass it as WKB to keep them apart"
        )


def _vertex_runs(chunk: Any) -> tuple[Array, Array, Any]:
    """The vertices, the offsets of each geometry among them, and the type of a vertex."""
    coordinates, levels, vertex = unpack(chunk)
    offsets = np.arange(len(chunk) + 1)
    for level in reversed(levels):
        offsets = level[offsets]
    return coordinates, offsets, vertex


def _boxes(name: str, chunk: Any) -> Array:
    if name == WKB:
        return boxes_of_wkb(bytes_in(chunk), offsets_in(chunk))
    return boxes_of_runs(*_vertex_runs(chunk)[:2])


def _survey_chunk(name: str, chunk: Any) -> tuple[Array, Array, Array]:
    if name == WKB:
        return survey_wkb(bytes_in(chunk), offsets_in(chunk))
    coordinates, offsets, vertex = _vertex_runs(chunk)
    axes, heights = axes_of(vertex), np.full((len(chunk), 2), np.nan)
    if "z" in axes:
        heights = boxes_of_runs(coordinates[:, [2, 2]], offsets)[:, ::2]
    code = [f"geoarrow.{kind.lower()}" for kind in TYPE_NAMES].index(name)
    code += HAS_Z * ("z" in axes) + HAS_M * ("m" in axes)
    return boxes_of_runs(coordinates, offsets), heights, np.where(nulls_in(chunk), 0, code)


def survey(label: str, data: Any) -> tuple[Array, ...]:
    """What `survey_wkb` gives, for an array in any encoding."""
    column = column_of(data, label, b"{}", False)
    found = [_survey_chunk(column.name, chunk) for chunk in column.chunks]
    return found[0] if len(found) == 1 else tuple(map(np.concatenate, zip(*found, strict=True)))


def _to_shapely(name: str, chunk: Any) -> Any:
    import shapely

    if name == WKB:
        return shapely.from_wkb(chunk.to_numpy(zero_copy_only=False))
    coordinates, levels, _ = unpack(chunk)
    type = shapely.GeometryType[name.removeprefix("geoarrow.").upper()]
    return shapely.from_ragged_array(type, np.array(coordinates[:, :2]), levels or None)


def label_of(field: Any) -> tuple[str | None, bytes]:
    """Its extension name and metadata."""
    if isinstance(field.type, pa.BaseExtensionType):
        # The types that are built into PyArrow, such as JSON and UUID, do not show their metadata.
        serialize = getattr(field.type, "__arrow_ext_serialize__", bytes)
        return field.type.extension_name, serialize() or b"{}"
    metadata = field.metadata or {}
    name = metadata.get(b"ARROW:extension:name")
    return name and name.decode(), metadata.get(b"ARROW:extension:metadata") or b"{}"


def check_planar(edges: str | None) -> None:
    if edges not in (None, "planar"):
        raise ValueError(
            f"its edges are {edges}, not planar; simdclip clips straight lines in x and y, so"
            " densify them along the globe first"
        )


def column_of(data: Any, label: str | None, metadata: bytes, is_chunked: bool) -> Column:
    """`data` is a PyArrow array or chunked array."""
    type = getattr(data.type, "storage_type", data.type)
    name = encoding_of(type, label)
    with naming("the Arrow array"):
        check_planar(json.loads(metadata).get("edges"))
    chunks = [getattr(chunk, "storage", chunk) for chunk in getattr(data, "chunks", [data])]
    chunks = _for_each(without_hidden_values, chunks or [pa.nulls(0, type)])
    return Column(chunks, is_chunked or len(chunks) > 1, name, metadata)


def imported(layer: Any) -> tuple[Any, Any]:
    """A PyArrow array or chunked array, and its field. A stream may be readable only once."""
    if hasattr(layer, "__arrow_c_stream__"):
        stream = layer.__arrow_c_stream__()
        schema = _native.stream_schema(stream)
        data = pa.chunked_array(SimpleNamespace(__arrow_c_stream__=lambda _=None: stream))
    else:
        schema = layer.__arrow_c_array__()[0]
        data = pa.array(SimpleNamespace(__arrow_c_array__=layer.__arrow_c_array__))
    return data, pa.field(SimpleNamespace(__arrow_c_schema__=lambda: schema))
