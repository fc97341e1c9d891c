"""Files as people download or export them."""

import gzip
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from command_line import RECT, run, table, write
from gis_files import feature, features, geojson, make, names, needs_gdal, query, tool

pytestmark = needs_gdal

KML = "{http://www.opengis.net/kml/2.2}"


def archive(name, *members):
    with zipfile.ZipFile(name, "w") as packed:
        for member in members:
            packed.write(member, f"download/{member}")
    return name


def test_gpx_to_gpx():
    def points(tag):
        return "".join(
            f'<{tag} lat="5" lon="{x}"><ele>{x + 100}</ele></{tag}>' for x in (-5, 5, 15)
        )

    track = f"<trk><name>ride</name><trkseg>{points('trkpt')}</trkseg></trk>"
    body = f"{points('wpt')}<rte>{points('rtept')}</rte>{track}"
    write("a.gpx", f'<?xml version="1.0"?><gpx version="1.1" creator="x">{body}</gpx>')
    assert run("clip", RECT, "-q", "a.gpx", "-o", "o.gpx").stderr == ""
    found = re.findall(r'<(\w+) lat="5" lon="(\d+)">\s*<ele>(\d+)', Path("o.gpx").read_text())
    line = [("0", "100"), ("5", "105"), ("10", "110")]
    assert found == [("wpt", *line[1])] + [(tag, *at) for tag in ("rtept", "trkpt") for at in line]
    assert "waypoints, routes, tracks" in run("clip", RECT, "a.gpx", status=2).stderr
    run("clip", RECT, "a.gpx", "--layer=track_points", "-o", "points.gpx")
    assert Path("points.gpx").read_text().count("<trkpt") == 1


def test_dxf_to_dxf():
    make("a.dxf", 'Layer,WKT\nPIPES,"LINESTRING (-5 5,15 5)"\n')
    assert run("clip", RECT, "-q", "a.dxf", "-o", "o.dxf").stderr == ""
    assert features("o.dxf")[0][:2] == ("LINESTRING (0 5,10 5)", "PIPES")


def test_kml_to_kml_keeps_times_and_styles_in_every_chunk():
    placemark = (
        "<Placemark><name>{}</name><TimeStamp><when>2020-01-02T03:04:05Z</when></TimeStamp>"
        "<Style><LineStyle><color>ff0000ff</color></LineStyle></Style><LineString>"
        "<altitudeMode>absolute</altitudeMode><coordinates>1,1,1 2,2,2</coordinates></LineString>"
        "</Placemark>"
    )
    folders = "".join(
        f"<Folder><name>f{count}</name>{''.join(map(placemark.format, range(count)))}</Folder>"
        for count in (600, 256, 1)
    )
    write("a.kml", f'<kml xmlns="{KML[1:-1]}"><Document>{folders}</Document></kml>')
    assert run("clip", RECT, "-q", "a.kml", "-o", "o.kml").stderr == ""
    root = ElementTree.parse("o.kml").getroot()
    layers = [layer.findall(KML + "Placemark") for layer in root[0].findall(KML + "Document")]
    assert [len(layer) for layer in layers] == [600, 256, 1]
    assert [item.findtext(KML + "name") for item in layers[0]] == list(map(str, range(600)))
    assert len({item.get("id") for layer in layers for item in layer}) == 857
    for tag in "when", "color", "altitudeMode":
        assert len(list(root.iter(KML + tag))) == 857


def test_a_kmz_file_keeps_its_fields():
    run("clip", RECT, make("a.gpkg"), "-o", "a.kmz")
    assert table(run("clip", RECT, "a.kmz", "--format=csv").stdout)[0]["lanes"] == "2"


def test_archives():
    make("roads.shp")
    write("readme.txt", "Roads")
    source = archive("a.zip", *Path().glob("roads.*"), "readme.txt")
    assert names(run("clip", RECT, source).stdout) == ["Überweg 道", "whole"]
    assert len(table(run("clip", RECT, archive("b.zip", "roads.csv")).stdout)) == 2
    points = geojson("points.geojson", [feature([1, 1], "Point", name="a")])
    source = archive("c.zip", points, make("roads.fgb"))
    assert "download/roads.fgb" in run("clip", RECT, source, status=1).stderr
    assert names(
        run("clip", RECT, write("d.geojson.gz", gzip.compress(Path(points).read_bytes()))).stdout
    ) == ["a"]


def test_an_osm_file_with_more_nodes_than_its_driver_holds():
    node = '<node id="{}" lat="1" lon="{}"><tag k="name" v="x"/></node>\n'
    nodes = "".join(node.format(i, i / 1e5) for i in range(1, 110000))
    way = '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>'
    write("a.osm", f'<?xml version="1.0"?><osm version="0.6">{nodes}{way}</osm>')
    done = run("clip", RECT, "--layer=lines", "--format=csv", "a.osm")
    assert [row["highway"] for row in table(done.stdout)] == ["primary"]


def test_a_csv_keeps_its_prj_and_csvt():
    given = geojson("a.geojson", [feature([[1, 5], [2, 5]], lanes=2)], 32633)
    tool("ogr2ogr", "a.csv", given, "-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES")
    run("clip", RECT, "a.csv", "-o", "b.csv")
    run("clip", RECT, "b.csv", "-o", "o.gpkg")
    assert query("o.gpkg", "select lanes, srs_id from b, gpkg_contents") == [(2, 32633)]


def test_spreadsheets():
    write("a.csv", "n,lon1,lat1,lon2,lat2\n7,-5,5,15,5\n")
    tool("ogr2ogr", "a.xlsx", "a.csv", "-oo", "AUTODETECT_TYPE=YES")
    assert run("clip", RECT, "a.xlsx").stdout == "n,lon1,lat1,lon2,lat2\n7,0,5,10,5\n"
    tool("ogr2ogr", "b.ods", write("b.csv", "n,shape\na,POINT (1 1)\nb,POINT (11 1)\n"))
    assert run("clip", RECT, "b.ods").stdout == 'n,shape\na,"POINT (1 1)"\n'
