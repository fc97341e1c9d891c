"""GIS formats."""

import json
import math
import shutil
import struct
from itertools import pairwise
from pathlib import Path

import pytest
from command_line import BUILD, COASTLINE, COMMAND, RECT, folder_content, run, write
from gis_files import MODULE, ROADS, WORLD, features, make, needs_gdal, query, tool

FORMATS = ["geojson", "gpkg", "shp", "fgb"]

pytestmark = needs_gdal


@pytest.mark.parametrize(("source", "target"), list(pairwise([*FORMATS, FORMATS[0]])))
def test_attributes_z_and_crs_survive(source, target):
    flags = ["-nlt", "LINESTRINGZ"] if source == "fgb" else []
    name = make(f"in.{source}", ROADS, *flags, crs="EPSG:32633")
    done = run("clip", RECT, name, "-o", f"out.{target}")
    assert done.stderr == "simdclip: 3 features: 1 kept whole, 1 cut, 1 dropped; 2 pieces written\n"
    rows = [(wkt[wkt.index("(") :].strip("()"), *rest) for wkt, *rest in features(f"out.{target}")]
    assert rows == [("0 5 1,10 5 3", "Überweg 道", "2"), ("1 1 7,2 2 8", "whole", "")]
    summary = tool("ogrinfo", "-so", "-al", f"out.{target}")
    assert 'ID["EPSG",32633]' in summary
    assert "lanes: Integer" in summary


def test_measures_survive_or_their_loss_is_said():
    make("in.gpkg", 'n,WKT\n1,"LINESTRING M (-5 5 0,15 5 4)"\n', "-nlt", "LINESTRINGM")
    run("clip", RECT, "in.gpkg", "-o", "out.fgb")
    assert run("clip", RECT, "out.fgb", "--format=wkt").stdout == (
        "MULTILINESTRING M ((0 5 1, 10 5 3))\n"
    )
    assert "no place for M" in run("clip", RECT, "in.gpkg", "-o", "out.geojson").stderr


@pytest.mark.parametrize("extension", ["fgb", "shp", "gpkg"])
@pytest.mark.parametrize("flat_lines", [0, 1, 20000])
def test_z_that_no_layer_declares_is_never_lost(extension, flat_lines):
    text = "LINESTRING (1 1, 2 2)\n" * flat_lines + "LINESTRING Z (3 3 7, 4 4 8)\n"
    if extension != "gpkg" and flat_lines > 1:
        done = run("clip", RECT, "-", "-o", f"out.{extension}", stdin=text, status=1)
        assert "stdin:20001: it has Z or M" in done.stderr
    else:
        run("clip", RECT, "-", "-o", f"out.{extension}", stdin=text)
        assert "(3 3 7, 4 4 8)" in run("clip", RECT, f"out.{extension}", "--format=wkt").stdout


def test_geojson_on_standard_output_keeps_ids_and_digits():
    line = {"type": "LineString", "coordinates": [[-1, 0], [2, 1e-3]]}
    feature = {"type": "Feature", "id": 42, "properties": {"a": [1, 2]}, "geometry": line}
    write("in.json", json.dumps({"type": "FeatureCollection", "features": [feature]}))
    (clipped,) = json.loads(run("clip", RECT, "in.json").stdout)["features"]
    assert (clipped["id"], clipped["properties"]) == (42, {"a": [1, 2]})
    assert clipped["geometry"]["coordinates"] == [[[0, 1e-3 / 3], [2, 1e-3]]]


def test_text_to_gdal_and_back():
    run("clip", RECT, "--crs=EPSG:3857", write("in.csv", ROADS), "-o", "out.gpkg")
    assert query("out.gpkg", "select srs_id from gpkg_contents") == [(3857,)]
    assert run("clip", RECT, "out.gpkg", "--format=csv").stdout == (
        'name,lanes,wkt\nÜberweg 道,2,"MULTILINESTRING Z ((0 5 1, 10 5 3))"\n'
        'whole,,"MULTILINESTRING Z ((1 1 7, 2 2 8))"\n'
    )


def test_a_code_page_is_never_guessed():
    write("in.csv", "n,x0,y0,x1,y1\né,1,1,2,2\n".encode("cp1252"))
    assert "--encoding" in run("clip", RECT, "in.csv", "-o", "out.gpkg", status=1).stderr
    run("clip", RECT, "in.csv", "--encoding=cp1252", "-o", "out.gpkg")
    assert query("out.gpkg", 'select n from "in"') == [("é",)]


