"""GDAL's own programs make the inputs and read the outputs."""

import json
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from command_line import BUILD, table, write

MODULE = BUILD / "tools/cli/simdclip-gdal.so"
WORLD = "--rect=-180,-90,180,90"
ROADS = (
    "name,lanes,WKT\n"
    'Überweg 道,2,"LINESTRING Z (-5 5 0,15 5 4)"\n'
    'whole,,"LINESTRING Z (1 1 7,2 2 8)"\n'
    'away,1,"LINESTRING Z (20 20 0,30 30 0)"\n'
)

needs_gdal = pytest.mark.skipif(
    not MODULE.exists() or not shutil.which("ogr2ogr"), reason="needs GDAL and its programs"
)


def tool(*arguments):
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True).stdout


def make(name, text=ROADS, *flags, crs="EPSG:4326"):
    options = ["-oo", "AUTODETECT_TYPE=YES", "-oo", "KEEP_GEOM_COLUMNS=NO"]
    options += ["-oo", "EMPTY_STRING_AS_NULL=YES", "-a_srs", crs]
    options += ["-lco", "ENCODING=UTF-8"] if name.endswith("shp") and not flags else []
    tool("ogr2ogr", name, write("roads.csv", text), *options, *flags)
    return name


def features(name, *layers):
    text = tool("ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "/vsistdout/", name, *layers)
    return sorted(tuple(row.values()) for row in table(text))


def query(name, sql):
    with closing(sqlite3.connect(name)) as database:
        return database.execute(sql).fetchall()


def geojson(name, features, epsg=None, **members):
    """Each feature is a dict, or the coordinates of a line."""
    if epsg:
        members["crs"] = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{epsg}"}}
    features = [item if isinstance(item, dict) else feature(item) for item in features]
    return write(name, json.dumps({"type": "FeatureCollection", **members, "features": features}))


def feature(coordinates, kind="LineString", **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def names(text):
    return [item["properties"]["name"] for item in json.loads(text)["features"]]
