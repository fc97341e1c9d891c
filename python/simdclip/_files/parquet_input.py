"""Reads GeoParquet a few megabytes at a time, however large the file or its row groups are.

Rows stay in Arrow, since a trip through pandas changes column types: integers with nulls become
floats. If the file has a covering, which is a column with the bounding box of each row, then row
groups and rows that lie clear of the window are passed over.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .._arrow.column import naming
from .._arrow.geo_metadata import SIDES, read_geo
from .._arrow.take import take
from .._base.arrays import Array
from .._base.boxes import misses, union
from .._base.callers import warn
from .source import Batch, Source

_BATCH_BYTES, _BATCH_ROWS = 4 << 20, 16384
_CHECKED_ROWS = 256


def _typed_columns(file: Any) -> dict[str, dict[str, Any]]:
    """The columns of Parquet's own geometry types, described as GeoParquet describes them."""
    found = {}
    for column in map(file.schema.column, range(len(file.schema))):
        if column.physical_type != "BYTE_ARRAY" or column.path != column.name:
            continue
        described = json.loads(column.logical_type.to_json())
        if described.get("Type") in ("Geometry", "Geography"):
            crs = described.get("crs") or "OGC:CRS84"
            found[column.name] = {
                "encoding": "WKB",
                "crs": json.loads(crs) if crs.startswith("{") else crs,
                "edges": "planar" if described["Type"] == "Geometry" else "spherical",
            }
    return found


def _floats(column: Any) -> Array:
    """With NaN for a null. `to_numpy` would import pandas."""
    (array,) = column.combine_chunks().columns[0].chunks
    numbers = np.frombuffer(array.buffers()[1], f"f{array.type.byte_width}")
    numbers = numbers[array.offset :][: len(array)]
    if array.null_count:
        bits = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
        numbers = np.where(bits[array.offset :][: len(array)], numbers, np.nan)
    return numbers


