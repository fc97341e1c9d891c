"""Filled polygons, alone and among lines and points."""

import json
from xml.etree import ElementTree

import pytest
import shapely
from command_line import RECT, clip, run, table, write
from gis_files import features, make, needs_gdal

HOLED = "POLYGON ((5 1, 15 1, 15 9, 5 9, 5 1), (6 2, 6 3, 7 3, 7 2, 6 2))"
CUT = "MULTIPOLYGON (((5 1, 10 1, 10 9, 5 9, 5 1), (6 2, 6 3, 7 3, 7 2, 6 2)))"
WHOLE = "POLYGON ((1 1, 2 1, 2 2, 1 1))"
MIXED = f"GEOMETRYCOLLECTION (POINT (1 1), {HOLED}, LINESTRING (5 5, 15 5), {WHOLE})"
SVG = "{http://www.w3.org/2000/svg}"


def normal(*texts):
    return [shapely.normalize(shapely.from_wkt(text)).wkt for text in texts]


@pytest.mark.parametrize("type_", ["f64", "f32"])
def test_each_kind_of_feature_keeps_its_place(type_):
    given = [
        HOLED,
        "LINESTRING (-5 5, 15 5)",
        "POLYGON ((20 0, 30 0, 30 9))",
        MIXED,
        "POLYGON EMPTY",
        WHOLE,
    ]
    done = run("clip", RECT, "--type", type_, "-", stdin="\n".join(given))
    assert normal(*done.stdout.splitlines()) == normal(
        CUT,
        "MULTILINESTRING ((0 5, 10 5))",
        "MULTIPOLYGON EMPTY",
        f"GEOMETRYCOLLECTION (POINT (1 1), POLYGON {CUT[14:-1]}, LINESTRING (5 5, 10 5), {WHOLE})",
        "MULTIPOLYGON EMPTY",
        "MULTIPOLYGON (((1 1, 2 1, 2 2, 1 1)))",
    )
    assert "6 features: 1 kept whole, 3 cut, 2 dropped; 7 pieces" in done.stderr


def test_a_row_for_each_side_and_each_tile():
    sides = table(clip(HOLED, "--keep=both"))
    assert [(row["side"], shapely.from_wkt(row["wkt"]).area) for row in sides] == [
        ("inside", 39),
        ("outside", 40),
    ]
    tiles = table(run("tile", "--grid=0,0,10,5,2,2", "-", stdin=HOLED).stdout)
    found = {(row["col"], row["row"]): shapely.from_wkt(row["wkt"]).area for row in tiles}
    assert found == {("0", "0"): 19, ("1", "0"): 20, ("0", "1"): 20, ("1", "1"): 20}


def test_a_polygon_with_a_nan_is_dropped_aloud():
    done = run("clip", RECT, "-", stdin="POLYGON ((1 1, nan 1, 2 2, 1 1))")
    assert (done.stdout, "dropped 1 polygon " in done.stderr) == ("MULTIPOLYGON EMPTY\n", True)


def test_a_repaired_mask_may_be_a_collection():
    mask = shapely.make_valid(
        shapely.from_wkt("POLYGON ((0 0, 10 0, 10 10, 20 20, 10 10, 0 10, 0 0))")
    )
    assert mask.geom_type == "GeometryCollection"
    assert normal(run("clip", f"--polygon={mask.wkt}", "-", stdin=HOLED).stdout) == normal(CUT)


def test_a_picture_fills_polygons_but_not_their_holes_or_lines():
    picture = ElementTree.fromstring(clip(f"{HOLED}\nLINESTRING (1 1, 2 2)", "--format=svg"))
    kept = next(group for group in picture.iter(SVG + "g") if group.get("id") == "kept")
    assert kept.get("fill-rule") == "evenodd"
    assert [(path.get("fill"), path.get("d").count("M")) for path in kept] == [
        ("currentColor", 2),
        (None, 1),
    ]


@needs_gdal
@pytest.mark.parametrize("extension", ["gpkg", "shp", "fgb", "geojson", "kml"])
def test_polygon_layers(extension):
    source = make(f"in.{extension}", f'n,WKT\n1,"{HOLED}"\n')
    assert run("clip", RECT, "-q", source, "-o", f"out.{extension}").stderr == ""
    assert shapely.from_wkt(features(f"out.{extension}")[0][0]).equals(shapely.from_wkt(CUT))


@needs_gdal
def test_mixed_layers_and_collections():
    source = write("in.wkt", f"{HOLED}\nPOINT (1 1)\n{MIXED}\n")
    expected = normal(*run("clip", RECT, source).stdout.splitlines())
    run("clip", RECT, source, "-o", "out.gpkg")
    assert normal(*run("clip", RECT, "out.gpkg", "--format=wkt").stdout.splitlines()) == expected
    found = json.loads(run("clip", RECT, "out.gpkg").stdout)["features"]
    assert normal(*(shapely.geometry.shape(item["geometry"]).wkt for item in found)) == expected
    assert "GeoJSON can mix them" in run("clip", RECT, source, "-o", "out.shp", status=1).stderr
