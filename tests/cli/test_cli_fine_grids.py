"""One feature with more pieces than the command holds in memory."""

import re
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from command_line import COMMAND, run, table, write
from gis_files import needs_gdal, query


def box(width, height):
    return f"POLYGON ((0 0, {width} 0, {width} {height}, 0 {height}, 0 0))"


def zigzag(width, heights):
    """A line that runs along the grid at each height, in alternating directions."""
    ends = [(0, width), (width, 0)]
    return "LINESTRING ({})".format(
        ", ".join(f"{x} {y}" for i, y in enumerate(heights) for x in ends[i % 2])
    )


def unit_grid(columns, rows):
    return ["tile", "-q", f"--grid=0,0,1,1,{columns},{rows}"]


def peak_megabytes(arguments):
    """Reads the peak while the command waits for its output to be taken."""
    peak = 0
    with subprocess.Popen([COMMAND, *arguments], stdout=subprocess.PIPE) as process:
        while process.stdout.read(1 << 20):
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
    assert process.returncode == 0
    return peak / 1000


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    "feature",
    [
        box(2000, 1000),
        zigzag(2000, [row + 0.5 for row in reversed(range(1000))]),
        f"GEOMETRYCOLLECTION ({box(2000, 1000)}, POINT (0.5 0.5))",
    ],
    ids=["area", "line", "collection"],
)
def test_memory_does_not_follow_the_pieces(feature, threads):
    """To hold all two million pieces would take over 200 MB."""
    arguments = [*unit_grid(2000, 1000), f"--threads={threads}", write("a.wkt", feature)]
    assert 0 < peak_megabytes(arguments) < 100


@pytest.mark.parametrize("threads", [1, 3])
def test_a_line_that_returns_has_one_row_in_each_tile(threads):
    width = 250_000
    features = f"POINT (1.5 0.5)\n{zigzag(width, [0.25, 0.5, 0.75])}\nPOINT (0.5 0.5)\n"
    rows = table(run(*unit_grid(width + 1, 1), f"--threads={threads}", "-", stdin=features).stdout)
    columns = [int(row["col"]) for row in rows]
    assert columns == [1, *range(width + 1), 0]
    assert [row["wkt"] for row in rows[2:-2]] == [
        f"MULTILINESTRING (({a} 0.25, {b} 0.25), ({b} 0.5, {a} 0.5), ({a} 0.75, {b} 0.75))"
        for a, b in pairwise(range(1, width + 1))
    ]


def test_the_members_of_a_collection_meet_in_each_tile():
    feature = f"GEOMETRYCOLLECTION ({box(400, 300)}, {box(400, 300)})"
    done = run("tile", "--grid=0,0,1,1,400,300", "-", stdin=feature)
    assert "1 cut, 0 dropped; 240000 pieces" in done.stderr
    rows = table(done.stdout)
    assert [int(row["row"]) * 400 + int(row["col"]) for row in rows] == list(range(120_000))
    assert all(row["wkt"].count("POLYGON") == 2 for row in rows)


def test_a_temporary_file_that_fills_up_is_an_error():
    line = zigzag(500_000, [0.5])
    done = run(*unit_grid(500_000, 1), "-", "-o", "o.csv", stdin=line, file_limit=10**6, status=1)
    assert done.stderr == "simdclip: a temporary file failed: File too large\n"


@pytest.mark.parametrize("threads", [1, 3])
def test_a_failed_write_ends_the_clip(threads):
    flags = [f"--threads={threads}", write("a.wkt", box(30_000, 30_000)), "-o", "out.csv"]
    done = run(*unit_grid(30_000, 30_000), *flags, file_limit=10**6, status=1)
    assert done.stderr == "simdclip: out.csv: File too large\n"


@needs_gdal
def test_gdal_writes_rows_during_a_threaded_clip():
    flags = ["--threads=3", "--layer-option=SPATIAL_INDEX=NO", "-o", "out.gpkg"]
    run(*unit_grid(300, 200), write("a.wkt", box(300, 200)), *flags)
    assert query("out.gpkg", 'select count(*), sum(fid = "row" * 300 + col + 1) from a') == [
        (60_000, 60_000)
    ]
