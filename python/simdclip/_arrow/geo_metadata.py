"""Keeps what GeoParquet says of a table true after its geometries are clipped."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import pyarrow as pa

from .._base.boxes import union
from .._columns.wkb import TYPE_NAMES, types_of_wkb
from .column import column_of
from .geoarrow import WKB, bytes_in, offsets_in

_SIDES = ("xmin", "ymin", "xmax", "ymax")


def _replace(table: Any, name: str, values: Any) -> Any:
    field = table.field(name).with_type(values.type)
    return table.set_column(table.schema.get_field_index(name), field, values)


def _types_in(geometry: Any, claimed: list[str]) -> list[str]:
    """An empty list claims nothing."""
    name = geometry.type.extension_name
    if name == WKB:
        chunks = [chunk.storage for chunk in getattr(geometry, "chunks", [geometry])]
        numbers = np.concatenate([types_of_wkb(bytes_in(c), offsets_in(c)) for c in chunks])
        kinds = [TYPE_NAMES[number] for number in np.unique(numbers) if number]
    else:
        kinds = [kind for kind in TYPE_NAMES if f"geoarrow.{kind.lower()}" == name]
    dimensions = {"".join(kind.partition(" ")[1:]) for kind in claimed}
    return sorted(kind + suffix for kind in kinds for suffix in dimensions)


def describe_anew(table: Any, name: str, geometry: Any) -> Any:
    """Renews every box and type that describes the clipped geometries."""
    geo = json.loads(table.schema.metadata[b"geo"])
    geo["columns"] = {n: c for n, c in geo["columns"].items() if n in table.column_names}
    column = geo["columns"][name]
    boxes = column_of(geometry, geometry.type.extension_name, b"{}", False).boxes()
    column.pop("bbox", None)
    if not np.isnan(extent := union(boxes)).any():
        column["bbox"] = extent.tolist()
    if column["encoding"] != "WKB":
        column["encoding"] = geometry.type.extension_name.removeprefix("geoarrow.")
    column["geometry_types"] = _types_in(geometry, column.get("geometry_types", []))
    covering = column.pop("covering", {}).get("bbox")
    if covering and (holder := covering["xmin"][0]) in table.column_names:
        table = _replace(table, holder, pa.StructArray.from_arrays(list(boxes.T), _SIDES))
        column["covering"] = {"bbox": {side: [holder, side] for side in _SIDES}}
    return table.replace_schema_metadata(table.schema.metadata | {b"geo": json.dumps(geo)})
