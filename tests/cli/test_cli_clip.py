"""Results, options and usage."""

import json
import math
import os
import pty
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from command_line import COASTLINE, COMMAND, RECT, clip, run, table, write

SEGMENTS = "id,x0,y0,x1,y1\na,-5,5,15,5\nb,1,1,2,2\nc,20,20,30,30\n"
LINE = "LINESTRING (-5 5, 15 5)\n"
SQUARE = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"
SVG = "{http://www.w3.org/2000/svg}"


def length(wkt):
    total = 0
    for part in re.findall(r"\(([^()]*)\)", wkt):
        points = [tuple(map(float, point.split())) for point in part.split(",")]
        total += sum(map(math.dist, points, points[1:]))
    return total


@pytest.mark.parametrize("type_", ["f64", "f32", "i32"])
def test_segments(type_):
    assert clip(SEGMENTS, "--type", type_) == "id,x0,y0,x1,y1\na,0,5,10,5\nb,1,1,2,2\n"


@pytest.mark.parametrize(
    ("given", "flags", "expected"),
    [
        (LINE, [], "MULTILINESTRING ((0 5, 10 5))"),
        (LINE, ["--keep=outside"], "MULTILINESTRING ((-5 5, 0 5), (10 5, 15 5))"),
        ("LINESTRING (20 0, 30 0)", [], "MULTILINESTRING EMPTY"),
        ("LINESTRING (0 0, 5 0)", ["--edges=open"], "MULTILINESTRING EMPTY"),
        ("LINESTRING Z EMPTY", [], "MULTILINESTRING Z EMPTY"),
        ("LINESTRING (-5 5 0, 15 5 4)", [], "MULTILINESTRING Z ((0 5 1, 10 5 3))"),
        ("LINESTRINGM(-5 5 0,15 5 4)", [], "MULTILINESTRING M ((0 5 1, 10 5 3))"),
        ("LINESTRING ZM (5 5 0 8, 15 5 4 0)", [], "MULTILINESTRING ZM ((5 5 0 8, 10 5 2 4))"),
        ("POINT (10 10)", [], "POINT (10 10)"),
        ("POINT (11 10)", [], "POINT EMPTY"),
        ("MULTIPOINT (1 1, (11 1), 2 2)", ["--keep=outside"], "MULTIPOINT ((11 1))"),
        (
            "GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (5 5, 15 5))",
            [],
            "GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (5 5, 10 5))",
        ),
        (
            "POLYGON ((5 1, 15 1, 15 2, 5 2, 5 1))",
            ["--outlines"],
            "MULTILINESTRING ((5 1, 10 1), (10 2, 5 2, 5 1))",
        ),
        (
            "POLYGON ((5 1, 15 1, 15 2, 5 2, 5 1))",
            ["--outlines", "--join-rings"],
            "MULTILINESTRING ((10 2, 5 2, 5 1, 10 1))",
        ),
    ],
)
def test_geometries(given, flags, expected):
    assert clip(given, *flags) == expected + "\n"


def test_dimensions_may_change_from_line_to_line():
    lines = [LINE, "LINESTRING ZM (5 5 0 8, 15 5 4 0)\n", "LINESTRING M (5 5 0, 15 5 4)\n", LINE]
    assert clip("".join(lines)) == "".join(map(clip, lines))


def test_both_sides_are_labelled():
    assert clip("x0,y0,x1,y1,side\n5,5,15,5,left\n", "--keep=both") == (
        "x0,y0,x1,y1,side,side_2\n5,5,10,5,left,inside\n10,5,15,5,left,outside\n"
    )
    assert clip("LINESTRING (5 5, 15 5)", "--keep=both") == (
        'line,side,wkt\n0,inside,"MULTILINESTRING ((5 5, 10 5))"\n'
        '0,outside,"MULTILINESTRING ((10 5, 15 5))"\n'
    )