def test_mask_is_reprojected():
    make("mask.gpkg", 'n,WKT\n1,"POLYGON ((0 0,10 0,10 20,0 20,0 0))"\n')
    make("in.fgb", 'n,WKT\n1,"LINESTRING (500000 9,9000000 9)"\n', crs="EPSG:3857")
    output = run("clip", "--polygon=mask.gpkg", "in.fgb", "--format=wkt").stdout
    assert float(output.split()[-2]) == pytest.approx(1113194.9079)


def test_layers_are_all_clipped_or_chosen():
    make("in.gpkg")
    make("in.gpkg", "n,WKT\n1,POINT (1 1)\n2,POINT (11 1)\n", "-update", "-nln", "towns")
    make("in.gpkg", "a,b\n1,2\n", "-update", "-nln", "notes")
    assert "'notes' has no geometry" in run("clip", RECT, "in.gpkg", "-o", "out.gml").stderr
    run("clip", RECT, "in.gpkg", "-o", "out.gpkg")
    assert query("out.gpkg", "select a, b from notes") == [(1, 2)]
    assert len(features("out.gpkg", "roads")) == 2
    assert features("out.gpkg", "towns") == [("POINT (1 1)", "1")]
    for output in "out.shp", "out.fgb", "out.geojson", "out.csv":
        assert "--layer" in run("clip", RECT, "in.gpkg", "-o", output, status=2).stderr
    assert "roads, towns" in run("clip", RECT, "--layer=x", "in.gpkg", status=1).stderr
    assert "--polygon-layer" in run("clip", "--polygon=in.gpkg", "in.gpkg", status=2).stderr
    flags = ["--layer=roads", "--where=lanes = 2", "--format=wkt"]
    assert run("clip", RECT, *flags, "in.gpkg").stdout == "MULTILINESTRING Z ((0 5 1, 10 5 3))\n"


def test_outlines_of_a_polygon_layer_are_lines():
    make("in.shp", 'n,WKT\n1,"POLYGON ((5 1,5 2,15 2,15 1,5 1))"\n')
    run("clip", RECT, "--outlines", "--join-rings", "in.shp", "-o", "out.gpkg")
    assert features("out.gpkg") == [("MULTILINESTRING ((10 1,5 1,5 2,10 2))", "1")]


def test_curves_are_linearised_with_a_warning():
    make("in.gpkg", 'n,WKT\n1,"CIRCULARSTRING (1 1,2 2,3 1)"\n')
    assert "curves" in run("clip", RECT, "in.gpkg", "-o", "out.gpkg").stderr
    ((wkt, _),) = features("out.gpkg")
    assert wkt.startswith("MULTILINESTRING ((1 1,")
    assert wkt.count(",") > 10


def test_feature_ids_survive_clipping_and_tiling():
    make("in.gpkg")
    run("clip", "--rect=19,19,31,31", "in.gpkg", "-o", "out.gpkg")
    assert query("out.gpkg", "select fid, name from roads") == [(3, "away")]
    run("tile", "--grid=0,4,5,5,2,1", "in.gpkg", "-o", "out.gpkg")
    assert query("out.gpkg", 'select source_fid, col, "row" from roads') == [(1, 0, 0), (1, 1, 0)]


def test_zoom_follows_the_crs():
    berlin = 'n,WKT\n1,"LINESTRING (1491681 6894700,1492794 6894700)"\n'
    output = run("tile", "--zoom=10", make("a.shp", berlin, crs="EPSG:3857"), "--format=csv").stdout
    assert output.endswith(",550,335\n")
    done = run("tile", "--zoom=10", make("b.shp", berlin, crs="EPSG:32633"), status=1)
    assert "Web Mercator" in done.stderr


