"""simdclip split, and half-open edges."""

import json
import re
import shlex
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from command_line import COASTLINE, ROOT, clip, run, table, write
from gis_files import feature, features, geojson, make, needs_gdal, query, tool

WEST = "POLYGON ((0 0, 5 0, 5 10, 0 10, 0 0))"
EAST = "POLYGON ((5 0, 10 0, 10 10, 5 10, 5 0))"
DISTRICTS = f'district,people,WKT\nWest,12,"{WEST}"\n"Öst, 東",,"{EAST}"\n'
ACROSS = "LINESTRING (-5 5, 15 5)\n"


def split(text, *flags, zones=f"{WEST}\n{EAST}\n", name="zones.wkt", **more):
    return run("split", "--zones", write(name, zones), *flags, "-", stdin=text, **more)


def test_rows_come_by_line_then_zone_and_an_empty_zone_keeps_its_number():
    zones = f"{EAST}\nPOLYGON EMPTY\n{WEST}\nPOLYGON ((4 4, 6 4, 6 6, 4 6, 4 4))\n"
    lines = "LINESTRING (20 0, 30 0)\nMULTILINESTRING ((1 1, 2 2), (7 7, 8 8), (3 5, 7 5))\n"
    assert split(lines, zones=zones).stdout.splitlines() == [
        "line,zone,wkt",
        '1,0,"MULTILINESTRING ((7 7, 8 8), (5 5, 7 5))"',
        '1,2,"MULTILINESTRING ((1 1, 2 2), (3 5, 5 5))"',
        '1,3,"MULTILINESTRING ((4 5, 6 5))"',
    ]


@pytest.mark.parametrize("number_type", ["f64", "f32"])
def test_segments_get_a_row_for_each_piece_and_the_zones_fields(number_type):
    text = "id,x0,y0,x1,y1\na,15,5,-5,5\n"
    assert split(text, f"--type={number_type}", zones=DISTRICTS, name="z.csv").stdout == (
        'id,x0,y0,x1,y1,zone,district,people\na,5,5,0,5,0,West,12\na,10,5,5,5,1,"Öst, 東",\n'
    )


def test_areas_and_points():
    rows = table(split("POLYGON ((1 1, 7 1, 7 3, 1 3, 1 1))\nPOINT (6 6)\n").stdout)
    found = [(row["line"], row["zone"], shapely.from_wkt(row["wkt"]).area) for row in rows]
    assert found == [("0", "0", 8), ("0", "1", 4), ("1", "1", 0)]


@pytest.mark.parametrize(("edges", "zones"), [("closed", "01"), ("open", ""), ("half-open", "1")])
@pytest.mark.parametrize("border", ["LINESTRING (5 2, 5 8)", "POINT (5 2)"])
def test_who_gets_a_border(edges, zones, border):
    assert "".join(r["zone"] for r in table(split(border, f"--edges={edges}").stdout)) == zones


def test_clip_takes_half_open_edges():
    rim = "LINESTRING (0 0, 10 0, 10 10, 0 10, 0 0)"
    assert clip(rim, "--edges=half-open") == "MULTILINESTRING ((0 0, 10 0), (0 10, 0 0))\n"


def test_zones_that_tile_the_plane_keep_all_length_once_at_any_thread_count():
    cells = [shapely.box(x, y, x + 50, y + 50) for x in range(-200, 200, 50) for y in (-50, 0, 50)]
    cells.append(shapely.box(-200, -100, 200, -50))
    zones = "".join(f"{cell.wkt}\n" for cell in cells)
    lines = COASTLINE.read_text() + "LINESTRING (-170 0, 50 0, 50 80)\n"
    text = split(lines, "--edges=half-open", zones=zones).stdout
    total = shapely.length(shapely.from_wkt([row["wkt"] for row in table(text)])).sum()
    given = shapely.length(shapely.from_wkt(lines.splitlines())).sum()
    assert total == pytest.approx(given, rel=1e-12)
    assert split(lines, "--edges=half-open", "--threads=3", zones=zones).stdout == text


