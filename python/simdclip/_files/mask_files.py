"""The polygons that a command is given, as WKT or in a file."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from .geopackage import epoch_in
from .parquet_input import ParquetSource

_WKT = re.compile(
    r"\s*(SRID=\d+;)?\s*((MULTI)?POLYGON|GEOMETRYCOLLECTION)[\sZM]*(\(|EMPTY)", re.IGNORECASE
)
_SEPARATORS = " \t\r\n,;\"'"


def read_polygons(text: str, layer: str | None, where: str | None) -> Any:
    is_wkt_file = text.lower().endswith(".wkt")
    is_parquet = text.lower().endswith((".parquet", ".geoparquet"))
    if not (is_wkt_file or is_parquet or _WKT.match(text)):
        return _read_with_gdal(text, layer, where)
    if layer or where:
        raise ValueError("choosing a layer, or polygons by SQL, needs a file that GDAL reads")
    if is_parquet:
        return _read_parquet(text)
    return _parse(_text_of(text) if is_wkt_file else text)


def _read_with_gdal(path: str, layer: str | None, where: str | None) -> Any:
    import geopandas

    if layer is None and len(layers := geopandas.list_layers(path).dropna()) > 1:
        raise ValueError(
            f"{path} has {len(layers)} layers; choose one with --polygon-layer or --zone-layer"
        )
    frame = geopandas.read_file(path, layer=layer, where=where)
    frame.attrs["epoch"] = epoch_in(path, layer)
    return frame


def _open(url: str) -> Any:
    if "://" not in url:
        return open(url, "rb")
    import fsspec

    return fsspec.open(url)


def _read_parquet(url: str) -> Any:
    """An Arrow table, which unlike a frame keeps the epoch, the kind of edges and every type."""
    if os.path.isdir(url):
        return pq.read_table(url)
    with _open(url) as stream:
        source = ParquetSource(stream)
        table = source.file.read().replace_schema_metadata(source.schema.metadata)
    column = source.geometry(table)
    label = {"ARROW:extension:name": column.name, "ARROW:extension:metadata": column.metadata}
    values = pa.chunked_array(column.chunks)
    field = pa.field(source.name, values.type, metadata=label)
    return table.set_column(table.schema.get_field_index(source.name), field, values)


def _text_of(url: str) -> str:
    with _open(url) as stream:
        data: bytes = stream.read()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return re.sub(r"#[^\r\n]*", "", data.decode("utf-16" if is_wide else "utf-8-sig"))


def _geometry_texts(text: str) -> Iterator[str]:
    """Each ends where its brackets close. So does whatever is left over, for GEOS to refuse."""
    start = depth = 0
    for mark in re.finditer(r"[()]|EMPTY", text, re.IGNORECASE):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if depth == 0:
            yield text[start : mark.end()].strip(_SEPARATORS)
            start = mark.end()
    if rest := text[start:].strip(_SEPARATORS):
        yield rest


def _parse(text: str) -> Any:
    srids = set(map(int, re.findall(r"SRID=(\d+);", text, re.IGNORECASE))) - {0}
    if len(srids) > 1:
        raise ValueError(f"the polygons have different SRIDs: {sorted(srids)}")
    shapes = shapely.from_wkt(list(_geometry_texts(re.sub(r"(?i)SRID=\d+;", "", text))))
    if len(shapes) == 0:
        raise ValueError("the WKT file holds no polygon")
    if not srids:
        return shapes
    import geopandas

    return geopandas.GeoSeries(shapes, crs=srids.pop())
