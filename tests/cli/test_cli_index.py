"""A spatial index changes nothing but the time."""

import random
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import pytest
from command_line import BUILD, RECT, run, table, write
from gis_files import features, make, needs_gdal, tool

pytestmark = needs_gdal

INDEXED = {"gpkg": [], "fgb": [], "shp": ["-lco", "SPATIAL_INDEX=YES"]}
EVERYWHERE = "--rect=-inf,-inf,inf,inf"


def scattered(extension):
    draw = random.Random(1).randint
    ends = [(draw(-40, 40), draw(-40, 40)) for _ in range(1500)]
    rows = [
        f'{i},"LINESTRING ({x} {y},{x + draw(-9, 9)} {y + 3})"\n' for i, (x, y) in enumerate(ends)
    ]
    return make(f"in.{extension}", "n,WKT\n" + "".join(rows), *INDEXED[extension])


@pytest.mark.parametrize("extension", INDEXED)
def test_rows_order_and_counts_are_those_of_a_full_read(extension):
    source = scattered(extension)
    run("clip", EVERYWHERE, source, "-o", "all.csv")
    for job in (
        ["clip", RECT],
        ["clip", "--rect=30,-inf,inf,0", "--type=f32"],
        ["clip", "--polygon=POLYGON ((0 0, 20 0, 0 20))"],
        ["clip", RECT, "--keep=outside"],
    ):
        indexed, full = (run(*job, name, "--format=csv") for name in (source, "all.csv"))
        assert (indexed.stdout, indexed.stderr) == (full.stdout, full.stderr)
    chosen = run("clip", RECT, "--where=n < 700", source, "--format=csv")
    assert "700 features" in chosen.stderr
    everything = table(run("clip", RECT, "all.csv").stdout)
    assert table(chosen.stdout) == [row for row in everything if int(row["n"]) < 700]
    assert run("clip", RECT, source, "--format=wkt").stdout.count("\n") == 1500


def test_the_index_is_used():
    source = scattered("gpkg")
    with closing(sqlite3.connect(source)) as database, database:
        database.execute("delete from rtree_roads_geom where id > 1")
    assert len(table(run("tile", "--grid=0,0,5,5,2,2", source, "--format=csv").stdout)) <= 1


@pytest.mark.parametrize("extension", INDEXED)
def test_a_truncated_file_fails_though_its_end_is_not_wanted(extension):
    source = Path(scattered(extension))
    source.write_bytes(source.read_bytes()[:-4096])
    assert source.name in run("clip", RECT, source, status=1).stderr


def test_a_ring_that_gdal_cannot_test_is_not_lost():
    rows = '1,"POLYGON ((1 1,2 1,2 2,1 1))"\n2,"POLYGON ((-7.5 5,20 5,20 20,-7.5 5))"\n'
    rows += '3,"POLYGON ((3 3,4 3,4 4,3 3))"\n4,"POLYGON ((90 90,99 90,99 99,90 90))"\n'
    content = Path(make("in.shp", "n,WKT\n" + rows, *INDEXED["shp"])).read_bytes()
    head, _, tail = content.rpartition(struct.pack("<dd", -7.5, 5))
    write("in.shp", head + struct.pack("<dd", -7.5, 6) + tail)
    done = run("clip", RECT, "--outlines", "in.shp", "--format=csv")
    assert [row["n"] for row in table(done.stdout)] == ["1", "2", "3"]


@pytest.mark.parametrize("extension", ["fgb", "shp"])
def test_direct_paths_read_and_write_indexes_that_find_what_a_scan_finds(extension):
    if extension == "shp" and "HAS_SHAPELIB 1" not in (BUILD / "tools/cli/config.h").read_text():
        pytest.skip("needs shapelib")
    source, copy, part = scattered(extension), f"copy.{extension}", f"part.{extension}"
    run("clip", "--rect=-35,-35,35,35", source, "-o", copy)
    assert extension == "fgb" or Path("copy.qix").exists()
    run("clip", EVERYWHERE, copy, "-o", "all.csv")
    for box in ("0,0,10,10", "30,-inf,inf,0", "-35,-35,-34,20"):
        scan = run("clip", f"--rect={box}", "all.csv")
        expected = sorted(row["n"] for row in table(scan.stdout))
        assert run("clip", f"--rect={box}", copy, "-o", part).stderr == scan.stderr
        assert sorted(row[1] for row in features(part)) == expected != []
    spatial = ["ogr2ogr", "-f", "CSV", "/vsistdout/", "-spat", "0", "0", "10", "10"]
    found, scanned = (table(tool(*spatial, name)) for name in (copy, "all.csv"))
    assert [row["n"] for row in found] == [row["n"] for row in scanned] != []
    if extension == "shp":
        write("copy.qix", Path("copy.qix").read_bytes()[:40])
        assert "copy.qix: the index is damaged" in run("clip", RECT, copy, "-o", part).stderr
        assert len(features(part)) == len(table(run("clip", RECT, "all.csv").stdout))
