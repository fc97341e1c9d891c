"""What a conversion through GDAL cannot keep, or a flat clip may get wrong, gets a warning."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pyproj
import pytest
from command_line import RECT, run, write
from gis_files import feature, geojson, make, needs_gdal, query, tool

pytestmark = needs_gdal

ROAD = 'name,WKT\nx,"LINESTRING (1 1,2 2)"\n'
HOUSE = "MULTIPOLYGON Z (((-2 1 0,-2 3 0,2 3 0,2 1 0,-2 1 0)),((-2 1 9,2 1 9,2 3 9,-2 3 9,-2 1 9)))"
ISLANDS = "MULTIPOLYGON Z (((-2 1 0,2 1 0,2 3 0,-2 1 0)),((5 5 9,6 5 9,6 6 9,5 5 9)))"
DOMAINS = """
    create table gpkg_data_columns (table_name text, column_name text, name text, title text,
        description text, mime_type text, constraint_name text);
    create table gpkg_data_column_constraints (constraint_name text, constraint_type text,
        value text, min numeric, min_is_inclusive boolean, max numeric, max_is_inclusive boolean,
        description text);
    insert into gpkg_data_columns (table_name, column_name, constraint_name)
        values ('roads', 'name', 'kinds'), ('Owners', 'Phone-No', 'phones');
    insert into gpkg_data_column_constraints (constraint_name, constraint_type, value, description)
        values ('kinds', 'enum', 'x', 'paved'), ('phones', 'enum', '555', 'office');
"""
RELATIONS = """
    create table gpkgext_relations (id integer primary key, base_table_name text,
        base_primary_column text, related_table_name text, related_primary_column text,
        relation_name text, mapping_table_name text);
    create table links (base_id integer not null, related_id integer not null);
    insert into gpkgext_relations
        values (1, 'roads', 'fid', 'Owners', 'fid', 'attributes', 'links');
    insert into gpkg_extensions values ('links', null, 'gpkg_related_tables', 'x', 'read-write'),
        ('gpkgext_relations', null, 'gpkg_related_tables', 'x', 'read-write');
