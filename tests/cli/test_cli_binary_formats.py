"""The direct paths for FlatGeobuf and Shapefile give what the route through GDAL gives."""

import random
import re
import shutil
import struct
from pathlib import Path

import pytest
from command_line import RECT, folder_content, run, table, write
from gis_files import make, needs_gdal, tool

pytestmark = needs_gdal

BOTH = pytest.mark.parametrize("extension", ["fgb", "shp"])
TYPES = {
    "n": ("Integer", ["7", "-12"]),
    "flag": ("Integer(Boolean)", ["0", "1"]),
    "small": ("Integer(Int16)", ["-300"]),
    "big": ("Integer64", ["9007199254740993"]),
    "single": ("Real(Float32)", ["0.5"]),
    "ratio": ("Real", ["-1.25", "1000000.5"]),
    "name": ("String", ["Überweg", "a b"]),
    "day": ("Date", ["2020-01-02"]),
    "seen": ("DateTime", ["2020-01-02T03:04:05.678Z"]),
}
# Each @ is a vertex, with its offset from the feature's place.
RINGS = "(@00,@80,@88,@08,@00),(@11,@17,@77,@71,@11)"
KINDS = {
    "POINT": "(@00)",
    "MULTIPOINT": "((@00),(@53))",
    "LINESTRING": "(@00,@53,@28)",
    "MULTILINESTRING": "((@00,@53),(@11,@19))",
    "POLYGON": f"({RINGS})",
    "MULTIPOLYGON": f"(({RINGS}),((@22,@62,@66,@26,@22),(@33,@35,@55,@33)),((@90,@99,@89,@90)))",
    "GEOMETRYCOLLECTION": "(POINT # (@00),LINESTRING # (@11,@56),POLYGON # ((@22,@62,@66,@22)))",
}
ZONES = (
    "zone_name,rank,share,since,WKT\n"
    'Süd 道,1,0.25,2001-02-03,"POLYGON ((0 0,10 0,10 5,0 5,0 0))"\n'
    ',,,,"POLYGON ((0 5,10 5,10 10,0 5))"\n'
)


def seeded(name, kinds, axes="", count=60):
    draw = random.Random(1)

    def geometry(kind):
        x, y = draw.uniform(-9, 11), draw.uniform(-9, 11)

        def vertex(match):
            dx, dy = int(match[1]), int(match[2])
            return " ".join(map(str, [x + dx, y + dy, dx - dy, dx * dy][: 2 + len(axes)]))

        return re.sub(r"@(\d)(\d)", vertex, f"{kind} # {KINDS[kind]}").replace("#", axes)

    rows = [",".join([*TYPES, "WKT"])]
    for _ in range(count):
        values = [draw.choice([*choices, ""]) for _, choices in TYPES.values()]
        rows.append(",".join([*values, f'"{geometry(draw.choice(kinds))}"']))
    write("roads.csvt", ",".join([*(kind for kind, _ in TYPES.values()), "String"]))
    flags = ["-nlt", (kinds[0] if len(kinds) == 1 else "GEOMETRY") + axes]
    make(name, "\n".join(rows) + "\n", *flags)
    Path("roads.csvt").unlink()
    return name


def content(name):
    """The layer's summary and its features, as GDAL reads them."""
    text = tool("ogrinfo", "-al", "-nomd", "--config", "OGR_WKT_PRECISION", "17", name)
    summary, *features = re.split(r"OGRFeature\(.*\):\d+\n", text.partition("Layer name")[2])
    # Features whose boxes have one centre may come in either order in an indexed FlatGeobuf.
    return summary, sorted(features) if name.endswith("fgb") else features


def direct(*arguments, status=0):
    done = run(*arguments, status=status, env={"LD_DEBUG": "files"})
    assert "libgdal" not in done.stderr
    return "".join(re.findall(r"^simdclip.*\n", done.stderr, re.MULTILINE))


def both_routes(source, *job):
    """The outputs have one name, which a Shapefile gives to its layer."""
    name = "out" + Path(source).suffix
    for folder in "direct", "gdal":
        Path(folder).mkdir(exist_ok=True)
    said = direct(*job, source, "-o", f"direct/{name}")
    expected = run(*job, "--input-format=gdal", source, "-o", f"gdal/{name}").stderr
    assert said.splitlines()[-1] == expected.splitlines()[-1]
    return content(f"direct/{name}"), content(f"gdal/{name}")