@pytest.mark.parametrize(("names", "header"), [("PEOPLE", "people,"), ("none", ""), ("", "")])
def test_choosing_the_fields(names, header):
    text = split(ACROSS, f"--zone-fields={names}", zones=DISTRICTS, name="z.csv").stdout
    assert text.startswith(f'line,zone,{header}wkt\n0,0,{header and "12,"}"MULTI')


def test_a_name_that_is_taken_gets_a_number_and_a_message():
    zones = f'Name,zone,fid,wkt\nWest,R1,7,"{WEST}"\n'
    done = split('name,wkt\nroad,"POINT (1 1)"\n', zones=zones, name="z.csv")
    assert done.stdout.splitlines() == [
        "name,wkt,zone,Name_2,zone_2,fid_2",
        'road,"POINT (1 1)",0,West,R1,7',
    ]
    assert "the zones' field is written as 'Name_2'" in done.stderr


def test_a_file_for_each_zone():
    split(ACROSS, "-o", "out/{zone}-{district}.csv", zones=DISTRICTS, name="z.csv")
    found = {path.name: table(path.read_text()) for path in Path("out").iterdir()}
    assert {name: [row["people"] for row in rows] for name, rows in found.items()} == {
        "0-West.csv": ["12"],
        "1-Öst, 東.csv": [""],
    }


def test_a_picture_has_the_borders_and_a_colour_and_label_for_each_zone():
    split(ACROSS, "-o", "a.svg", zones=DISTRICTS, name="z.csv")
    groups = {group.get("id"): group for group in ElementTree.parse("a.svg").iterfind(".//{*}g")}
    assert len(groups["window"]) > 0
    labels = ["".join(groups[f"zones-{zone}"].itertext()).strip() for zone in range(3)]
    assert labels == ["West, 12", "Öst, 東", ""]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("split in.wkt", 2, "split needs one file of polygons: --zones"),
        ("clip --zones=z.csv in.wkt", 2, "--zones belongs to 'simdclip split'"),
        ("split --zones=z.csv --rect=0,0,1,1 in.wkt", 2, "--rect belongs to 'simdclip clip'"),
        ("split --zones=z.csv --keep=outside in.wkt", 2, "keeps what is inside the zones"),
        ("split --zones=z.csv --zone-fields=size in.wkt", 2, "others are: district, people"),
        ("split --zones=z.csv in.wkt -o z.csv", 2, "the same file as the input"),
        ("split --zones=z.csv in.wkt -o {size}.csv", 2, "zone, layer, district, people"),
        ("split --zones=- -", 2, "--zones and the input cannot both"),
        ("split --zones=in.wkt in.wkt", 1, "in.wkt:1: a line, but --zones takes only polygons"),
        ("split --zones=empty.wkt in.wkt", 0, "--zones: found no polygon in empty.wkt"),
        ("split --zones=missing.wkt in.wkt", 1, "missing.wkt: No such file"),
    ],
)
def test_refusals(arguments, status, words):
    write("z.csv", DISTRICTS), write("in.wkt", ACROSS), write("empty.wkt", "POLYGON EMPTY\n")
    assert words in run(*arguments.split(), status=status).stderr


def test_zones_that_miss_the_layer_are_warned_of():
    assert "misses the whole extent" in split("LINESTRING (500 500, 600 600)").stderr


@needs_gdal
@pytest.mark.parametrize("output", ["a.gpkg", "a.fgb", "a.shp", "a.geojson", "a.csv"])
@pytest.mark.parametrize(
    ("zones", "roads"), [("z.gpkg", "in.fgb"), ("z.csv", "in.fgb"), ("z.shp", "roads.csv")]
)
def test_fields_are_joined_between_any_formats(zones, roads, output):
    write(zones, DISTRICTS) if zones == "z.csv" else make(zones, DISTRICTS)
    make("in.fgb")
    assert "warning" not in run("split", "--zones", zones, "--crs=4326", roads, "-o", output).stderr
    rows = table(tool("ogr2ogr", "-f", "CSV", "/vsistdout/", output))
    assert sorted((r["name"], r["zone"], r["district"], r["people"]) for r in rows) == [
        ("whole", "0", "West", "12"),
        ("Überweg 道", "0", "West", "12"),
        ("Überweg 道", "1", "Öst, 東", ""),
    ]


