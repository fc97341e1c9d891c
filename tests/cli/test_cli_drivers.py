"""One layer through every driver of local vector files: each thing is kept, or its loss is said."""

import re
import shutil
from pathlib import Path

import pytest
from command_line import run, write
from gis_files import WORLD, needs_gdal, tool

pytestmark = needs_gdal

X, Y, Z, M = 1.2345678901234567, 5.1000000000000005, 7.25, 3.5
FIELDS = {
    "label": ("String", "Überweg 道"),
    "big": ("Integer64", "9007199254740993"),
    "ratio": ("Real", "0.30000000000000004"),
    "day": ("Date", "2020/01/02"),
}
WARNINGS = {
    "xy": "coordinates|changes the geometry",
    "z": r"\bZ\b",
    "m": r"\bM\b",
    "crs": "CRS",
    "ids": r"\bids\b",
    **{name: rf"\bfields\b.*\b{name}\b|unchecked" for name in FIELDS},
}
EVERYTHING = " ".join(WARNINGS)
# The extension, and what must be kept. Any other driver may refuse the layer.
DRIVERS = {
    "GPKG": ("gpkg", EVERYTHING),
    "SQLite": ("sqlite", EVERYTHING),
    "FlatGeobuf": ("fgb", "xy z m crs label big ratio day"),
    "GeoJSON": ("geojson", "xy z crs ids label big ratio day"),
    "GeoJSONSeq": ("geojsonl", "xy z crs ids label big ratio day"),
    "ESRI Shapefile": ("shp", "xy z m crs label big day"),
    "OpenFileGDB": ("gdb", "crs ids label ratio"),
    "GML": ("gml", "xy z crs ids label big day"),
    "KML": ("kml", "xy z crs label big day"),
    "LIBKML": ("kml", "z crs label big"),
    "GPX": ("gpx", "z crs label"),
    "MapInfo File": ("tab", "crs label ratio day"),
    "OGR_GMT": ("gmt", "xy z crs label big day"),
    "JML": ("jml", "xy z crs label big"),
    "DXF": ("dxf", "z"),
    "DGN": ("dgn", ""),
    "GeoRSS": ("xml", "xy crs label"),
    "MapML": ("mapml", "label"),
    "MBTiles": ("mbtiles", "label"),
    "netCDF": ("nc", "xy z label ratio"),
    "PDF": ("pdf", "label"),
    "PDS4": ("xml", "z label"),
    "Parquet": ("parquet", "xy z crs ids label big ratio day"),
}


def file_drivers():
    """Those that create vectors through GDAL's own file layer, and so on no server."""
    formats = tool("ogrinfo", "--formats") if shutil.which("ogrinfo") else ""
    found = re.findall(r"^  (.+?) -[a-z, ]*vector[a-z, ]*- \(rw\+u?v", formats, re.MULTILINE)
    return [name for name in found if name != "CSV"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drivers")
    types, values = (",".join(column) for column in zip(*FIELDS.values(), strict=True))
    line = f"LINESTRING ZM ({X} {Y} {Z} {M},2 6 8 4)"
    write(folder / "a.csv", f'id,{",".join(FIELDS)},WKT\n17,{values},"{line}"\n')
    write(folder / "a.csvt", f"Integer,{types},WKT\n")
    options = ["-lco", "FID=id", "-oo", "KEEP_GEOM_COLUMNS=NO", "-a_srs", "EPSG:4326"]
    tool("ogr2ogr", folder / "a.gpkg", folder / "a.csv", "-nlt", "LINESTRINGZM", *options)
    return folder / "a.gpkg"


def read_back(name):
    """What ogrinfo shows of the things in WARNINGS."""
    digits = ["--config", "OGR_WKT_PRECISION", "17", "--config", "OGR_WKT_ROUND", "NO"]
    text = tool("ogrinfo", "-al", "--config", "GPX_ELE_AS_25D", "YES", *digits, name)
    line = re.search(r"LINESTRING[ ZM]*\(+([^,]*)", text)
    vertex = [float(number) for number in line[1].split()] if line else []
    found = {
        "xy": vertex[:2] == [X, Y],
        "z": Z in vertex,
        "m": M in vertex,
        "crs": "World Geodetic System 1984" in text and "PROJCRS" not in text,
        "ids": "):17\n" in text,
    }
    for field, (_, value) in FIELDS.items():
        shown = re.search(rf"^  (?:ogr_)?{field} \(.*\) = (.*?)( 00:00:00)?$", text, re.MULTILINE)
        found[field] = bool(shown) and shown[1] in (value, value.replace("/", "-"))
    # ogrinfo prints only 15 digits of a real field.
    if "  ratio (Real" in text:
        sql = f"select ratio = {FIELDS['ratio'][1]} as exact from '{layer_of(text)}'"
        exact = ["-dialect", "SQLite", "-sql", sql]
        found["ratio"] = "exact (Integer) = 1" in tool("ogrinfo", "-q", *exact, name)
    return {thing for thing, is_kept in found.items() if is_kept}


def layer_of(text):
    return re.search(r"OGRFeature\((.*)\):", text)[1]


@pytest.mark.parametrize("driver", file_drivers())
def test_each_thing_is_kept_or_its_loss_is_said(driver, source):
    extension, promised = DRIVERS.get(driver, ("dat", ""))
    name = f"out.{extension}"
    status = 0 if driver in DRIVERS else None
    done = run("clip", WORLD, source, f"--format={driver}", "-o", name, status=status)
    if done.returncode:
        assert done.returncode == 1
        assert list(Path().iterdir()) == []
        return
    said = {thing for thing, words in WARNINGS.items() if re.search(words, done.stderr)}
    kept = set() if "cannot read" in done.stderr else read_back(name)
    assert kept | said == set(WARNINGS)
    assert kept - said >= set(promised.split())


@pytest.mark.parametrize("output", [["--format=Memory", "-o", "a"], ["-o", "NONE:dbname=a"]])
def test_an_output_that_is_no_file_is_refused(output, source):
    assert "ogr2ogr" in run("clip", WORLD, source, *output, status=2).stderr
    assert list(Path().iterdir()) == []