@pytest.mark.parametrize("extension", FORMATS)
def test_failures_harm_nothing(extension):
    source, target = Path(f"in.{extension}"), f"out.{extension}"
    run("clip", WORLD, COASTLINE, "-o", source)
    run("clip", RECT, source, "-o", target)
    before = folder_content()
    run("clip", WORLD, source, "-o", target, status=1, file_limit=source.stat().st_size * 9 // 10)
    run("clip", WORLD, source, "-o", source, status=2)
    assert folder_content() == before
    source.write_bytes(before[source.name][: source.stat().st_size * 2 // 3])
    before = folder_content()
    assert source.name in run("clip", WORLD, source, "-o", target, status=1).stderr
    assert folder_content() == before


@pytest.mark.parametrize(("source", "target"), [("in.shp", "in.dbf"), (".", "in.shp")])
def test_no_file_of_an_input_is_replaced(source, target):
    make("in.shp")
    before = folder_content()
    assert "a file of the input" in run("clip", RECT, source, "-o", target, status=2).stderr
    assert folder_content() == before


def test_a_line_with_a_nan_vertex_is_not_passed_on_whole():
    make("in.gpkg", 'n,WKT\n1,"LINESTRING (1 1,2 2,3.5 3)"\n')
    content = Path("in.gpkg").read_bytes()
    vertex = struct.pack("<dd", 3.5, 3)
    assert content.count(vertex) == 1
    write("in.gpkg", content.replace(vertex, struct.pack("<dd", math.nan, 3)))
    run("clip", RECT, "in.gpkg", "-o", "out.gpkg")
    assert features("out.gpkg") == [("MULTILINESTRING ((1 1,2 2))", "1")]


def test_an_old_shapefile_leaves_no_companions():
    make("out.shp", ROADS, "-lco", "SPATIAL_INDEX=YES")
    run("clip", RECT, "-", "-o", "out.shp", stdin="LINESTRING (1 1, 2 2)")
    assert {path.suffix for path in Path().glob("out.*")} == {".shp", ".shx", ".dbf", ".cpg"}


def test_threads_give_the_same_file():
    run("clip", WORLD, write("many.wkt", COASTLINE.read_text() * 25), "-o", "in.gpkg")
    for threads in 1, 4:
        run("clip", "--rect=-90,0,90,60", "--threads", threads, "in.gpkg", "-o", f"{threads}.fgb")
    assert Path("1.fgb").read_bytes() == Path("4.fgb").read_bytes()


def test_only_gis_formats_load_gdal():
    def loads_gdal(name):
        return "libgdal" in run("clip", RECT, name, env={"LD_DEBUG": "files"}).stderr

    assert loads_gdal(make("in.fgb"))
    assert not loads_gdal("roads.csv")


def test_the_module_is_found_under_a_prefix_and_missed_clearly():
    options = json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())
    folders = {option["name"]: option["value"] for option in options}
    bindir, libdir = Path(folders["bindir"]).resolve(), Path(folders["libdir"], "simdclip")
    bindir.mkdir(parents=True)
    libdir.mkdir(parents=True)
    command = shutil.copy(COMMAND, bindir)
    make("in.fgb")
    if not Path(folders["prefix"], libdir).exists():
        assert "needs GDAL" in run("clip", RECT, "in.fgb", command=command, status=1).stderr
        write(libdir / MODULE.name, "no library")
        assert "failed to load" in run("info", command=command).stdout
        assert json.loads(run("info", "--json", command=command).stdout)["gdal"] is None
    shutil.copy(MODULE, libdir)
    assert "Überweg" in run("clip", RECT, "in.fgb", command=command).stdout


@pytest.mark.parametrize("name", ["out.xlsx", "out.ods", "out.pix"])
def test_a_format_without_geometry_is_refused(name):
    source = make("in.gpkg")
    before = folder_content()
    assert "no place for the geometry" in run("clip", RECT, source, "-o", name, status=1).stderr
    assert folder_content() == before


@pytest.mark.parametrize(("name", "labels"), [("out.dxf", None), ("out.shp.zip", ("0",))])
def test_plain_lines_reach_a_drawing_or_an_archive(name, labels):
    run("clip", RECT, write("in.wkt", "LINESTRING (-5 5, 15 5)"), "-o", name)
    [(wkt, *fields)] = features(name)
    assert wkt.endswith("(0 5,10 5)")
    assert labels is None or tuple(fields) == labels


def test_a_bare_number_is_an_epsg_code():
    run("clip", RECT, "--crs=32633", write("in.wkt", "LINESTRING (1 1, 2 2)"), "-o", "out.gpkg")
    assert query("out.gpkg", "SELECT srs_id FROM gpkg_geometry_columns") == [(32633,)]


def test_a_filter_is_named_when_it_is_at_fault():
    source = make("in.gpkg")
    done = run("clip", RECT, "--where=nam = 'x'", source, status=1)
    assert "cannot apply the filter \"nam = 'x'\"" in done.stderr
    mask = make("mask.gpkg", 'name,WKT\nPeru,"POLYGON ((0 0,1 0,1 1,0 0))"\n')
    done = run("clip", f"--polygon={mask}", "--polygon-where=name = 'peru'", source)
    assert "no polygon in mask.gpkg that passes --polygon-where" in done.stderr
