"""Writes any vector format of GDAL through pyogrio, and says what that loses.

Drivers shorten names, round numbers and drop Z without a word, each in its own way. So the file is
read back, and compared with what was written. Some formats reorder their rows, so the comparison
is of checksums that do not depend on the order.
"""

from __future__ import annotations

import argparse
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyogrio

from .._arrow.column import survey
from .._arrow.geo_metadata import read_geo
from .._arrow.geoarrow import WKB
from .._arrow.pandas_metadata import index_columns
from .._arrow.take import without_views
from .._base.callers import warn
from .._columns.wkb import HAS_M, HAS_Z, TYPE_NAMES
from .._files.messages import UsageError
from .._files.source import Source, empty_table
from .._window.crs import is_same, read_crs

_LAYER_OPTIONS = {
    "CSV": {"GEOMETRY": "AS_WKT"},
    "GeoJSON": {"SIGNIFICANT_FIGURES": "17"},
    "GeoJSONSeq": {"COORDINATE_PRECISION": "17"},
}
# Extensions that several drivers claim, or that pyogrio does not know.
_DRIVERS = {
    ".gdb": "OpenFileGDB",
    ".json": "GeoJSON",
    ".geojson": "GeoJSON",
    ".kml": "KML",
    ".sqlite": "SQLite",
}


def driver_for(name: str, format: str | None) -> str:
    drivers = {driver.lower(): driver for driver in pyogrio.list_drivers(write=True)}
    if format is not None and format.lower() in drivers:
        return str(drivers[format.lower()])
    try:
        name = name if format is None else f"a.{format}"
        return _DRIVERS.get(Path(name).suffix.lower()) or str(pyogrio.detect_write_driver(name))
    except ValueError:
        raise UsageError(
            f"no format is known for {format or name}; name one with --format"
        ) from None


def _storage(column: Any) -> Any:
    """In a type that GDAL takes."""
    if pa.types.is_null(column.type):
        return column.cast(pa.string())
    column = column.cast(without_views(column.type))
    if pa.types.is_dictionary(column.type):
        return _storage(column.cast(column.type.value_type))
    if getattr(column.type, "extension_name", "arrow.json") != "arrow.json":
        return _storage(column.cast(column.type.storage_type))
    return column.cast(pa.binary()) if pa.types.is_fixed_size_binary(column.type) else column


def _for_gdal(table: Any, source: Source) -> Any:
    """Flat columns of plain types, with the geometries last, as WKB."""
    geometry = table[source.name]
    if source.described["encoding"].lower()[-3:] != "wkb":
        geometry = _as_wkb(geometry, source)
    labels = [name for name in index_columns(table.schema) if name not in source.schema.names]
    unwanted = {source.name, *source.box_columns(), *(n for n in labels if n.startswith("__"))}
    table = table.select([name for name in table.column_names if name not in unwanted])
    while any(pa.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    arrays = [_storage(column) for column in (*table.columns, geometry)]
    return pa.Table.from_arrays(arrays, names=[*table.column_names, source.name])


def _as_wkb(geometry: Any, source: Source) -> Any:
    import shapely

    from .._arrow.geoarrow import ENCODINGS, axes_of, unpack

    label = ENCODINGS[source.geometry(empty_table(source.schema)).name].result
    coordinates, levels, vertex = unpack(geometry.combine_chunks())
    if "m" in (axes := axes_of(vertex)):
        warn("the measures (M) of GeoArrow geometries are left out")
    kind = shapely.GeometryType[label.removeprefix("geoarrow.").upper()]
    shapes = shapely.from_ragged_array(
        kind, coordinates[:, : 2 + ("z" in axes)].copy(), levels or None
    )
    return pa.chunked_array([shapely.to_wkb(shapes, flavor="iso")], pa.binary())


def _checksum(column: Any) -> int:
    """Of the values as text, so that a wider type of the same values has the same one."""
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float64())
    try:
        values = column.cast(pa.large_string()).to_pylist()
    except pa.ArrowException:
        values = list(map(repr, column.to_pylist()))
    return sum(map(hash, values))


def _as_type(column: Any, type: Any) -> Any:
    try:
        return column.cast(type)
    except pa.ArrowException:
        return column


class _Contents:
    """Sums over a layer's rows. The geometries count by their boxes and their heights."""

    def __init__(self) -> None:
        self.rows = self.boxes = self.heights = 0
        self.fields: Counter[int] = Counter()
        self.types: set[int] = set()

    def add(self, fields: dict[int, Any], geometry: Any) -> None:
        self.rows += len(geometry)
        self.fields.update({place: _checksum(column) for place, column in fields.items()})
        boxes, heights, types = survey(WKB, geometry)
        self.boxes += int((boxes + 0.0).view(np.uint32).sum(dtype=np.uint64))
        self.heights += int((np.nan_to_num(heights) + 0.0).view(np.uint32).sum(dtype=np.uint64))
        self.types.update(np.unique(types[types > 0]).tolist())

    def has(self, bit: int) -> bool:
        return any(code & bit for code in self.types)

    def geometry_type(self) -> str:
        """As pyogrio spells it. It has no name for a type with M."""
        kinds = {TYPE_NAMES[code % HAS_Z] for code in self.types}
        return "Unknown" if len(kinds) != 1 else kinds.pop() + " Z" * self.has(HAS_Z)