def test_numbers_are_shortest_and_rounded_once():
    def echo(row, *flags):
        return run("clip", "--rect", "-inf,-inf,inf,inf", *flags, "-", stdin=row).stdout.split()[1]

    assert echo("0.10,500000,5e-324,-0") == "0.1,500000,5e-324,-0"
    assert echo("1e300,1e-400,+1,0.00001") == "1e+300,0,1,1e-05"
    # Through a double, the first number would tie and round down to 1.
    assert echo("1.00000005960464477540,0.1,1e30,0", "--type=f32") == "1.0000001,0.1,1e+30,0"


def test_other_windows():
    def last_row(flag, text):
        return run("clip", flag, "-", stdin=text).stdout.splitlines()[-1]

    assert last_row("--pyramid", "-4,0,2,4,0,2") == "-2,0,2,2,0,2"
    assert last_row("--frustum=gl", "0,0,-3,1,0,0,3,1") == "0,0,-1,1,0,0,1,1"
    assert last_row("--frustum=zero-to-one", "0,0,-3,1,0,0,3,1") == "0,0,0,1,0,0,1,1"
    assert clip("1,1,2,2", "--infinite") == "x0,y0,x1,y1\n0,0,10,10\n"


def test_polygon_inline_or_from_a_file():
    holed = "POLYGON ((0 0, 10 0, 10 10, 0 10),\n  (4 4, 6 4, 6 6, 4 6))\n"
    for mask in holed, write("mask.wkt", holed), write("mask.csv", f'n,wkt\n1,"{holed}"\n'):
        output = run("clip", "--polygon", mask, "-", stdin=LINE).stdout
        assert output == "MULTILINESTRING ((0 5, 4 5), (6 5, 10 5))\n"


@pytest.mark.parametrize("grid", [["--grid=0,0,5,5,2,2"], ["--x-lines=0,5,10", "--y-lines=0,5,10"]])
def test_tiles_group_pieces_by_cell(grid):
    lines = "LINESTRING (20 20, 30 30)\nLINESTRING (1 1, 6 1, 6 2, 1 2)\nPOINT (5 5)\n"
    assert run("tile", *grid, "-", stdin=lines).stdout == (
        "line,col,row,wkt\n"
        '1,0,0,"MULTILINESTRING ((1 1, 5 1), (5 2, 1 2))"\n'
        '1,1,0,"MULTILINESTRING ((5 1, 6 1, 6 2, 5 2))"\n'
        '2,1,1,"POINT (5 5)"\n'
    )


def test_tiles_of_segments_with_a_buffer():
    output = run("tile", "--grid=0,0,5,5,2,1", "--buffer=1", "-", stdin="-5,1,15,1").stdout
    assert output == "x0,y0,x1,y1,col,row\n-1,1,6,1,0,0\n4,1,11,1,1,0\n"


@pytest.mark.parametrize(
    ("berlin", "flags"),
    [
        ("LINESTRING (13.40 52.52, 13.41 52.52)", []),
        ("LINESTRING (1491681 6894700, 1492794 6894700)", ["--crs=EPSG:3857"]),
        ("SRID=3857;LINESTRING (1491681 6894700, 1492794 6894700)", []),
    ],
)
def test_zoom_numbers_tiles_as_web_maps_do(berlin, flags):
    (row,) = table(run("tile", "--zoom=10", *flags, "-", stdin=berlin).stdout)
    assert (row["col"], row["row"]) == ("550", "335")


def test_zoom_does_not_take_metres_for_degrees():
    done = run("tile", "--zoom=3", "-", stdin="LINESTRING (1491681 6894700, 0 0)", status=1)
    assert "--crs=EPSG:3857" in done.stderr


def test_an_answer_too_large_for_one_call():
    lines = "LINESTRING (0 0.5, 100000 0.5)\n" * 3
    rows = run("tile", "--grid=0,0,1,1,100000,1", "-", stdin=lines).stdout.splitlines()
    assert len(rows) == 300001
    assert rows[-1] == '2,99999,0,"MULTILINESTRING ((99999 0.5, 100000 0.5))"'


