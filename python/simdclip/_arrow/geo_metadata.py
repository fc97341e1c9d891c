"""Reads the "geo" metadata of GeoParquet, and keeps it true after the geometries are clipped.

That metadata describes each column of geometries: its encoding, CRS, types and bounding box. It may
also name a covering, which is a column that holds the box of each row.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from .._base.arrays import Array
from .._base.boxes import union
from .._columns.wkb import HAS_M, type_name
from .column import label_of, survey
from .from_numpy import bitmap, from_numpy
from .geoarrow import ENCODINGS, WKB, nulls_in

SIDES = ("xmin", "ymin", "xmax", "ymax")


def read_geo(metadata: Mapping[bytes, bytes] | None) -> dict[str, Any]:
    """It has no columns if there is no such metadata."""
    try:
        geo: dict[str, Any] = json.loads((metadata or {}).get(b"geo", b'{"columns": {}}'))
        if all(isinstance(column["encoding"], str) for column in geo["columns"].values()):
            return geo
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise ValueError('its "geo" metadata is not JSON that gives each column an encoding')


def _label_for(encoding: str) -> str:
    return "geoarrow." + encoding.lower().removeprefix("geoarrow.").removeprefix("ogc.")


def geometry_label(field: Any, described: dict[str, Any], metadata: Any) -> tuple[str, bytes]:
    """The GeoArrow name and metadata of a column. What its field leaves out, GeoParquet supplies.

    `described` is the column's entry in the "geo" metadata, if any, and `metadata` the table's.
    """
    label, own = label_of(field)
    known = {key: described[key] for key in ("crs", "edges", "epoch") if key in described}
    if described:
        known.setdefault("crs", "OGC:CRS84")
    known |= {key: value for key, value in json.loads(own).items() if value is not None}
    if described.get("edges") not in (None, "planar"):
        known["edges"] = described["edges"]
    # Parquet's own geometry type may name the entry of the metadata that holds its CRS.
    if isinstance(crs := known.get("crs"), str) and crs.startswith("projjson:"):
        if (text := (metadata or {}).get(crs.removeprefix("projjson:").encode())) is None:
            raise ValueError(f"its CRS is {crs}, but its metadata has no such entry")
        known["crs"] = json.loads(text)
    known = {key: value for key, value in known.items() if value is not None}
    text = own if known == json.loads(own) else json.dumps(known).encode()
    return label or _label_for(described["encoding"]), text


def covering_of(described: dict[str, Any], schema: Any) -> dict[str, list[str]]:
    """The path to each side of the covering, or nothing unless all are columns of floats."""
    paths: dict[str, list[str]] = (described.get("covering") or {}).get("bbox") or {}
    for holder, *inner in paths.values():
        type = schema.field(holder).type if holder in schema.names else pa.null()
        for name in inner:
            children = {f.name: f.type for f in type} if pa.types.is_struct(type) else {}
            type = children.get(name, pa.null())
        if len(inner) > 1 or not pa.types.is_floating(type):
            return {}
    return paths if paths.keys() >= set(SIDES) else {}


def _side(values: Array, is_low: bool, type: Any) -> Any:
    """Floats are rounded outwards. An empty geometry gets a box that no query can meet."""
    outwards = -np.inf if is_low else np.inf
    values = np.where(np.isnan(values), -outwards, values)
    if type == pa.float64():
        return from_numpy(values)
    with np.errstate(over="ignore"):
        rounded = values.astype(f"f{type.byte_width}")
        is_short = rounded > values if is_low else rounded < values
        rounded[is_short] = np.nextafter(rounded[is_short], rounded.dtype.type(outwards))
    return from_numpy(rounded)


def _with_covering(table: Any, paths: dict[str, list[str]], bounds: Array, nulls: Array) -> Any:
    """`bounds` has the columns of `SIDES`, and then zmin and zmax."""
    sides = {tuple(path): side for side, path in paths.items()}
    columns = dict(zip((*SIDES, "zmin", "zmax"), bounds.T, strict=True))

    def renewed(path: tuple[str, ...], type: Any) -> Any:
        if (side := sides.get(path)) in columns:
            return _side(columns[side], side.endswith("min"), type)
        return table.select(path[:1]).flatten()[".".join(path)].combine_chunks()

    for holder in {path[0] for path in sides}:
        field, valid = table.field(holder), bitmap(~nulls) if nulls.any() else None
        if pa.types.is_struct(field.type):
            children = [renewed((holder, child.name), child.type) for child in field.type]
            values = pa.Array.from_buffers(field.type, len(table), [valid], children=children)
        else:
            data = renewed((holder,), field.type).buffers()[1]
            values = pa.Array.from_buffers(field.type, len(table), [valid, data])
        field = field.with_nullable(field.nullable or valid is not None)
        table = table.set_column(table.schema.get_field_index(holder), field, values)
    return table


class Description:
    """The "geo" metadata of a result, gathered from one table of its rows after another."""

    def __init__(self, schema: Any, name: str, label: str) -> None:
        """The column `name` was clipped, and now has the GeoArrow encoding `label`."""
        self._geo, self._name = read_geo(schema.metadata), name
        columns = {n: c for n, c in self._geo["columns"].items() if n in schema.names}
        self._geo["columns"] = columns
        if name in columns and label != WKB:
            was_prefixed = columns[name]["encoding"].startswith("geoarrow.")
            columns[name]["encoding"] = label if was_prefixed else label.removeprefix("geoarrow.")
        for column in columns.values():
            if not covering_of(column, schema):
                column.pop("covering", None)
        self._types: dict[str, set[int]] = {name: set() for name in columns}
        self._extents = {name: np.full(6, np.nan) for name in columns}

    def add(self, table: Any) -> Any:
        """Takes note of these rows, and gives them back with a new covering."""
        for name, column in self._geo["columns"].items():
            if (label := _label_for(column["encoding"])) not in (WKB, *ENCODINGS):
                continue
            boxes, heights, types = survey(label, table[name])
            self._types[name].update(np.flatnonzero(np.bincount(types)[1:]) + 1)
            extent = self._extents[name]
            extent[:4] = union(np.array([extent[:4], union(boxes)]))
            extent[4] = np.fmin.reduce(heights[:, 0], initial=extent[4])
            extent[5] = np.fmax.reduce(heights[:, 1], initial=extent[5])
            paths = covering_of(column, table.schema)
            # The covering of points may be their own x and y.
            if name == self._name and paths and paths["xmin"][0] != name:
                nulls = nulls_in(table[name])
                table = _with_covering(table, paths, np.hstack([boxes, heights]), nulls)
        return table

    def metadata(self) -> dict[bytes, bytes]:
        """The entry to put in the table's metadata, if it had one."""
        geo = json.loads(json.dumps(self._geo))
        allows_m = not str(geo.get("version", "1")).startswith(("0", "1.0", "1.1"))
        for name, column in geo["columns"].items():
            types, extent = self._types[name], self._extents[name]
            # An empty list says that the types are not known.
            can_say = allows_m or not any(code & HAS_M for code in types)
            column["geometry_types"] = sorted(map(type_name, types)) if can_say else []
            # Some readers take only four numbers, so heights are given where they were before.
            has_z = len(column.pop("bbox", None) or ()) > 4 and not np.isnan(extent[4])
            if not np.isnan(extent[0]):
                column["bbox"] = extent[[0, 1, 4, 2, 3, 5] if has_z else slice(4)].tolist()
        return {b"geo": json.dumps(geo).encode()} if geo["columns"] else {}