class ParquetSource(Source):
    def __init__(self, stream: Any) -> None:
        """`stream` is a local path, or an open file."""
        self.file = pq.ParquetFile(
            stream, buffer_size=1 << 20, pre_buffer=False, page_checksum_verification=True
        )
        schema, typed = self.file.schema_arrow, _typed_columns(self.file)
        # The file's own metadata is the one that writers other than PyArrow keep up to date.
        metadata = (schema.metadata or {}) | (self.file.metadata.metadata or {})
        metadata.pop(b"ARROW:schema", None)
        name = read_geo(metadata).get("primary_column", next(iter(typed), None))
        if name is None:
            raise ValueError('it is not GeoParquet: it has no "geo" metadata or geometry column')
        super().__init__(schema.with_metadata(metadata), name, self.file.metadata.num_rows, typed)
        self.groups = list(range(self.file.num_row_groups))
        """The row groups to read."""
        self._skipped = np.full(4, np.nan)
        self._places = {self.file.schema.column(i).path: i for i in range(len(self.file.schema))}

    def stated_extent(self) -> Array:
        return self._skipped

    def _tables(self, group: int, columns: list[str], most: int = _BATCH_ROWS) -> Iterator[Any]:
        about = self.file.metadata.row_group(group)
        rows = min(most, _BATCH_BYTES * about.num_rows // max(about.total_byte_size, 1) + 1)
        for batch in self.file.iter_batches(rows, [group], columns, use_threads=False):
            yield pa.Table.from_batches([batch])

    def _group_box(self, group: int) -> Array:
        """The box of a row group by its statistics, with NaN where there are none."""
        about = self.file.metadata.row_group(group)
        if self.name in self.typed:
            stated = about.column(self._places[self.name]).geo_statistics
            box = np.array([getattr(stated, side, None) for side in SIDES], float)
            return box if box[0] <= box[2] else np.full(4, np.nan)
        box = np.full(4, np.nan)
        for i, side in enumerate(SIDES if self.covering else ()):
            stated = about.column(self._places[".".join(self.covering[side])]).statistics
            if stated is not None and stated.has_min_max:
                box[i] = stated.min_raw if side.endswith("min") else stated.max_raw
        return box

    def _row_boxes(self, table: Any) -> Array:
        flat = table.flatten()
        sides = [_floats(flat.select([".".join(self.covering[side])])) for side in SIDES]
        return np.array(sides, float).T

    def _holders(self) -> list[str]:
        return list({path[0] for path in self.covering.values()})

    def _is_covering_true(self) -> bool:
        """A program that moves the geometries without knowing GeoParquet leaves the old boxes."""
        with naming(f"row group {self.groups[0]}"):
            columns = list({self.name, *self._holders()})
            table = next(self._tables(self.groups[0], columns, _CHECKED_ROWS), None)
        if table is None:
            return True
        stated, found = self._row_boxes(table), self.geometry(table).boxes()
        slack = 1e-6 * np.abs(found)  # Some writers round to the nearest float, not outwards.
        if is_false := (((stated - found) * (1, 1, -1, -1)) > slack).any():
            warn("its covering boxes do not fit its geometries, so every row is read")
        return not is_false

    def _hits(self, group: int, cover: Array) -> Array | None:
        """Which rows of the group may meet the cover, or None to take them all."""
        box, count = self._group_box(group), self.file.metadata.row_group(group).num_rows
        if misses(box[None], cover)[0]:
            self._skipped = union(np.array([self._skipped, box]))
            return np.zeros(count, bool)
        # Reading the boxes costs more than it saves if the window holds much of the group.
        around = union(cover)
        common = np.minimum(box[2:], around[2:]) - np.maximum(box[:2], around[:2])
        if not self.covering or np.prod(common) > 0.5 * np.prod(box[2:] - box[:2]):
            return None
        hits = [np.zeros(0, bool)]
        for boxes in map(self._row_boxes, self._tables(group, self._holders())):
            # The box of a float may be short by a rounding error.
            boxes += 1e-6 * np.abs(np.nan_to_num(boxes, posinf=0, neginf=0)) * (-1, -1, 1, 1)
            hits.append(~misses(boxes, cover) | (boxes[:, 0] > boxes[:, 2]))
        self._skipped = union(np.array([self._skipped, box]))
        return np.concatenate(hits)

    def batches(self, columns: list[str], cover: Array | None = None) -> Iterator[Batch]:
        if cover is not None and self.covering and self.groups and not self._is_covering_true():
            cover = None
        counts = [self.file.metadata.row_group(i).num_rows for i in range(self.file.num_row_groups)]
        starts = np.cumsum([0, *counts])
        for group in self.groups:
            with naming(f"row group {group}"):
                hits = None if cover is None else self._hits(group, cover)
                if hits is None or hits.any():
                    yield from self._rows(group, columns, hits, starts[group], counts[group])

    def _rows(
        self, group: int, columns: list[str], hits: Array | None, start: int, count: int
    ) -> Iterator[Batch]:
        done = 0
        for table in self._tables(group, columns):
            rows = np.arange(len(table))
            first, done = done, done + len(table)
            if hits is not None and 2 * np.count_nonzero(hits[first:done]) < len(table):
                rows = np.flatnonzero(hits[first:done])
                arrays = [take(column, rows) for column in table.columns]
                table = pa.Table.from_arrays(arrays, schema=table.schema)
            if len(rows):
                yield Batch(table, start + first + rows)
        if done != count:
            raise ValueError(f"it has {done} rows, where the file's footer says {count}")

    def write_options(self) -> dict[str, Any]:
        """The compression that the file has, and the columns for which a dictionary did not pay."""
        if self.file.num_row_groups == 0:
            return {}
        first = self.file.metadata.row_group(0)
        chunks = [first.column(i) for i in range(first.num_columns)]
        codec = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}.get(c := chunks[0].compression, c)
        plain = {
            chunk.path_in_schema
            for chunk in chunks
            if chunk.physical_type in ("DOUBLE", "FLOAT", "INT32", "INT64", "BYTE_ARRAY")
            and chunk.total_uncompressed_size > 4 * chunk.num_values > 4096
        }
        return {"compression": codec, "plain": plain}