@pytest.mark.parametrize(
    ("extension", "kinds", "axes"),
    [
        *(
            (extension, [kind], axes)
            for extension in ("fgb", "shp")
            for kind, axes in zip(KINDS, ["ZM", "Z", "M", "", "", "ZM"], strict=False)
        ),
        ("fgb", list(KINDS), "Z"),
    ],
)
def test_every_kind_and_field_type_equals_the_gdal_route(extension, kinds, axes):
    ours, theirs = both_routes(seeded(f"in.{extension}", kinds, axes), "clip", RECT)
    assert len(ours[1]) > 5
    assert ours == theirs


@BOTH
def test_tiles_labels_and_chosen_fields_equal_the_gdal_route(extension):
    source = seeded(f"in.{extension}", ["MULTIPOLYGON"], count=20)
    mask = make(f"mask.{extension}", ZONES)
    for job in (
        ["tile", "--zoom=6", "--select=name,big", "--id-column=id", "--threads=2"],
        ["clip", f"--polygon={mask}", "--outlines", "--keep=both", "--type=f32"],
        ["clip", RECT, "--select=none"],
    ):
        ours, theirs = both_routes(source, *job)
        assert len(ours[1]) > 5
        assert ours == theirs


@BOTH
def test_the_fields_of_zones_are_joined(extension):
    source = seeded(f"in.{extension}", ["LINESTRING"])
    ours, theirs = both_routes(source, "split", "--zones", make(f"zones.{extension}", ZONES))
    assert ours == theirs
    for value in "= Süd 道", "= Überweg", "rank (Integer) = 1", "= 2001/02/03", ") = 0.25":
        assert value in "".join(ours[1])


@BOTH
def test_an_empty_result_keeps_its_fields_and_a_pattern_names_files(extension):
    source = seeded(f"in.{extension}", ["POINT"])
    direct("clip", "--rect=50,50,60,60", source, "-o", f"none.{extension}")
    summary, features = content(f"none.{extension}")
    assert "ratio: Real" in summary
    assert not features
    direct("clip", RECT, f"none.{extension}", "-o", f"again.{extension}")
    direct("clip", RECT, source, "-o", f"by/{{n}}.{extension}")
    assert {"n (Integer) = -12" in item for item in content(f"by/-12.{extension}")[1]} == {True}


def test_a_shapefile_keeps_its_code_page_and_side_files():
    make("in.shp", "name,WKT\nЩиф,POINT (1 1)\n", "-lco", "ENCODING=CP1251", crs="EPSG:25832")
    direct("clip", RECT, "in.shp", "-o", "out.shp")
    for side in "prj", "cpg", "shp", "shx":
        assert Path(f"out.{side}").read_bytes() == Path(f"in.{side}").read_bytes()
    assert "= Щиф" in content("out.shp")[1][0]
    Path("in.cpg").unlink()
    assert "--encoding" in direct("clip", RECT, "in.shp", "-o", "out.shp")
    assert not Path("out.cpg").exists()
    direct("clip", RECT, "--encoding=cp1251", "in.shp", "-o", "out.shp")
    assert "= Щиф" in content("out.shp")[1][0]


@pytest.mark.parametrize("job", [("clip", RECT, "--encoding=cp1251"), ("split", "--zones=z.fgb")])
def test_a_code_page_without_a_table_is_harmless(job):
    make("in.shp", "name,WKT\nЩиф,POINT (1 1)\n", "-lco", "ENCODING=CP1251")
    Path("in.dbf").unlink()
    make("z.fgb", ZONES)
    direct(*job, "in.shp", "-o", "out.shp")
    assert len(content("out.shp")[1]) == 1


def test_an_index_can_be_refused_or_asked_for():
    job = "clip", RECT, "--layer-option=SPATIAL_INDEX=NO"
    ours, theirs = both_routes(seeded("in.fgb", ["POLYGON"]), *job)
    assert ours == theirs
    assert run(*job[:2], "direct/out.fgb").stdout == run(*job[:2], "gdal/out.fgb").stdout
    said = direct("clip", RECT, "--layer-option=SPATIAL_INDEX=YES", make("in.shp"), "-o", "a.shp")
    assert Path("a.qix").exists() != ("lacks shapelib" in said)
    direct(*job, "a.shp", "-o", "b.shp")
    assert not Path("b.qix").exists()


