"""Text as people save it, and text that is wrong."""

import codecs
import subprocess

import pytest
from command_line import COMMAND, RECT, clip, run, table, write

CSV = "name,x0,y0,x1,y1\nÉté,-5,2.5,15,2.5\nb,1,1,2,2\n"
CLIPPED_CSV = "name,x0,y0,x1,y1\nÉté,0,2.5,10,2.5\nb,1,1,2,2\n"
WKT = "LINESTRING (-5 2.5, 15 2.5)\nLINESTRING (20 1, 30 2)\n"
CLIPPED_WKT = "MULTILINESTRING ((0 2.5, 10 2.5))\nMULTILINESTRING EMPTY\n"

ANY_TEXT = {
    "clean": lambda text: text,
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "title": lambda text: "Roads, 2024\n\n" + text,
    "typographic minus": lambda text: text.replace("-", "\u2212"),
}
CSV_ONLY = {
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "tabs": CSV.replace(",", "\t"),
    "quotes": '"' + CSV.replace(",", '","').replace("\n", '"\n"')[:-1],
    "spaces": CSV.replace(",", ", "),
    "separator at the end": CSV.replace("\n", ",\n"),
    "rows of separators": CSV + ",,,,\n",
    "sep line": "sep=;\n" + CSV.replace(",", ";"),
}
WKT_ONLY = {
    "lower case": WKT.lower(),
    "srid": WKT.replace("LINE", "SRID=4326;LINE"),
    "tight": WKT.replace(" (", "(").replace(", ", ","),
    "quoted column": "WKT\n" + WKT.replace("LINE", '"LINE').replace(")", ')"'),
}


def clip_file(name, content, *flags, status=0):
    return run("clip", RECT, *flags, write(name, content), status=status)


@pytest.mark.parametrize("form", ANY_TEXT)
def test_any_text(form):
    assert clip_file("a.csv", ANY_TEXT[form](CSV)).stdout == CLIPPED_CSV
    assert clip_file("a.wkt", ANY_TEXT[form](WKT)).stdout == CLIPPED_WKT


@pytest.mark.parametrize("form", CSV_ONLY)
def test_csv_forms(form):
    assert clip_file("a.csv", CSV_ONLY[form]).stdout == CLIPPED_CSV


@pytest.mark.parametrize("form", WKT_ONLY)
def test_wkt_forms(form):
    assert clip_file("a.wkt", WKT_ONLY[form]).stdout == CLIPPED_WKT


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("X0,Y0,X1,Y1\n-5,1,15,1", "X0,Y0,X1,Y1\n0,1,10,1"),
        ("x1,y1,x2,y2\n-5,1,15,1", "x1,y1,x2,y2\n0,1,10,1"),
        ("y1,x_1,Y 0,x0 (m)\n1,15,1,-5", "y1,x_1,Y 0,x0 (m)\n1,10,1,0"),
        ("x0,y0,x1,y1,z0,z1\n-5,1,15,1,0,4", "x0,y0,x1,y1,z0,z1\n0,1,10,1,1,3"),
        ("-5,1,15,1", "x0,y0,x1,y1\n0,1,10,1"),
        ("-5;1,5;15;1,5", "x0,y0,x1,y1\n0,1.5,10,1.5"),
        ("x0,y0,x1,y1", "x0,y0,x1,y1"),
        ("n;WKT\n1;POINT (1 1)\n2;\n3;POINT (11 1)", 'n,WKT\n1,"POINT (1 1)"'),
        ('n,route\n1,"POINT (1 1)"', 'n,route\n1,"POINT (1 1)"'),
        ("7\tLINESTRING (1 1, 2 2)", 'field_1,wkt\n7,"MULTILINESTRING ((1 1, 2 2))"'),
    ],
)
def test_headers(given, expected):
    assert clip_file("a.csv", given).stdout == expected + "\n"


def test_geometry_column_can_be_chosen():
    text = "wkt,geom\nPOINT (1 1),POINT (11 1)\n"
    assert "--geometry-column" in clip_file("a.csv", text, status=1).stderr
    assert clip(text, "--geometry-column=geom") == "wkt,geom\n"


def test_code_pages_pass_through_or_are_converted():
    output = clip_file("a.csv", CSV.encode("cp1252")).stdout
    assert output.encode(errors="surrogateescape") == CLIPPED_CSV.encode("cp1252")
    assert clip_file("a.csv", CSV.encode("cp1252"), "--encoding=cp1252").stdout == CLIPPED_CSV


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_carried_values_survive_refills(encoding):
    values = ["007", " padded ", 'a "b", c', "two\r\nlines", "1,50", "", "😀" * 999] * 200
    rows = "".join('1,1,2,2,"' + value.replace('"', '""') + '"\r\n' for value in values)
    output = clip_file("a.csv", f"x0,y0,x1,y1,v\r\n{rows}".encode(encoding)).stdout
    assert [row["v"] for row in table(output)] == values


