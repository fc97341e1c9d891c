"""A source is one layer of an input file, which is read as a sequence of Arrow tables."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyarrow as pa

from .._arrow.column import Column, column_of
from .._arrow.geo_metadata import covering_of, geometry_label, read_geo
from .._arrow.geoarrow import ENCODINGS, WKB
from .._base.arrays import Array


class Batch(NamedTuple):
    table: Any
    positions: Array
    """The number of each row in its file."""


class Source:
    """What all formats have in common. Its schema describes the geometries as GeoParquet does."""

    def __init__(
        self, schema: Any, name: str, row_count: int | None, typed: dict[str, dict[str, Any]]
    ) -> None:
        self.schema, self.row_count = schema, row_count
        self.name = name
        """That of the column to clip."""
        self.typed = typed
        """The CRS and edges of the columns that have Parquet's own geometry type."""
        self.described = typed.get(name, {}) | read_geo(schema.metadata)["columns"].get(name, {})
        if name not in schema.names or not self.described:
            raise ValueError(f"its primary column {name!r} is missing, or is not described")
        self._label = geometry_label(schema.field(name), self.described, schema.metadata)
        if self._label[0] not in (WKB, "ogc.wkb", *ENCODINGS):
            encoding = self.described["encoding"]
            raise ValueError(f"its geometries have the unknown encoding {encoding!r}")
        self.covering = covering_of(self.described, schema)
        column = self.geometry(empty_table(schema))
        self.crs, self.epoch = column.crs, column.epoch

    def geometry(self, table: Any) -> Column:
        return column_of(table[self.name], *self._label, is_chunked=True)

    def assume_crs(self, crs: Any) -> None:
        """Relabels the coordinates with a CRS in PROJJSON, and moves nothing."""
        self.crs = crs
        self._label = self._label[0], json.dumps(json.loads(self._label[1]) | {"crs": crs}).encode()
        if self.name in self.typed:
            self.typed[self.name]["crs"] = crs
        if self.name in (geo := read_geo(self.schema.metadata))["columns"]:
            geo["columns"][self.name]["crs"] = crs
            self.schema = self.schema.with_metadata(
                self.schema.metadata | {b"geo": json.dumps(geo)}
            )

    def box_columns(self) -> set[str]:
        """Those that hold nothing but the covering, and so are made anew without being read."""
        sides = {".".join(path) for path in self.covering.values()}
        holders = {path[0] for path in self.covering.values()} - {self.name}
        return {h for h in holders if {f.name for f in self.schema.field(h).flatten()} <= sides}

    def batches(self, columns: list[str], cover: Array | None = None) -> Iterator[Batch]:
        """Rows that miss all the boxes in `cover` may be left out."""
        raise NotImplementedError

    def stated_extent(self) -> Array:
        """A box around the rows that `batches` has left out."""
        raise NotImplementedError


def empty_table(schema: Any) -> Any:
    """`Schema.empty_table` would import pandas."""
    return pa.Table.from_batches([], schema)