"""


def with_owners(script):
    make("a.gpkg", ROAD)
    tool("ogr2ogr", "-update", "a.gpkg", write("Owners.csv", "Phone-No,State\n555,1\n"))
    with closing(sqlite3.connect("a.gpkg")) as database:
        database.executescript(script)
    return "a.gpkg"


def gpx(longitudes, version="1.1"):
    points = "".join(f'<trkpt lat="5" lon="{x}"/>' for x in longitudes)
    space = "http://www.topografix.com/GPX/" + version.replace(".", "/")
    track = f"<trk><trkseg>{points}</trkseg></trk>"
    return write("a.gpx", f'<gpx version="{version}" creator="x" xmlns="{space}">{track}</gpx>')


def test_domains_and_names_are_kept_or_named():
    source = with_owners(DOMAINS)
    assert re.search("domains .* name", run("clip", RECT, source, "--format=csv").stderr)
    assert "domains" not in run("clip", RECT, source, "--format=csv", "--select=none").stderr
    assert "domain of the field 'Phone-No'" in run("clip", RECT, source, "-o", "o.sqlite").stderr
    assert query("o.sqlite", "select name from pragma_table_info('Owners')")[1] == ("Phone-No",)
    assert "domain" not in run("clip", RECT, "--input-format=gdal", source, "-o", "o.gpkg").stderr
    labels = query("o.gpkg", "select description from gpkg_data_column_constraints order by 1")
    assert labels == [("office",), ("paved",)]


def test_relationships_and_rasters_are_named():
    source = with_owners(RELATIONS)
    place = "-a_srs", "EPSG:4326", "-a_ullr", "0", "8", "8", "0"
    options = "-co", "RASTER_TABLE=ortho", "-co", "APPEND_SUBDATASET=YES"
    tool("gdal_create", "-outsize", "8", "8", *place, *options, source)
    messages = run("clip", RECT, source, "-o", "o.sqlite").stderr
    assert re.search("relationships roads_Owners.*\n.*rasters ortho", messages)


def test_a_geodatabase_keeps_its_documentation_and_takes_points():
    options = "-nlt", "MULTILINESTRING", "-lco", "DOCUMENTATION=<metadata>CC-BY</metadata>"
    make("a.gdb", ROAD, "-f", "OpenFileGDB", *options)
    run("clip", RECT, "a.gdb", "-o", "o.gdb")
    assert "CC-BY" in tool("ogrinfo", "o.gdb", "-sql", "GetLayerMetadata roads")
    assert "XML metadata" in run("clip", RECT, "a.gdb").stderr
    run("clip", RECT, write("p.wkt", "POINT (1 1)\nMULTIPOINT (2 2, 3 3)\n"), "-o", "p.gdb")
    found = re.findall("MULTIPOINT (.*)", tool("ogrinfo", "-al", "p.gdb"))
    assert found == ["((1 1))", "((2 2),(3 3))"]


@pytest.mark.parametrize(("fraction", "warns"), [("123456", True), ("123000", False)])
def test_rounded_times_are_named(fraction, warns):
    time = f"2020-01-02T03:04:05.{fraction}+01:00"
    write("a.csvt", "DateTime,WKT")
    done = run("clip", RECT, write("a.csv", f"seen,wkt\n{time},POINT (1 1)\n"), "-o", "a.sqlite")
    assert ("'seen' to milliseconds" in done.stderr) == warns
    with closing(sqlite3.connect("a.sqlite")) as database, database:
        database.execute("update a set seen = ?", [time])
    assert ("'seen' to milliseconds" in run("clip", RECT, "a.sqlite").stderr) == warns


def test_names_that_differ_in_case_stay_apart():
    source = geojson("a.geojson", [feature([1, 1], "Point", fixme="one", FIXME="two")])
    assert "'FIXME_2'" in run("clip", RECT, source, "-o", "o.gpkg").stderr
    assert query("o.gpkg", "select fixme, FIXME_2 from a") == [("one", "two")]


def test_an_undefined_cartesian_crs_stays_one():
    make("a.gpkg", ROAD, crs='LOCAL_CS["Undefined Cartesian SRS"]')
    run("clip", RECT, "-q", "--input-format=gdal", "a.gpkg", "-o", "o.gpkg")
    assert query("o.gpkg", "select srs_id from gpkg_geometry_columns") == [(-1,)]


@pytest.mark.parametrize("output", ["o.wkt", "o.geojson", "o.gpkg"])
def test_only_a_cut_surface_warns_of_its_faces(output):
    def warns(shape, window):
        return "faces" in run("clip", window, write("a.wkt", shape), "-o", output).stderr

    assert warns(HOUSE, RECT)
    assert not warns(HOUSE, "--rect=-9,-9,9,9")
    assert not warns(ISLANDS, RECT)


def test_a_jump_over_the_antimeridian_warns():
    line = [[179.9, 5], [-179.9, 5]]
    track = write("t.csv", "lon,lat\n179.9,5\n-179.9,5\n")
    for source in (
        [gpx([179.9, -179.9])],
        [geojson("a.geojson", [line])],
        [track, "--track=lon,lat"],
    ):
        assert "antimeridian" in run("clip", RECT, *source).stderr
    for source in geojson("b.geojson", [line], 3857), geojson("c.geojson", [[[180, 5], [-180, 5]]]):
        assert "antimeridian" not in run("clip", RECT, source).stderr


def test_spherical_edges_warn():
    """GDAL marks the layers of GeoParquet that have such edges with this item of metadata."""
    make("a.gpkg", ROAD)
    assert "great circles" not in run("clip", RECT, "a.gpkg").stderr
    layer = (
        '<SrcDataSource>a.gpkg</SrcDataSource><Metadata><MDI key="EDGES">SPHERICAL</MDI></Metadata>'
    )
    write(
        "a.vrt",
        f'<OGRVRTDataSource><OGRVRTLayer name="roads">{layer}</OGRVRTLayer></OGRVRTDataSource>',
    )
    assert "great circles" in run("clip", RECT, "a.vrt").stderr


def test_gpx_has_its_points_first_and_no_extensions_in_version_1_0():
    run("tile", "--grid=0,0,5,10,2,1", gpx([1, 8], "1.0"), "-o", "o.gpx")
    assert "<trk><ogr:col>0</ogr:col>" in Path("o.gpx").read_text("utf-8")
    make("a.gpkg", ROAD, "-nlt", "LINESTRING")
    make("a.gpkg", "name,WKT\ny,POINT (1 1)\n", "-update", "-nln", "stops", "-nlt", "POINT")
    run("clip", RECT, "a.gpkg", "-o", "o.gpx")
    assert re.findall("<(wpt|trk)[ >]", Path("o.gpx").read_text("utf-8")) == ["wpt", "trk"]


def test_a_mask_is_moved_at_its_epoch():
    square = [[[149, -36], [150, -36], [150, -35], [149, -35], [149, -36]]]
    mask = geojson("m.geojson", [feature(square, "Polygon")], 9000, coordinate_epoch=2005)
    road = geojson("a.geojson", [[[149.5, -35.5], [149.5, -34]]], 7844)
    text = run("clip", f"--polygon={mask}", road, "--format=wkt").stdout
    north = pyproj.Transformer.from_crs(9000, 7844, always_xy=True).transform(149.5, -35, 0, 2005)
    assert float(re.findall(r"(\S+)\)\)", text)[0]) == pytest.approx(north[1], abs=4e-7)


@pytest.mark.parametrize(("code", "warns"), [(4301, True), (4121, True), (4258, False)])
def test_web_tiles_of_another_datum_warn(code, warns):
    source = geojson("a.geojson", [feature([23, 38], "Point")], code)
    assert ("datum" in run("tile", "--zoom=17", source).stderr) == warns


@pytest.mark.parametrize("suffix", ["gpkg", "fgb", "shp"])
def test_a_jump_is_warned_of_on_the_direct_paths(suffix):
    track = write("a.wkt", "LINESTRING (179.9 1, -179.9 1)")
    run("clip", "--rect=-180,-90,180,90", "--crs=EPSG:4326", track, "-o", f"a.{suffix}")
    assert "jumps" in run("clip", "--rect=0,0,9,9", f"a.{suffix}", "-o", f"b.{suffix}").stderr


def test_geojson_may_have_a_comma_after_the_last_member_or_item():
    point = '{"type":"Point","coordinates":[1,1,],}'
    feature = f'{{"type":"Feature","properties":{{"a":[1,],}},"geometry":{point},}}'
    source = write("a.geojson", f'{{"type":"FeatureCollection","features":[{feature},],}}')
    (kept,) = json.loads(run("clip", "--rect=0,0,2,2", source).stdout)["features"]
    assert kept["properties"] == {"a": [1]}
    assert kept["geometry"]["coordinates"] == [1, 1]