def test_a_deleted_record_is_no_feature():
    make("in.shp", "name,WKT\ngone,POINT (1 1)\nstays,POINT (2 2)\n")
    write("in.dbf", Path("in.dbf").read_bytes().replace(b" gone", b"*gone"))
    ours, theirs = both_routes("in.shp", "clip", RECT)
    assert len(ours[1]) == 1
    assert ours == theirs


@pytest.mark.parametrize("step", [1, -1])
def test_holes_find_their_shells_in_any_order_and_winding(step):
    def square(low, high, turn):
        return [(low, low), (low, high), (high, high), (high, low), (low, low)][:: turn * step]

    rings = [square(4, 5, -1), square(2, 8, -1), square(3, 7, 1), square(1, 9, 1)]
    lines = ",".join("(" + ",".join(f"{x} {y}" for x, y in ring) + ")" for ring in rings)
    shapes = bytearray(Path(make("in.shp", f'n,WKT\n1,"MULTILINESTRING ({lines})"\n')).read_bytes())
    shapes[32] = shapes[108] = 5  # the types of the file and its shape: polygon
    write("in.shp", bytes(shapes))
    direct("clip", RECT, "in.shp", "-o", "out.shp")
    assert (
        "(((3 3,3 7,7 7,7 3,3 3),(4 4,5 4,5 5,4 5,4 4)),"
        "((1 1,1 9,9 9,9 1,1 1),(2 2,8 2,8 8,2 8,2 2)))"
    ) in content("out.shp")[1][0].replace(".0", "")


@pytest.mark.parametrize("name", ["in.fgb", "in.shp", "in.shx", "in.dbf"])
def test_a_file_that_is_cut_anywhere_is_refused_and_nothing_is_written(name):
    source = seeded("in.fgb" if name == "in.fgb" else "in.shp", ["POLYGON"], count=9)
    whole = Path(name).read_bytes()
    for size in range(0, len(whole) - 1, len(whole) // 11):
        write(name, whole[:size])
        before = folder_content()
        said = run("clip", RECT, source, "-o", f"out.{source[3:]}", status=1).stderr
        assert re.search(f"{name}: the file is truncated.* byte", said)
        assert folder_content() == before


def test_a_damaged_feature_is_named_with_its_place():
    rows = 'name,WKT\nfirst,"LINESTRING (1 1,2 2)"\nsecond,"LINESTRING (3 3,4 4)"\n'
    huge = struct.pack("<I", 1000)
    for name, sound, damaged in (
        ("in.fgb", b"\6\0\0\0second", huge + b"second"),
        ("in.shp", struct.pack("<IId", 2, 0, 3), huge + struct.pack("<Id", 0, 3)),
    ):
        write(name, Path(make(name, rows)).read_bytes().replace(sound, damaged))
        said = direct("clip", RECT, name, "-o", f"out.{name[3:]}", status=1)
        assert re.search(r"feature \d, at byte \d+: its (properties|shape)", said)
        assert not list(Path().glob("out.*"))


@BOTH
def test_a_full_disk_is_an_error(extension):
    source = seeded(f"in.{extension}", ["POLYGON"])
    before = folder_content()
    done = run("clip", RECT, source, "-o", f"out.{extension}", status=1, file_limit=2000)
    assert f"out.{extension}: File too large" in done.stderr
    assert folder_content() == before


def test_curves_are_left_to_gdal():
    make("in.fgb", 'n,WKT\n1,POINT (1 1)\n2,"CIRCULARSTRING (1 1,2 2,3 1)"\n')
    assert "curves are turned" in run("clip", RECT, "in.fgb", "-o", "out.fgb").stderr
    assert len(table(run("clip", RECT, "out.fgb", "--format=csv").stdout)) == 2


@BOTH
def test_several_inputs_are_appended(extension):
    source = seeded(f"in.{extension}", ["POINT"])
    for path in Path().glob("in.*"):
        shutil.copy(path, path.with_stem("more"))
    run("clip", RECT, source, "-o", f"one.{extension}")
    run("clip", RECT, source, f"more.{extension}", "-o", f"two.{extension}")
    assert sorted(content(f"two.{extension}")[1]) == sorted(content(f"one.{extension}")[1] * 2)
