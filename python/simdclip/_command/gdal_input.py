"""Reads any vector format of GDAL through pyogrio's Arrow stream, and says what that loses."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyogrio

from .._arrow.column import naming
from .._base.arrays import Array
from .._base.callers import warn
from .._files.geopackage import epoch_in, query
from .._files.source import Batch, Source
from .._window.crs import read_crs

_BATCH_ROWS = 16384
# GDAL reports these of every such file, and they say nothing about the rows.
_ROUTINE_METADATA = {"DBF_DATE_LAST_UPDATE"}


def _layer_of(path: str, chosen: str | None) -> str:
    layers = pyogrio.list_layers(path)
    spatial = [str(name) for name, kind in layers if kind is not None]
    if chosen is None and len(spatial) > 1:
        raise ValueError(f"it has the layers {', '.join(spatial)}; choose one with --layer")
    if not spatial or chosen not in (None, *spatial):
        raise ValueError(
            f"it has no layer {chosen or 'with geometry'}; it has: {', '.join(layers[:, 0])}"
        )
    if chosen is None and len(layers) > 1:
        others = ", ".join(name for name, kind in layers if kind is None)
        warn(f"{path}: the tables without geometry are left out: {others}")
    return chosen or spatial[0]


def _warn_of_losses(path: str, about: dict[str, Any], schema: Any) -> None:
    def lose(what: str, names: list[Any]) -> None:
        if names:
            warn(f"{path}: {what}: {', '.join(map(str, names))}")

    notes = [*(about["layer_metadata"] or ()), *(about["dataset_metadata"] or ())]
    lose("its metadata is left out", sorted(set(notes) - _ROUTINE_METADATA))
    coded = [f.name for f in schema if b"GDAL:OGR:domain_name" in (f.metadata or {})]
    lose("these fields keep their codes, but lose their domains", coded)
    times = [field.name for field in schema if pa.types.is_timestamp(field.type)]
    lose("GDAL reads times to the millisecond, and in one time zone for each field", times)
    rasters = (
        "select table_name from gpkg_contents where data_type like '%tiles' or data_type like '2d%'"
    )
    lose("its rasters are left out", query(path, rasters))
    relations = "select mapping_table_name from gpkgext_relations"
    lose("its relations between tables are left out", query(path, relations))


class GdalSource(Source):
    def __init__(self, path: str, flags: argparse.Namespace) -> None:
        self.layer = _layer_of(path, flags.layer)
        about = pyogrio.read_info(path, layer=self.layer, encoding=flags.encoding)
        self._path = path
        self._options = {"layer": self.layer, "where": flags.where, "encoding": flags.encoding}
        has_ids = bool(about["fid_column"]) and about["fid_column"] not in about["fields"]
        self._options |= {"return_fids": has_ids, "batch_size": _BATCH_ROWS, "use_pyarrow": True}
        with pyogrio.open_arrow(path, **self._options) as (meta, reader):
            given = reader.schema
        _warn_of_losses(path, about, given)
        shape = meta["geometry_name"] or "wkb_geometry"
        name = meta["geometry_name"] or ("geometry" if "geometry" not in given.names else shape)
        # An id that several rows share can no longer be one.
        repeats = flags.command != "clip" or flags.keep == "both" or len(flags.inputs) > 1
        renamed = {shape: name} | (
            {about["fid_column"]: "source_fid"} if has_ids and repeats else {}
        )
        fields = [_plain(field).with_name(renamed.get(field.name, field.name)) for field in given]
        column = {"encoding": "WKB", "crs": meta["crs"] and read_crs(meta["crs"]).to_json_dict()}
        if (epoch := epoch_in(path, self.layer)) is not None:
            column["epoch"] = epoch
        geo = {"version": "1.1.0", "primary_column": name, "columns": {name: column}}
        count = about["features"] if about["features"] >= 0 and not flags.where else None
        super().__init__(pa.schema(fields, {b"geo": json.dumps(geo)}), name, count, {})
        self._may_have_deleted_rows = about["driver"] == "ESRI Shapefile"
        if self._may_have_deleted_rows:
            _check_shapefile(Path(path))

    def stated_extent(self) -> Array:
        return np.full(4, np.nan)

    def batches(self, columns: list[str], cover: Array | None = None) -> Iterator[Batch]:
        done = 0
        with pyogrio.open_arrow(self._path, **self._options) as (_, reader):
            while True:
                with naming(f"after {done} features"):
                    if (batch := next(reader, None)) is None:
                        break
                arrays = [getattr(array, "indices", array) for array in batch.columns]
                table = pa.Table.from_arrays(arrays, schema=self.schema).select(columns)
                if len(table):
                    yield Batch(table, np.arange(done, done + len(table)))
                done += len(table)
        if done < (self.row_count or 0) and not self._may_have_deleted_rows:
            raise ValueError(f"it ends after {done} of its {self.row_count} features")


def _plain(field: Any) -> Any:
    """GDAL gives a field that has a coded domain as a dictionary, whose indices are the codes."""
    if pa.types.is_dictionary(field.type):
        return pa.field(field.name, field.type.index_type)
    is_geometry = (field.metadata or {}).get(b"ARROW:extension:name", b"").endswith(b"wkb")
    return field.remove_metadata() if is_geometry else field


def _check_shapefile(path: Path) -> None:
    """GDAL passes over what is missing from these files, but their headers give their sizes."""
    for file in path.with_suffix(".shp"), path.with_suffix(".dbf"):
        if not file.is_file():
            continue
        with file.open("rb") as stream:
            head = stream.read(28)
        rows, start, width = (
            int.from_bytes(b, "little") for b in (head[4:8], head[8:10], head[10:12])
        )
        stated = start + rows * width if file.suffix == ".dbf" else 2 * int.from_bytes(head[24:])
        if (size := file.stat().st_size) < stated:
            raise ValueError(f"{file.name} ends at byte {size}, where its header says {stated}")