def _places(written: list[str], read: list[str]) -> dict[int, str]:
    """The name that each field was read back under. A driver may shorten or respell a name."""
    places = {i: name for i, name in enumerate(written) if name in read}
    lost = [i for i in range(len(written)) if i not in places]
    new = [name for name in read if name not in written]
    return places | dict(zip(lost, new, strict=True)) if len(lost) == len(new) else places


def _kind_of(type: Any) -> str:
    tests = "integer", "floating", "decimal", "boolean", "temporal", "nested"
    return next((test for test in tests if getattr(pa.types, f"is_{test}")(type)), "text")


def _losses(path: Path, schema: Any, written: _Contents, crs: Any) -> Iterator[str]:
    names, found = schema.names[:-1], _Contents()
    layers = pyogrio.list_layers(path)[:, 0]
    layer = max(
        layers,
        key=lambda name: pyogrio.read_info(path, name, force_feature_count=len(layers) > 1)[
            "features"
        ],
    )
    has_ids = pyogrio.read_info(path, layer)["fid_column"] in names
    options = {"return_fids": has_ids, "batch_size": 16384, "use_pyarrow": True}
    with pyogrio.open_arrow(path, layer, **options) as (meta, reader):
        shape, read = meta["geometry_name"] or "wkb_geometry", reader.schema
        if shape not in read.names:
            yield "the geometries"
            return
        # A CSV file gives its geometries a second time, as text.
        added = {shape, "WKT"} - set(names)
        places = _places(names, [name for name in read.names if name not in added])
        for batch in reader:
            fields = {i: _as_type(batch[name], schema[i].type) for i, name in places.items()}
            found.add(fields, batch[shape])
    if found.rows != written.rows:
        yield f"the number of rows: {written.rows} became {found.rows}"
        return
    for i, name in enumerate(names):
        if i not in places:
            yield f"the field {name}"
            continue
        if places[i] != name:
            yield f"the name of the field {name}, which became {places[i]}"
        if _kind_of(type := read.field(places[i]).type) != _kind_of(schema[i].type):
            yield f"the type of the field {name}: {schema[i].type} became {type}"
        elif found.fields[i] != written.fields[i]:
            yield f"some values of the field {name}, or their precision"
    if found.boxes != written.boxes:
        yield "the exact coordinates"
    if found.heights != written.heights:
        yield "the heights (Z), or their precision"
    if written.has(HAS_M) and not found.has(HAS_M):
        yield "the measures (M)"
    if crs is not None and not (meta["crs"] and is_same(meta["crs"], crs)):
        yield "the CRS"


def write_with_gdal(
    path: Path,
    driver: str,
    schema: Any,
    tables: Callable[[], Iterator[Any]],
    source: Source,
    flags: argparse.Namespace,
) -> None:
    """`tables` is called twice, since a layer's type must be known before its first row."""
    written, plain = _Contents(), _for_gdal(empty_table(schema), source).schema
    for table in (_for_gdal(table, source) for table in tables()):
        written.add(dict(enumerate(table.columns[:-1])), table[source.name])
    options = _LAYER_OPTIONS.get(driver, {})
    if driver == "GPKG" and not _are_ids(plain, tables):
        options = {"FID": "fid_2"}
    batches = (batch for table in tables() for batch in _for_gdal(table, source).to_batches())
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        pyogrio.write_arrow(
            pa.RecordBatchReader.from_batches(plain, batches),
            str(path),
            layer=getattr(source, "layer", None) if driver in ("GPKG", "OpenFileGDB") else None,
            driver=driver,
            geometry_name=source.name,
            geometry_type=written.geometry_type(),
            crs=source.crs and read_crs(source.crs).to_wkt(),
            dataset_options=dict(flags.dataset_option),
            layer_options=options | dict(flags.layer_option),
        )
    others = [name for name in read_geo(schema.metadata)["columns"] if name != source.name]
    losses = [f"the geometry type of the column {name}" for name in others if name in plain.names]
    losses += ["the coordinate epoch"] * (source.epoch is not None)
    notes = [key.decode() for key in schema.metadata or () if key not in (b"geo", b"pandas")]
    losses += [f"the metadata {key}" for key in notes]
    try:
        with warnings.catch_warnings(action="ignore"):
            losses += _losses(path, plain, written, source.crs) if written.rows else []
    except (RuntimeError, ValueError, OSError) as error:
        warn(f"the {driver} output cannot be read back, to see what it has lost: {error}")
    for loss in losses:
        warn(f"{driver} does not keep {loss}")


def _are_ids(schema: Any, tables: Callable[[], Iterator[Any]]) -> bool:
    """A GeoPackage takes a field named fid for its key, which must be a rising integer here."""
    name = next((name for name in schema.names if name.lower() == "fid"), None)
    last = -1
    for table in tables() if name else ():
        if not pa.types.is_integer(table[name].type) or table[name].null_count:
            return False
        ids = table[name].to_numpy().astype(np.int64)
        if (np.diff(ids, prepend=last) <= 0).any():
            return False
        last = ids[-1]
    return True
