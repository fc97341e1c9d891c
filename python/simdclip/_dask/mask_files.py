"""The polygons that the Dask command is given, as WKT or in a file."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import Any

import fsspec
import geopandas
import shapely

_WKT = re.compile(
    r"\s*(SRID=\d+;)?\s*((MULTI)?POLYGON|GEOMETRYCOLLECTION)[\sZM]*(\(|EMPTY)", re.IGNORECASE
)
_SEPARATORS = " \t\r\n,;\"'"


def read_polygons(text: str, layer: str | None, where: str | None) -> Any:
    is_wkt_file = text.lower().endswith(".wkt")
    is_parquet = text.lower().endswith((".parquet", ".geoparquet"))
    if not (is_wkt_file or is_parquet or _WKT.match(text)):
        if layer is None and len(layers := geopandas.list_layers(text).dropna()) > 1:
            raise ValueError(
                f"{text} has {len(layers)} layers; choose one with --polygon-layer or --zone-layer"
            )
        return geopandas.read_file(text, layer=layer, where=where)
    if layer or where:
        raise ValueError("choosing a layer, or polygons by SQL, needs a file that GDAL reads")
    if is_parquet:
        return geopandas.read_parquet(text)
    return _parse(_text_of(text) if is_wkt_file else text)


def _text_of(url: str) -> str:
    with fsspec.open(url) as stream:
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
    return geopandas.GeoSeries(shapes, crs=srids.pop()) if srids else shapes
