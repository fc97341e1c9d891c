"""GeoJSON and its sequences, which the command reads and writes itself."""

import gzip
import json
import random
import re
import shutil
from pathlib import Path

import pytest
from command_line import COMMAND, RECT, folder_content, run, table, write
from gis_files import feature, geojson, make, needs_gdal, query, tool

LINE = [[-5, 5], [15, 5]]
CUT = {"type": "MultiLineString", "coordinates": [[[0, 5], [10, 5]]]}
SQUARE = [[[2, 2], [8, 2], [8, 8], [2, 8], [2, 2]]]
VALUES = {
    "whole": -7,
    "long": 2**53 + 1,
    "real": 0.1 + 0.2,
    "yes": True,
    "text": 'Ü "道" \\ \n 😀',
    "empty": "",
    "date": "2020-01-02T03:04:05.123456Z",
    "nothing": None,
    "wholes": [1, 2**40],
    "reals": [0.5, 2.5],
    "texts": ["a", "b"],
    "flags": [True, False],
    "object": {"a": [1, {"b": None}]},
}
# Longer than the part of a text that the command looks at before it starts to write.
PADDING = [feature([50, 50], "Point", filler="x" * 1000)] * 1500
GRID = "--grid=0,0,5,10,2,1"


def features_of(text):
    if '"FeatureCollection"' in text:
        return json.loads(text)["features"]
    return [json.loads(line.strip("\x1e")) for line in text.split("\n") if line]