@needs_gdal
def test_the_zones_fields_keep_their_types_and_nulls():
    values = {"rate": 0.1 + 0.2, "open": True, "tags": ["a", "b"], "day": "2020-01-02", "note": ""}
    ring = shapely.geometry.mapping(shapely.from_wkt(WEST))["coordinates"]
    zones = [feature(ring, "Polygon", **values), feature(ring, "Polygon", **dict.fromkeys(values))]
    arguments = [
        "split",
        "--zones",
        geojson("z.geojson", zones),
        geojson("in.geojson", [[[1, 1], [2, 2]]]),
    ]
    rows = [item["properties"] for item in json.loads(run(*arguments).stdout)["features"]]
    assert rows == [{"zone": 0, **values}, {"zone": 1, **dict.fromkeys(values)}]
    run(*arguments, "-o", "a.gpkg")
    assert query("a.gpkg", 'SELECT rate, open, day, note FROM "in"') == [
        (0.1 + 0.2, 1, "2020-01-02", ""),
        (None,) * 4,
    ]


@needs_gdal
def test_zones_and_layers_from_one_geopackage():
    make("all.gpkg", DISTRICTS, "-nln", "districts")
    for name in ("roads", "paths"):
        tool("ogr2ogr", "-update", "all.gpkg", make(f"{name}.fgb"), "-nln", name)
    arguments = ["split", "--zones=all.gpkg", "all.gpkg", "--layer=roads", "--layer=paths"]
    assert "choose one with --zone-layer" in run(*arguments, status=2).stderr
    run(*arguments, "--zone-layer=districts", "--zone-where=people IS NULL", "-o", "a.gpkg")
    for name in ("roads", "paths"):
        assert query("a.gpkg", f"SELECT name, zone, district FROM {name}") == [
            ("Überweg 道", 0, "Öst, 東")
        ]


@needs_gdal
def test_zones_in_another_crs_cover_the_ground_that_masks_do():
    """The first zone lies across the antimeridian, so that moving it gives two parts."""
    boxes = [(-8e5, -3e6, 8e5, -5e5), (-4e5, -4e5, 9e5, 3e6), (-9e5, 5e5, -5e5, 2e6)]
    rings = [shapely.geometry.mapping(shapely.box(*box))["coordinates"] for box in boxes]
    zones = [feature(ring, "Polygon", n=n) for n, ring in enumerate(rings)]
    geojson("z.geojson", zones, epsg=3031)
    parallels = "".join(f"LINESTRING (-180 {y}, 0 {y}, 180 {y})\n" for y in range(-88, -60, 3))
    common = ["--crs=EPSG:4326", write("in.wkt", parallels)]
    rows = table(run("split", "--zones=z.geojson", *common).stdout)
    for n in range(3):
        masked = run("clip", "--polygon=z.geojson", f"--polygon-where=n = {n}", *common).stdout
        want = [shapely.from_wkt(line) for line in masked.splitlines() if "EMPTY" not in line]
        got = [shapely.from_wkt(row["wkt"]) for row in rows if row["n"] == row["zone"] == str(n)]
        assert len(got) == len(want) > 1
        assert shapely.equals_exact(got, want, 1e-4).all()


@needs_gdal
def test_the_job_in_the_gis_guide():
    make("districts.gpkg", DISTRICTS)
    make(
        "roads.gpkg",
        'WKT,name\n"LINESTRING (-5 5, 15 5)",a\n"LINESTRING (5 1, 5 3)",b\n',
        "-nln",
        "roads",
    )
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/gis.md").read_text(), re.DOTALL)
    (block,) = (block for block in blocks if "simdclip split" in block)
    printed = ""
    for program, *arguments in map(shlex.split, block.replace("\\\n", "").splitlines()):
        printed += run(*arguments).stdout if program == "simdclip" else tool(program, *arguments)
    lengths = {row["district"]: float(row["length"]) for row in table(printed)}
    assert lengths == {"West": 5, "Öst, 東": 7}
    assert len(features("roads/West.gpkg")) == 2
