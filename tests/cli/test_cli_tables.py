"""Tables as databases, NumPy, pandas and loggers write them."""

import gzip
import struct
import time

import pytest
from command_line import RECT, clip, run, table, write

CUT = "MULTILINESTRING ((0 5, 10 5))\n"
LITTLE = struct.pack("<BII4d", 1, 2, 2, -5, 5, 15, 5).hex()
HEX_FORMS = {
    "iso": LITTLE,
    "big-endian": struct.pack(">BII4d", 0, 2, 2, -5, 5, 15, 5).hex(),
    "postgis": struct.pack("<BIII4d", 1, 0x20000002, 4326, 2, -5, 5, 15, 5).hex().upper(),
    "bytea": "\\x" + LITTLE,
    "geopackage": "47500001e6100000" + LITTLE,
}


@pytest.mark.parametrize("form", HEX_FORMS)
def test_hexadecimal_wkb(form):
    line = HEX_FORMS[form]
    assert clip(line) == CUT
    for text in f"id,shape\n1,\\N\n2,{line}\n", f"1\t\\N\n2\t{line}\n":
        assert clip(text, "--format=wkt") == "MULTILINESTRING EMPTY\n" + CUT
    assert (
        "stdin:2: the WKB ends too soon"
        in run("clip", RECT, "-", stdin=f"{line}\n{line[:-2]}", status=1).stderr
    )


def hex_header(code, count):
    return struct.pack("<BII", 1, code, count).hex()


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        (LITTLE[:-1], "ends too soon, at character 83"),
        (LITTLE[:40] + "g" + LITTLE[41:], "no hexadecimal digit, at character 43"),
        (LITTLE + "00", "goes on after the geometry, at character 85"),
        (LITTLE + "0", "goes on after the geometry, at character 85"),
        (hex_header(99, 0), "unknown byte order or type, at character 3"),
        (hex_header(7, 1) + hex_header(8, 0), "only with --input-format=gdal, at character 21"),
        (hex_header(4, 1) + LITTLE, "a member of the wrong type, at character 21"),
        (hex_header(1005, 1) + LITTLE, "differ in Z or M, at character 21"),
        (hex_header(2, 1) + struct.pack("<2d", 1e300, 0).hex(), "large for f32, at character 37"),
    ],
)
def test_a_fault_in_hexadecimal_wkb_is_named(line, problem):
    done = run("clip", RECT, "--type=f32", "-", stdin=f"{LITTLE}\n\\x{line}", status=1)
    assert "stdin:2: the WKB " in done.stderr
    assert problem in done.stderr


@pytest.mark.parametrize("header", ["47500001110f0000", "4750000000000f11"])
def test_the_srid_of_a_geopackage_header_is_read(header):
    done = run("clip", RECT, "-", stdin=f"{HEX_FORMS['postgis']}\n{header}{LITTLE}", status=1)
    assert "SRID 3857, but earlier geometries have SRID 4326" in done.stderr


@pytest.mark.parametrize(
    ("given", "expected", "note"),
    [
        ("# x0 y0 x1 y1\n-5.0e+00 5.0e+00 1.5e+01 5.0e+00", "x0,y0,x1,y1\n0,5,10,5", ""),
        ("# x1,y1,x0,y0\n15 5 -5 5", "x1,y1,x0,y0\n10,5,0,5", ""),
        ("  -5   5  15   5", "x0,y0,x1,y1\n0,5,10,5", "found no header"),
        ("0,1,2,3\n-5.0,5.0,15.0,5.0", "x0,y0,x1,y1\n0,5,10,5", "skipped as a header"),
        (",0,1,2,3\n0,-5,5,15,5", "index,x0,y0,x1,y1\n0,0,5,10,5", "skipped as a header"),
        (
            "from_x,to_x,from_y,to_y\n-5,15,5,5",
            "from_x,to_x,from_y,to_y\n0,10,5,5",
            "=from_x,from_y,",
        ),
        ("lat1,lon1,lat2,lon2\n5,-5,5,15", "lat1,lon1,lat2,lon2\n5,0,5,10", "=lon1,lat1,lon2,lat2"),
        ("x,y,xend,yend\n-5,5,15,5", "x,y,xend,yend\n0,5,10,5", "=x,y,xend,yend"),
        (
            "start_lon,start_lat,end_lon,end_lat\n-5,5,15,5",
            "start_lon,start_lat,end_lon,end_lat\n0,5,10,5",
            "a segment",
        ),
        ("Latitude,Longitude\n5,1\n5,11", "Latitude,Longitude\n5,1", "a point"),
        (
            'id,st_astext\n1,\n2,"POINT(1 1)"',
            'id,st_astext\n2,"POINT (1 1)"',
            "'st_astext' is taken",
        ),
    ],
)
def test_a_guess_is_said(given, expected, note):
    done = run("clip", "-q", RECT, write("a.txt", given))
    assert done.stdout == expected + "\n"
    assert note in done.stderr if note else done.stderr == ""


def test_a_last_row_of_sums_gets_a_warning():
    text = "n,x0,y0,x1,y1\nTotal,1,1,2,2\nb,1,1,2,2\n"
    assert run("clip", "-q", RECT, "-", stdin=text).stderr == ""
    done = run("clip", RECT, "-", stdin=text + "Total,2,2,4,4\n")
    assert "stdin:4: the last row looks like a total" in done.stderr


def test_columns_are_named_and_chosen():
    text = "a,b,c,d,e,f\n-5,15,5,5,kept,left\n"
    assert clip(text, "--columns=a,c,b,d", "--select=e") == "a,b,c,d,e\n0,10,5,5,kept\n"
    assert clip(text, "--columns=a,c,b,d", "--select=none") == "a,b,c,d\n0,10,5,5\n"
    flags = ["clip", RECT, "-"]
    assert "no field 'g'" in run(*flags, "--columns=a,b", "--select=g", stdin=text, status=2).stderr
    assert "found no header" in run(*flags, "--columns=a,b,c,g", stdin=text, status=1).stderr


def test_a_row_for_each_vertex():
    text = "trip,time,bus,lon,lat\n7,1,a,-5,5\n8,1,b,1,1\n7,2,a,15,5\n8,2,b,2,2\n"
    done = run("clip", RECT, "--track=lon,lat,trip", "-", stdin=text)
    assert [tuple(row.values()) for row in table(done.stdout)] == [
        ("7", "a", CUT.strip()),
        ("8", "b", "MULTILINESTRING ((1 1, 2 2))"),
    ]
    assert "are left out: time" in done.stderr


def test_gzip_of_several_members_and_cut_short():
    packed = gzip.compress(b"x0,y0,x1,y1\n") + gzip.compress(b"-5,5,15,5\n")
    assert run("clip", RECT, write("a.csv.gz", packed)).stdout == "x0,y0,x1,y1\n0,5,10,5\n"
    assert "truncated" in run("clip", RECT, write("a.csv.gz", packed[:-4]), status=1).stderr


def test_a_packed_line_past_the_limit_is_refused_without_unpacking_it_all():
    ten_gigabytes = write("a.wkt.gz", gzip.compress(b"1" * 10**7) * 1000)
    start = time.monotonic()
    assert "limit of 256 MiB" in run("clip", RECT, ten_gigabytes, status=1).stderr
    assert time.monotonic() - start < 20


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b'{"type": "Feature"}', "--input-format=gdal"),
        (b"PAR1\x15\x04", "python -m simdclip clip"),
        (b"BZh91AY&SY", "bzip2 -dc"),
    ],
)
def test_a_refusal_says_what_to_do(content, advice):
    assert advice in run("clip", RECT, write("download", content), status=1).stderr