def collection(features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def crs(code):
    return {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}


def seeded_features(count):
    chance = random.Random(1)

    def position(size):
        return [round(chance.uniform(-3, 13), chance.choice([0, 7, 16])) for _ in range(size)]

    def shape(size):
        x, y, *z = position(size)
        ring = [[x, y, *z], [x + 3, y, *z], [x, y + 2, *z], [x, y, *z]]
        line = [position(size) for _ in range(3)]
        kinds = {"Point": line[0], "MultiPoint": line, "LineString": line, "Polygon": [ring]}
        kinds |= {"MultiLineString": [line, ring], "MultiPolygon": [[ring[::-1]]]}
        kind = chance.choice(list(kinds))
        return {"type": kind, "coordinates": kinds[kind]}

    made = []
    for number in range(count):
        size = chance.choice([2, 3])
        mixed = {"type": "GeometryCollection", "geometries": [shape(size), shape(size)]}
        geometry = chance.choice([None, mixed, *[shape(size)] * 8])
        values = {name: value for name, value in VALUES.items() if chance.random() < 0.8}
        made.append({"type": "Feature", "id": count - number, "properties": values})
        made[-1]["geometry"] = geometry
    return made


@needs_gdal
@pytest.mark.parametrize(
    "job",
    [
        ["clip", RECT, "--format=GeoJSONSeq"],
        ["clip", RECT, "--keep=both", "--select=text,object"],
        ["clip", RECT, "--outlines", "--type=f32"],
        ["tile", GRID],
        ["split", "--zones=z.geojson"],
        ["split", "--zones=z.geojson", "--format=csv"],
    ],
)
def test_the_direct_path_equals_the_gdal_route(job):
    source = geojson("a.geojson", seeded_features(300))
    geojson("z.geojson", [feature(SQUARE, "Polygon", **{f"z_{k}": v for k, v in VALUES.items()})])
    read = table if "--format=csv" in job else features_of
    direct = read(run(*job, source).stdout)
    assert len(direct) > 50
    assert direct == read(run(*job, "--input-format=gdal", source).stdout)


@needs_gdal
def test_gdals_own_driver_reads_the_same_layer():
    source = geojson("a.geojson", seeded_features(300))
    run("clip", RECT, source, "-o", "direct.geojson")
    tool("ogr2ogr", "-oo", "DATE_AS_STRING=YES", "-preserve_fid", "a.gpkg", source)
    run("clip", RECT, "a.gpkg", "-o", "theirs.gpkg")
    run("clip", RECT, source, "-o", "ours.gpkg")
    # A geometry's header may hold a box with heights or without, so only the WKB is compared.
    scalars = """select whole, long, "real", yes, "text", empty, date, "nothing",
        substr(geom, case hex(substr(geom, 4, 1)) when '03' then 41 when '05' then 57 else 9 end)
        from a"""
    assert query("ours.gpkg", scalars) == query("theirs.gpkg", scalars)
    tool("ogr2ogr", "-oo", "DATE_AS_STRING=YES", "-preserve_fid", "direct.gpkg", "direct.geojson")
    assert query("direct.gpkg", scalars) == query("theirs.gpkg", scalars)
    back = features_of(run("clip", RECT, "--input-format=gdal", "ours.gpkg").stdout)
    assert {k: v for item in back for k, v in item["properties"].items() if v is not None} == {
        k: v for k, v in VALUES.items() if v is not None
    }


def test_no_job_on_geojson_alone_needs_the_gdal_module():
    alone = shutil.copy(COMMAND, "simdclip")
    zones = geojson("z.geojson", [feature(SQUARE, "Polygon", tags=["a"], note="")])
    source = geojson("a.geojson", [feature(LINE, n=1)])

    def properties(*job):
        done = run(*job, source, command=Path(alone).resolve())
        return [item["properties"] for item in features_of(done.stdout)]

    assert properties("clip", f"--polygon={zones}") == [{"n": 1}]
    assert properties("tile", "--zoom=0") == [{"n": 1, "col": 0, "row": 0}]
    assert properties("split", "--zones", zones) == [{"n": 1, "zone": 0, "tags": ["a"], "note": ""}]


def test_what_is_not_cut_is_copied_as_text():
    text = (
        '{"id":"a","geometry":{"type":"Point","coordinates":[1.50,2e0],"x":1},'
        '"properties":{"n":1.10,"big":123456789012345678901,"s":"\\u00e9"},"type":"Feature"}\n'
    )
    done = run("clip", RECT, "-", "--format=GeoJSONSeq", stdin=text)
    assert done.stdout.replace(" ", "") == text


FEATURE = {**feature(LINE, name="é, 道"), "id": 3}
SAVED_FORMS = {
    "indented": json.dumps({"type": "FeatureCollection", "features": [FEATURE]}, indent="\t"),
    "sorted": json.dumps({"type": "FeatureCollection", "features": [FEATURE]}, sort_keys=True),
    "windows": "\ufeff" + json.dumps(FEATURE, indent=2).replace("\n", "\r\n") + "\r\n\x1a",
    "utf16": json.dumps(FEATURE, ensure_ascii=False).encode("utf-16"),
    "array": json.dumps([FEATURE]),
    "cut from a collection": json.dumps(FEATURE) + ",\n\n",
    "gzip": gzip.compress(collection([FEATURE]).encode()),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_each_saved_form_gives_the_same_feature(form):
    run("clip", RECT, write("a.json", SAVED_FORMS[form]), "-o", "o.geojsons")
    assert features_of(Path("o.geojsons").read_text("utf-8")) == [{**FEATURE, "geometry": CUT}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"features": [\n{"geometry": null}\n{', "3:1: record 2: expected ',' or ']'"),
        ('{"features": [{"geometry": null},,]}', "1:34: record 2: expected '{', but found ,"),
        ("{'type': 1}", "1:2: expected a name in double quotes"),
        ('{"type": "Point", "coordinates": [1]}', "1:34: record 1: expected a position of"),
        ('{"type": "Point", "coordinates": ["1", 2]}', "1:35: record 1: expected a number"),
        ('{"type": "Polygon", "coordinates": [[1, 2]]}', "1:38: record 1: expected '['"),
        ('{"type": "Point", "coordinates": [1e999, 2]}', "1:35: record 1: expected a number"),
        ('{"geometry": null, "geometry": null}', "1:20: record 1: expected this member only"),
        ('{"properties": {"a": "C:\\data"}}', "1:25: expected an escape"),
        ('{"features": []} {"features": []}', "1:18: expected nothing after the collection"),
        ('{"a": ' + "[" * 2000, "1:1031: expected at most 1024 levels"),
    ],
    ids=range(11),
)
def test_damage_is_an_error_with_its_place(text, message):
    done = run("clip", RECT, write("a.geojson", text), "-o", "o.geojson", status=1)
    assert f"a.geojson:{message}" in done.stderr
    assert list(folder_content()) == ["a.geojson"]


def test_a_collection_cut_anywhere_is_refused():
    text = collection([feature([[1.5e-7, -2], [3, 4]], a=None, b="é")])
    for length in range(1, len(text), 3):
        done = run("clip", RECT, write("a.geojson", text[:length]), status=1)
        assert re.search(r"a\.geojson:1:\d+:.* truncated", done.stderr), text[:length]


def test_a_fault_far_into_a_pipe_has_its_line():
    text = "".join(json.dumps(item) + "\n" for item in PADDING) + '{"type": oops}\n'
    assert "stdin:1501:10: record 1501:" in run("clip", RECT, "-", stdin=text, status=1).stderr


def test_an_id_with_a_point_is_whole_and_a_nul_is_named():
    source = geojson("a.geojson", [{**feature(LINE, name="a\0"), "id": 7.0}])
    done = run("clip", RECT, source, "--format=csv", "--id-column=key")
    assert [(row["name"], row["key"]) for row in table(done.stdout)] == [("a\ufffd", "7")]
    assert "NUL" in done.stderr


def test_only_a_pipe_or_a_sequence_may_be_empty():
    assert "is empty" in run("clip", RECT, write("a.geojson", "\n"), status=1).stderr
    assert features_of(run("clip", RECT, write("a.geojsonl", "")).stdout) == []
    assert features_of(run("clip", RECT, "--input-format=geojson", "-").stdout) == []


@pytest.mark.parametrize("threads", [1, 2])
def test_a_long_pipe_keeps_its_order_and_its_last_members(threads):
    given = [{**feature(LINE, n=n), "id": n * 7919 % 20011} for n in range(20000)]
    text = collection(given, name="last", license="CC0", bbox=[0, 0, 0, 0])
    found = json.loads(run("clip", RECT, f"--threads={threads}", "-", stdin=text).stdout)
    assert found.pop("features") == [{**item, "geometry": CUT} for item in given]
    assert list(found.values()) == ["FeatureCollection", "last", "CC0", [0, 5, 10, 5]]


def test_a_field_that_appears_late_is_found():
    text = collection([*PADDING, feature([1, 1], "Point", row="mine")])
    assert table(run("clip", RECT, "-", "--format=csv", stdin=text).stdout)[0]["row"] == "mine"
    (found,) = features_of(run("tile", GRID, write("a.geojson", text)).stdout)
    assert found["properties"] == {"row": "mine", "col": 0, "row_2": 0}
    done = run("tile", GRID, "-", stdin=text)
    assert features_of(done.stdout)[0]["properties"] == {"source_row": "mine", "col": 0, "row": 0}
    assert "'source_row'" in done.stderr


def test_a_crs_after_the_features_is_used_or_warned_of():
    text = collection([*PADDING, feature([-5e6, 5e6], "Point")], crs=crs(3857))
    found = json.loads(run("clip", RECT, write("a.geojson", text)).stdout)
    assert found["crs"] == crs(3857)
    last = features_of(run("tile", "--zoom=1", "a.geojson").stdout)[-1]
    assert last["properties"] == {"col": 0, "row": 0}
    assert "--crs" in run("clip", RECT, "-", stdin=text).stderr


def test_boxes_are_renewed_with_their_heights():
    item = {**feature([[-5, 5, 100], [15, 5, 200]]), "bbox": [-5, 5, 100, 15, 5, 200]}
    item["geometry"]["bbox"] = [-5, 5, 15, 5]
    found = json.loads(run("clip", RECT, geojson("a.geojson", [item], bbox=item["bbox"])).stdout)
    assert found["bbox"] == found["features"][0]["bbox"] == [0, 5, 125, 10, 5, 175]
    assert found["features"][0]["geometry"]["bbox"] == [0, 5, 10, 5]


def test_missing_heights_stay_missing_and_a_fourth_number_is_kept():
    lines = [[[1, 5], [5, 5, 100], [15, 5, 200]], [[5, 5, 1, 10], [15, 5, 3, 20]]]
    done = run("clip", RECT, "-q", geojson("a.geojson", lines))
    assert [item["geometry"]["coordinates"][0] for item in features_of(done.stdout)] == [
        [[1, 5], [5, 5, 100], [10, 5, 150]],
        [[5, 5, 1, 10], [10, 5, 2, 15]],
    ]
    assert done.stderr == ""
    assert "have no Z" in run("clip", RECT, "a.geojson", "--format=wkt").stderr


def test_an_open_ring_is_closed_and_a_feature_gets_its_type():
    item = {"geometry": {"type": "Polygon", "coordinates": [SQUARE[0][:-1]]}}
    found = features_of(run("clip", RECT, geojson("a.geojson", [item])).stdout)
    assert found == [feature([SQUARE], "MultiPolygon")]


def test_numbers_of_any_length_are_rounded_once():
    chance = random.Random(2)
    texts = [f"{chance.uniform(-9, 9) * 10 ** (n % 9):.{n % 19}f}" for n in range(3000)]
    lines = "".join(f'{{"type": "Point", "coordinates": [{text}, 1]}}\n' for text in texts)
    done = run("clip", "--rect=-1e9,0,1e9,2", "-", "--format=wkt", stdin=lines)
    shortest = [repr(float(text)).removesuffix(".0") for text in texts]
    assert re.findall(r"\((\S+) 1\)", done.stdout) == shortest


@needs_gdal
@pytest.mark.parametrize("output", ["o.geojson", "o.geojsons"])
def test_rings_from_other_formats_follow_the_right_hand_rule(output):
    make("a.shp", 'n,WKT\n1,"POLYGON ((2 2,2 8,8 8,8 2,2 2),(3 3,4 3,4 4,3 3))"\n')
    run("clip", RECT, "a.shp", "-o", output)
    (found,) = features_of(Path(output).read_text("utf-8"))
    assert found["geometry"]["coordinates"] == [[*SQUARE, [[3, 3], [4, 4], [4, 3], [3, 3]]]]


@needs_gdal
def test_a_filter_keeps_members_and_reads_a_long_pipe():
    wanted = {**feature(LINE, n=2), "id": 2**40, "title": "t"}
    text = collection([feature(LINE, n=1), *PADDING, wanted])
    where = "--where=n = 2 AND OGR_GEOMETRY = 'LINESTRING'"
    done = run("clip", RECT, where, "--input-format=gdal", "-", stdin=text)
    assert features_of(done.stdout) == [{**wanted, "geometry": CUT}]


@needs_gdal
def test_other_json_formats_are_left_to_gdal():
    esri = {"geometryType": "esriGeometryPolyline", "fields": []}
    esri["features"] = [{"attributes": {}, "geometry": {"paths": [LINE]}}]
    topology = {"type": "Topology", "arcs": [LINE]}
    topology["objects"] = {"a": {"type": "LineString", "arcs": [0]}}
    for given in esri, topology:
        done = run("clip", RECT, write("a.json", json.dumps(given)))
        assert features_of(done.stdout)[0]["geometry"] == CUT