def test_a_comma_that_might_group_thousands_gets_a_warning():
    assert "1,234 is ambiguous" in clip_file("a.csv", "1,234\t1\t2\t2\n").stderr
    assert "ambiguous" not in clip_file("a.csv", "1,234\t1,5\t2\t2\n").stderr


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", CSV + "c,1,1,abc,2\n", "a.csv:4: column x1: 'abc' is not a number"),
        ("a.csv", CSV + "c,1,1,2 m,2\n", "a.csv:4: column x1: '2 m' is not a number"),
        ("a.csv", CSV + "c,1,,2,2\n", "a.csv:4: column y0: '' is not a number"),
        ("a.csv", CSV + "c,1,1e999,2,2\n", "a.csv:4: column y0: '1e999' is too large"),
        ("a.csv", CSV + "c,1,1", "a.csv:4: 3 fields, but the table has 5"),
        ("a.csv", CSV + "c,1,5,1,2,2\n", "a.csv:4: 6 fields"),
        ("a.csv", CSV + '"c\r\nd",1,1,2,2\n"e,1', "a.csv:6: a quote is never closed"),
        ("a.csv", CSV + "," * 20000, "a.csv:4: the row has more fields than the limit"),
        ("a.csv", CSV + "\0", "a.csv:4: a NUL byte"),
        ("a.csv", CSV.encode("utf-16")[:-1], "a.csv:3: the text is not valid UTF-16"),
        ("a.csv", "x0;y0;x1;y1\n1,5;1;2;2\n1.234;1;2;2", "a.csv:3: column x0: '1.234' is ambig"),
        ("a.csv", "x0,y0,x1\n1,2,3\n", "a.csv:1: the header has no column y1"),
        ("a.csv", "x0,y0,x1,y1,z0\n", "a.csv:1: the header has no column z1"),
        ("a.csv", "x0,y0,x1,y1,X0\n", "a.csv:1: the header has more than one column x0"),
        ("a.csv", "a,b,c,d\n1,2,3,4\n", "a.csv:1: expected a header"),
        ("a.csv", "1,2,x\n1,2,3,4\n", "a.csv:1: expected a header"),
        ("a.csv", "a title\n0,0,1,x\n", "four numbers, but found '0,0,1,x'"),
        pytest.param(
            "a.csv", "x0,y0,x1,y1" + ",a" * 16381, "a.csv:1: the row has more fields", id="wide"
        ),
        ("a.csv", "1,2,3,4,5\n", "a.csv:1: 5 columns and no header"),
        ("a.wkt", WKT + "LINESTRING (0 0, 1", "a.wkt:3: expected another coordinate"),
        ("a.wkt", WKT + "LINESTRING (0 0, 1 1", "a.wkt:3: expected ',' or ')'"),
        ("a.wkt", WKT + "LINESTRING (0 0, 1 1 1)", "a.wkt:3: expected ',' or ')' after"),
        ("a.wkt", WKT + "LINESTRING (0 0, 1-1)", "a.wkt:3: expected a number, at character 18"),
        ("a.wkt", WKT + "LINESTRING (0 0, 1 1) x", "a.wkt:3: expected nothing after"),
        ("a.wkt", "LINESTRNG (0 0, 1 1)\n" + WKT, "a.wkt:1: expected a geometry"),
        ("a.wkt", "LINESTRING 0 0, 1 1\n" + WKT, "a.wkt:1: expected '('"),
        ("a.wkt", "hello\n", "a.wkt:1: expected a geometry"),
        ("a.wkt", "GEOMETRYCOLLECTION (" * 99, "a.wkt:1: collections nest deeper"),
        ("a.wkt", "SRID=4326;POINT (1 1)\nSRID=3857;POINT (1 1)", "a.wkt:2: SRID 3857, but"),
    ],
    ids=lambda value: repr(value)[-30:],
)
def test_bad_input_names_file_line_and_cause(name, content, message):
    assert message in clip_file(name, content, status=1).stderr


@pytest.mark.parametrize("number", ["1.5", "2147483648", "nan"])
def test_i32_takes_only_its_own_numbers(number):
    done = clip_file("a.csv", f"{number},1,2,2", "--type=i32", status=1)
    assert "not a whole number" in done.stderr


def test_an_endless_line_is_refused():
    script = f"tr '\\0' 1 </dev/zero | '{COMMAND}' clip {RECT} -"
    done = subprocess.run(script, shell=True, capture_output=True, timeout=60, check=False)
    assert done.returncode == 1
    assert b"stdin:1: the line is longer than the limit of 256 MiB" in done.stderr