def test_pieces_of_the_coastline_add_up():
    whole = length(COASTLINE.read_text())
    tiles = run("tile", "--grid=-180,-90,5,5,72,36", COASTLINE).stdout
    assert length(tiles) == pytest.approx(whole, rel=1e-12)
    mask = "--polygon=POLYGON ((-100 -40, 120 -20, 0 10, 60 70, -100 -40))"
    inside = length(run("clip", mask, COASTLINE).stdout)
    outside = length(run("clip", mask, "--keep=outside", COASTLINE).stdout)
    assert 0 < inside < whole
    assert inside + outside == pytest.approx(whole, rel=1e-12)


def test_batches_threads_and_instruction_sets_change_nothing():
    many = write("many.wkt", COASTLINE.read_text() * 12)
    expected = run("clip", "--rect=-10,35,30,71", COASTLINE).stdout * 12
    isas = json.loads(run("info", "--json").stdout)["isas"]
    for flag in ["--threads=3", *(f"--isa={isa}" for isa in isas)]:
        assert run("clip", "--rect=-10,35,30,71", flag, many).stdout == expected


@pytest.mark.parametrize("window", [RECT, "--polygon=POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"])
def test_sutherland_hodgman_leaves_a_bridge_and_takes_only_polygons(window):
    arguments = ["clip", window, "--algorithm=sutherland-hodgman", "-"]
    arch = "POLYGON ((1 8, 1 14, 4 14, 4 8, 3 8, 3 12, 2 12, 2 8, 1 8))\n"
    assert run(*arguments, stdin=arch).stdout == (
        "MULTIPOLYGON (((1 8, 1 10, 4 10, 4 8, 3 8, 3 10, 2 10, 2 8, 1 8)))\n"
    )
    assert run(*arguments, stdin="POLYGON EMPTY\n").stdout == "MULTIPOLYGON EMPTY\n"
    assert "polylines" in run(*arguments, stdin="LINESTRING (1 1, 2 2)\n", status=2).stderr


def test_info_lists_the_default_last():
    info = json.loads(run("info", "--json").stdout)
    assert (info["isas"][0], info["isas"][-1]) == ("scalar", info["default_isa"])
    assert info["algorithms"]["frustum"] == ["exact"]
    assert info["algorithms"]["concave"] == ["exact", "liang-barsky"]
    assert info["algorithms"]["areas"] == ["exact", "sutherland-hodgman"]
    assert "sobkow" in info["algorithms"]["rect"]
    assert "skala-1994" in info["algorithms"]["convex"]
    assert f"default: {info['default_isa']}\n" in run("info").stdout


def test_closing_count_and_stats():
    text = SEGMENTS + "d,nan,1,2,2\n"
    messages = run("clip", RECT, "--stats", "--isa=scalar", "-", stdin=text).stderr
    assert "dropped 1 segment with a NaN" in messages
    assert "4 features: 1 kept whole, 1 cut, 2 dropped; 2 pieces" in messages
    assert re.search(r"instruction set scalar: [\d.]+ million segments per second", messages)
    assert run("clip", RECT, "-q", "-", stdin=SEGMENTS).stderr == ""


def test_progress_shows_only_on_a_terminal():
    screen, terminal = pty.openpty()
    subprocess.run([COMMAND, "clip", RECT, COASTLINE, "-o", "a.wkt"], stderr=terminal, check=True)
    assert b"] 100%" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert "%" not in run("clip", RECT, COASTLINE).stderr


def test_picture_is_xml_with_its_text_escaped():
    name = write("<a&b>.csv", b"n,x0,y0,x1,y1\n</title>&\x01\xe9,-5,5,15,5\nb,-4,0,-1,0\n")
    run("clip", RECT, name, "-o", "out.svg")
    picture = ElementTree.parse("out.svg").getroot()
    paths = {group.get("id"): list(group) for group in picture.iter(SVG + "g")}
    assert [len(paths[group]) for group in ("window", "removed", "kept")] == [1, 2, 1]
    assert [title.text for title in picture.iter(SVG + "title")] == [name, "</title>& \ufffd"]
    window, kept = (re.findall(r"[ML]([\d.]+)", paths[g][0].get("d")) for g in ("window", "kept"))
    assert kept == window[:2]


