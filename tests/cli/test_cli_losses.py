"""Nothing changes or vanishes in silence."""

import json
import re
from pathlib import Path

import pytest
from command_line import RECT, folder_content, run, table, write
from gis_files import WORLD, feature, geojson, make, names, needs_gdal, query, tool

pytestmark = needs_gdal

LINE = [[1, 5], [2, 5]]
THREE = (
    'name,wkt\na,"LINESTRING (1 1,2 2)"\nb,"LINESTRING (11 1,12 2)"\nc,"LINESTRING (21 1,22 2)"\n'
)


def test_geojson_keeps_every_bit_its_text_and_its_members():
    line = [[0.30000000000000004, 1.2345678901234567e-9], [2.1000000000000005, 5]]
    values = {"code": "10-11-12", "score": "12:30", "at": "2020-01-02T03:04:05.123456Z"}
    given = {**feature([line], "MultiLineString", **values), "id": "way/1", "title": "t"}
    source = geojson("a.geojson", [given], license="CC0")
    found = json.loads(run("clip", RECT, source).stdout)
    assert (found["features"], found["license"]) == ([given], "CC0")
    done = run("clip", RECT, source, "--format=csv")
    assert table(done.stdout)[0].items() >= values.items()
    assert re.findall(r"members (\w+)", done.stderr) == ["license", "title"]


@pytest.mark.parametrize(("name", "mark"), [("a.geojsonl", ""), ("a.geojsons", "\x1e")])
def test_a_sequence_keeps_its_members_or_names_each_once(name, mark):
    def road(**members):
        return {**feature([LINE], "MultiLineString", code="10-11-12"), **members}

    given = [road(id="way/1", tippecanoe={"minzoom": 3}), road(tippecanoe={}), road(id=0, when=1)]
    given[1]["geometry"] |= {"coordinates": [LINE * 200], "source": "survey"}
    write(name, "".join(f"{mark}{json.dumps(item)}\r\n" for item in given))
    done = run("clip", RECT, "-q", name)
    assert (json.loads(done.stdout)["features"], done.stderr) == (given, "")
    lines = run("clip", RECT, name, "--format=GeoJSONSeq").stdout.splitlines()
    assert list(map(json.loads, lines)) == given
    messages = run("clip", RECT, name, "--format=csv").stderr
    assert re.findall(r"members (.*)", messages) == ["tippecanoe", "source", "when"]


def test_no_record_of_a_sequence_is_passed_over():
    whole = json.dumps(feature(LINE)) + "\n" + json.dumps(feature(LINE)["geometry"]) + "\n"
    done = run("clip", RECT, write("a.geojsonl", whole * 3000), "--format=wkt")
    assert done.stdout == "MULTILINESTRING ((1 5, 2 5))\n" * 6000
    for text in "\ufeff" + whole, json.dumps(feature(LINE * 9000), indent=4) * 2:
        assert len(json.loads(run("clip", RECT, write("a.json", text)).stdout)["features"]) == 2
    for last in whole[:30], '{"type": "FeatureCollection", "features": []}':
        assert "record 3" in run("clip", RECT, write("a.geojsonl", whole + last), status=1).stderr


@pytest.mark.parametrize("output", ["o.csv", "o.gpkg"])
def test_a_list_becomes_json(output):
    run("clip", RECT, geojson("a.geojson", [feature(LINE, tags=["a", "b"])]), "-o", output)
    assert table(run("clip", RECT, output, "--format=csv").stdout)[0]["tags"] == '["a","b"]'


def test_a_missing_measure_stays_missing():
    make("a.shp", 'n,WKT\n1,"LINESTRING M (0 0 -1e39,20 20 21)"\n', "-dim", "XYM")
    assert "(0 0 nan, 10 10 nan)" in run("clip", RECT, "a.shp", "--format=wkt").stdout


