"""What a GPX file has beside its lines is kept, or named."""

import json
import re
from xml.etree import ElementTree

import pytest
from command_line import RECT, run, write
from gis_files import feature, geojson, needs_gdal

pytestmark = needs_gdal

METADATA = (
    "<name>Zürich &amp; back</name><author><name><![CDATA[A <B>]]></name></author>"
    '<link href="a>b"/>'
    '<time>2020-01-01T00:00:00Z</time><bounds minlat="5" minlon="-5" maxlat="5" maxlon="25"/>'
)
POINTS = [
    (-5, "<ele>100</ele><time>2020-12-31T23:59:59+02:00</time>"),
    (5, "<ele>110</ele><time>2020-12-31T22:00:02Z</time><extensions><g:hr>99</g:hr></extensions>"),
    (25, "<!-- </trkpt> --><time>2020-12-31T22:00:42Z</time><sat>4</sat>"),
]


def ride(head=f"<metadata>{METADATA}</metadata>", encoding="UTF-8"):
    points = "".join(f"<trkpt lat='5' lon='{x}'>{inner}</trkpt>" for x, inner in POINTS)
    text = (
        f'<?xml version="1.0" encoding="{encoding}"?>\n<gpx version="1.1" creator="watch" '
        f'xmlns="http://www.topografix.com/GPX/1/1" xmlns:g="urn:g">{head}'
        "<trk><name>ride</name><type>bike</type><extensions><g:colour>red</g:colour></extensions>"
        f"<trkseg/><trkseg>{points}<extensions><g:lap>1</g:lap></extensions></trkseg></trk>"
        "<extensions><g:device>7</g:device></extensions></gpx>"
    )
    return write("a.gpx", text.encode(encoding))


def leaves(element):
    return {
        item.tag.split("}")[1]: item.text for item in element.iter() if item.text and not len(item)
    }


def points_of(name):
    found = ElementTree.parse(name).iterfind(".//{*}trkpt")
    return [(point.get("lon"), leaves(point)) for point in found]


def test_points_keep_their_details_and_cuts_get_a_time():
    assert run("clip", RECT, "-q", ride(), "-o", "o.gpx").stderr == ""
    assert points_of("o.gpx") == [
        ("0", {"ele": "105", "time": "2021-01-01T00:00:00.500+02:00"}),
        ("5", {"ele": "110", "time": "2020-12-31T22:00:02Z", "hr": "99"}),
        ("10", {"time": "2020-12-31T22:00:12Z"}),
    ]
    kept = leaves(ElementTree.parse("o.gpx").getroot())
    assert kept.items() >= {"type": "bike", "colour": "red", "lap": "1", "device": "7"}.items()


@pytest.mark.parametrize(
    ("head", "encoding"), [(f"<metadata>{METADATA}</metadata>", "UTF-8"), (METADATA, "ISO-8859-1")]
)
def test_metadata_is_copied_with_new_bounds(head, encoding):
    run("clip", RECT, ride(head, encoding), "-o", "o.gpx")
    root = ElementTree.parse("o.gpx").getroot()
    assert [name.text for name in root.iterfind(".//{*}name")] == ["Zürich & back", "A <B>", "ride"]
    assert (root.get("creator"), root.find(".//{*}link").get("href")) == ("watch", "a>b")
    bounds = root.find(".//{*}bounds").attrib
    assert bounds == {"minlat": "5", "minlon": "0", "maxlat": "5", "maxlon": "10"}


def test_a_file_for_each_zone_has_times_and_chosen_fields():
    ring = [[10, 0], [30, 0], [30, 9], [10, 9], [10, 0]]
    zones = geojson("z.geojson", [feature([ring], "Polygon", town="A&B")])
    run("split", "--zones", zones, "--select=name", ride(), "-o", "o/{zone}.gpx")
    assert [details["time"][-3:] for _, details in points_of("o/0.gpx")] == ["12Z", "42Z"]
    kept = leaves(ElementTree.parse("o/0.gpx").find("{*}trk"))
    assert (kept["name"], kept["town"], kept.keys() & {"type", "colour"}) == ("ride", "A&B", set())


def test_a_lone_point_is_kept_or_missed_aloud():
    write("a.gpx", '<gpx version="1.1"><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>')
    assert run("clip", RECT, "-q", "a.gpx", "-o", "o.gpx").stderr == ""
    assert points_of("o.gpx") == [("2", {})]
    assert "dropped 1 line of only one vertex" in run("clip", RECT, "a.gpx").stderr


def test_other_formats_carry_the_metadata_or_name_it():
    done = run("clip", RECT, ride())
    metadata = json.loads(done.stdout)["metadata"]
    assert metadata == {
        "NAME": "Zürich & back",
        "AUTHOR_NAME": "A <B>",
        "LINK_HREF": "a>b",
        "TIME": "2020-01-01T00:00:00Z",
        "DEVICE": "7",
    }
    assert re.findall("lose their (.*);", done.stderr) == ["time, hr, sat, lap"]
    for flags in ["--format=csv"], ["--layer=track_points", "-o", "o.gpx"]:
        (names,) = re.findall("the metadata (.*)", run("clip", RECT, "a.gpx", *flags).stderr)
        assert set(names.split(", ")) == set(metadata)