@pytest.mark.parametrize("rect", ["-inf,-inf,inf,inf", "0,0,0,0", "-1e308,0,1e308,1", "0,0,inf,9"])
@pytest.mark.parametrize("text", ["", "-1e308,0,1e308,0\n1,1,2,2\n"])
def test_picture_of_extreme_input_has_a_size(rect, text):
    picture = run("clip", "--rect", rect, "--format=svg", "-", stdin=text).stdout
    root = ElementTree.fromstring(picture)
    assert max(int(root.get("width")), int(root.get("height"))) == 1000
    assert "nan" not in picture


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "name a command"),
        (["cut"], "unknown command"),
        (["clip", "a.csv"], "needs one window"),
        (["clip", RECT, "--pyramid", "a.csv"], "needs one window"),
        (["clip", RECT], "name an input"),
        (["clip", RECT, "a.csv", "b.csv"], "name the output with -o"),
        (["clip", "--rect"], "needs a value"),
        (["clip", "--rect=1,2,3", "a.csv"], "XMIN,YMIN,XMAX,YMAX"),
        (["clip", "--bbox=5,0,1,1", "a.csv"], "XMIN <= XMAX"),
        (["clip", "--rect=nan,0,1,1", "a.csv"], "XMIN <= XMAX"),
        (["clip", RECT, "--colour", "a.csv"], "unknown option '--colour'"),
        (["clip", RECT, "--keep=all", "a.csv"], "inside|outside|both"),
        (["clip", RECT, "--algorithm=best", "a.csv"], "liang-barsky"),
        (["clip", RECT, "--algorithm=pyramidal", "a.csv"], "pyramidal"),
        (["clip", RECT, "--threads=0", "a.csv"], "from 1 to 256"),
        (["clip", RECT, "--zoom=1", "a.csv"], "belongs to 'simdclip tile'"),
        (["clip", RECT, "--infinite", "a.wkt"], "only segments"),
        (["clip", RECT, "--layer=roads", "a.wkt"], "no layers"),
        (["clip", f"--polygon={SQUARE}", "--type=i32", "a.csv"], "only --rect"),
        (["clip", "--polygon=POLYGON ((0 0, 1 1", "a.wkt"], "expected ',' or ')'"),
        (["clip", "--polygon=POLYGON ((0 0, 1 1))", "a.wkt"], "--polygon: "),
        (["clip", "--polygon=LINESTRING (0 0, 1 1)", "a.wkt"], "takes only polygons"),
        (["clip", "--polygon=-", "-"], "cannot both"),
        (["tile", "--zoom=25", "a.wkt"], "from 0 to 24"),
        (["tile", "--grid=0,0,1,1,1e9,1", "a.wkt"], "16777216"),
        (["tile", "--x-lines=0,1", "a.wkt"], "needs one grid"),
    ],
)
def test_bad_usage(arguments, cause):
    write("a.csv", SEGMENTS)
    write("a.wkt", LINE)
    done = run(*arguments, status=2)
    assert cause in done.stderr
    assert done.stdout == ""


def test_every_flag_is_in_the_help_the_manual_and_the_man_page():
    root = COASTLINE.parents[1]
    source = (root / "tools/cli/options/settings.c").read_text()
    flags = re.findall(r'\{"([a-z-]+)", \w+_argument', source)
    assert len(flags) > 30
    man_page = Path(root, "docs/simdclip.1").read_text().replace("\\-", "-")
    for text in run("--help").stdout, (root / "docs/command.md").read_text(), man_page:
        assert [flag for flag in flags if f"--{flag}" not in text] == []