def test_measures_rise_along_an_arc():
    make(
        "a.gpkg",
        'n,WKT\n1,"COMPOUNDCURVE M ((0 0 5,1 1 6),CIRCULARSTRING M (1 1 6,2 2 7,3 1 8))"\n',
    )
    text = run("clip", RECT, "a.gpkg", "--format=wkt").stdout
    measures = [float(number) for number in re.findall(r"([^ ]+?)[,)]", text)]
    assert measures == sorted(measures)
    assert (measures[0], measures[-1]) == (5, 8)


@pytest.mark.parametrize("middle", ["o.gpkg", "o.geojsonl"])
def test_ids_are_carried_or_become_a_column(middle):
    run("clip", WORLD, geojson("a.geojson", [{**feature(LINE), "id": 17}]), "-o", middle)
    tiles = run("tile", "--grid=0,0,15,10,2,1", middle, "--format=csv").stdout
    assert table(tiles)[0]["source_fid"] == "17"
    assert "--id-column" in run("clip", RECT, middle, "--format=csv").stderr
    named = run("clip", RECT, "-q", middle, "--format=csv", "--id-column=key")
    assert (table(named.stdout)[0]["key"], named.stderr) == ("17", "")


def test_metadata_is_carried_or_named():
    make("a.gpkg", THREE, "-mo", "AUTHOR=me", "-lco", "DESCRIPTION=roads")
    assert run("clip", RECT, "-q", "a.gpkg", "-o", "o.gpkg").stderr == ""
    assert "AUTHOR=me" in tool("ogrinfo", "-so", "-al", "o.gpkg")
    assert query("o.gpkg", "select description from gpkg_contents") == [("roads",)]
    assert "AUTHOR" in run("clip", RECT, "a.gpkg", "-o", "o.shp").stderr


def test_a_crs_without_a_code_is_kept():
    crs = "--crs=+proj=laea +lat_0=45 +lon_0=5 +datum=WGS84"
    run("clip", RECT, crs, write("a.csv", THREE), "-o", "o.geojson")
    assert "Lambert" in tool("ogrinfo", "-so", "-al", "o.geojson")


@pytest.mark.parametrize(
    ("made", "given", "output"),
    [
        ("k.gpkg", "GPKG:k.gpkg", "k.gpkg"),
        ("k.gpkg", "k.vrt", "k.gpkg"),
        ("k.shp.zip", "/vsizip/k.shp.zip", "k.shp.zip"),
        ("k.gml", "k.gml", "k.xsd"),
    ],
)
def test_an_input_under_another_name_is_not_replaced(made, given, output):
    run("clip", WORLD, write("k.csv", THREE), "-o", made)
    layer = '<OGRVRTLayer name="k"><SrcDataSource>k.gpkg</SrcDataSource></OGRVRTLayer>'
    write("k.vrt", f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    before = folder_content()
    assert "a file of the input" in run("clip", RECT, given, "-o", output, status=2).stderr
    assert folder_content() == before


def test_old_side_files_go_in_any_letter_case():
    run("clip", WORLD, write("r.csv", THREE), "-o", "o.shp")
    tool("ogrinfo", "o.shp", "-sql", "CREATE INDEX ON o USING name")
    for name in "o.PRJ", "o.Qix", "o.DBF", "o.qml", "other.prj":
        write(name, "old")
    run("clip", "--rect=10,0,30,10", "r.csv", "-o", "o.shp")
    assert " ".join(sorted(folder_content())) == "o.cpg o.dbf o.qml o.shp o.shx other.prj r.csv"
    assert names(run("clip", WORLD, "o.shp", "--where=name='b'").stdout) == ["b"]


def test_a_table_leaves_a_shapefile_its_prj():
    make("a.shp")
    for _ in range(2):
        run("clip", RECT, "a.shp", "-o", "a.csv")
    assert Path("a.prj").exists()


def test_a_geodatabase_is_replaced_whole():
    for layer in "old.csv", "new.csv":
        run("clip", RECT, write(layer, THREE), "-o", "o.gdb")
    assert re.findall(r"\b(?:old|new)\b", tool("ogrinfo", "o.gdb")) == ["new"]


def test_a_file_cut_between_features_fails_under_a_filter_too():
    for name, rows in ("whole", THREE), ("part_", THREE.rsplit("c,", 1)[0]):
        run(
            "clip",
            WORLD,
            write("r.csv", rows),
            "-o",
            f"{name}.fgb",
            "--layer-option=SPATIAL_INDEX=NO",
        )
    write("cut.fgb", Path("whole.fgb").read_bytes()[: Path("part_.fgb").stat().st_size])
    assert "truncated" in run("clip", WORLD, "cut.fgb", "--where=name<>''", status=1).stderr


@pytest.mark.parametrize(
    ("name", "part", "mark"),
    [
        ("a.dxf", "a.dxf", b"AcDbPolyline"),
        ("a.mif", "a.mid", b'"c"'),
        ("a.sqlite", "a.sqlite", b""),
    ],
)
def test_a_cut_that_the_driver_passes_over_fails(name, part, mark):
    run("clip", WORLD, write("r.csv", THREE), "-o", name)
    assert "truncated" not in run("clip", RECT, name).stderr
    whole = Path(part).read_bytes()
    write(part, whole[: whole.rindex(mark) - 1])
    assert "is truncated" in run("clip", RECT, name, status=1).stderr


def test_a_shapefile_with_a_missing_or_unreadable_part_warns():
    Path(make("a.shp")).with_suffix(".dbf").unlink()
    write("a.prj", "unknown")
    assert re.findall(r" \.(\w+) file", run("clip", RECT, "a.shp").stderr) == ["dbf", "prj"]


def test_what_gdal_does_not_read_of_kml_is_named():
    track = "<when>2020-01-01T00:00:00Z</when>" * 2 + "<gx:coord>1 1 1</gx:coord>" * 2
    write(
        "a.kml",
        '<kml xmlns:gx="http://www.google.com/kml/ext/2.2"><Document><name>trip</name>'
        "<description>by me</description><Placemark><name>a</name><address>here</address>"
        f"<gx:Track>{track}</gx:Track></Placemark></Document></kml>",
    )
    named = re.findall("the elements (.*)", run("clip", RECT, "a.kml").stderr)
    assert named == ["Document/description, Placemark/address, Track/when"]


def test_what_gdal_drops_of_geojson_is_named():
    rows = [{**feature(LINE, id=5), "id": "way/1"}, feature(LINE, "Line")]
    messages = run("clip", RECT, geojson("a.geojson", rows), "--format=csv").stderr
    assert re.findall("members id|no valid GeoJSON", messages) == ["members id", "no valid GeoJSON"]


def test_columns_of_one_name_stay_apart():
    done = run("clip", RECT, write("a.csv", "a,a,,,wkt\n1,2,3,4,POINT (1 1)\n"), "--format=GeoJSON")
    found = json.loads(done.stdout)["features"][0]["properties"]
    assert found == {"a": "1", "a_2": "2", "unnamed": "3", "unnamed_4": "4"}


def test_a_format_without_an_end_mark_warns_of_a_cut_line():
    run("clip", RECT, write("r.csv", THREE), "-o", "a.gmt")
    assert "truncated" not in run("clip", RECT, "a.gmt").stderr
    write("a.gmt", Path("a.gmt").read_bytes()[:-1])
    assert "may be truncated" in run("clip", RECT, "a.gmt").stderr


@pytest.mark.parametrize(
    "name",
    ["NONE:user=a password='hunter 2'", "NONE:UID=a;PWD=hunter 2;X=1", "none://a:hunter2@b/c"],
)
def test_no_message_prints_a_password(name):
    messages = run("clip", RECT, name, status=1).stderr
    assert "***" in messages
    assert not re.search("hunter|2", messages)
