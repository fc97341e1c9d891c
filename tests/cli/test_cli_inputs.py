"""Several inputs, pipes, and --no-clobber."""

import json
import random
from pathlib import Path

import pytest
from command_line import RECT, folder_content, run, table, write
from gis_files import ROADS, features, make, needs_gdal, query

GRID = "--grid=0,0,5,10,2,1"


def lines(name, *names, header="name,wkt"):
    rows = "".join(f'{each},"LINESTRING (1 1, 9 1)"\n' for each in names)
    return write(name, f"{header}\n{rows}")


def names_in(text):
    return [row["name"] for row in table(text)]


@pytest.mark.parametrize("threads", [1, 2])
def test_inputs_are_joined_in_order(threads):
    many = [f"n{i}" for i in range(9000)]
    inputs = [lines("a.csv", *many), lines("none.csv"), "-", lines("b.csv", "z")]
    done = run("clip", RECT, f"--threads={threads}", *inputs, stdin="name,wkt\ny,POINT (1 1)\n")
    assert names_in(done.stdout) == [*many, "y", "z"]
    assert "9002 features" in done.stderr
    run("tile", GRID, "b.csv", "a.csv", "-o", "{col}.csv")
    assert names_in(Path("1.csv").read_text()) == ["z", *many]


def test_inputs_that_differ_are_refused_and_faults_name_their_file():
    lines("a.csv", "a")
    lines("other.csv", "b", header="label,wkt")
    write("moved.csv", "name,wkt\nb,SRID=3857;POINT (1 1)\n")
    write("bad.csv", "name,wkt\nb,POINT (1 1)\nc,POINT (\n")
    before = folder_content()
    for name, cause in [
        ("other.csv", "other.csv: its fields"),
        ("moved.csv", "moved.csv: its CRS"),
        ("bad.csv", "bad.csv:3"),
        ("absent.csv", "absent.csv: No such file"),
    ]:
        assert cause in run("clip", RECT, "a.csv", name, "-o", "out.csv", status=1).stderr
    assert "same file" in run("clip", RECT, "a.csv", "bad.csv", "-o", "bad.csv", status=2).stderr
    assert "-o" in run("clip", RECT, "a.csv", "out.csv", status=2).stderr
    assert "only once" in run("clip", RECT, "-", "-", status=2).stderr
    assert folder_content() == before


def test_each_input_may_have_its_own_files():
    inputs = [lines("a.csv", "x"), lines("b.c.csv", "y", header="label,wkt")]
    run("clip", RECT, *inputs, "-o", "out/{input-name}.csv")
    assert names_in(Path("out/a.csv").read_text()) == ["x"]
    assert table(Path("out/b.c.csv").read_text())[0]["label"] == "y"
    run("tile", GRID, *inputs, "-o", "tiles/{input-name}/{col}.wkt")
    assert len(list(Path("tiles").glob("*/[01].wkt"))) == 4
    done = run("clip", RECT, "a.csv", "out/a.csv", "-o", "new/{input-name}.csv", status=1)
    assert "an earlier input has the same name" in done.stderr
    assert not Path("new").exists()
    assert "is an input" in run("clip", RECT, *inputs, "-o", "{input-name}.csv", status=1).stderr


@needs_gdal
@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson"])
def test_gis_files_are_joined_only_if_their_types_agree(extension):
    first, second = make(f"a.{extension}"), make(f"b.{extension}", ROADS.replace("whole", "other"))
    run("clip", RECT, first, second, "-o", "out.gpkg")
    assert [row[1] for row in features("out.gpkg")] == [*["Überweg 道"] * 2, "other", "whole"]
    real = make(f"c.{extension}", ROADS.replace(",2,", ",2.5,"))
    assert "its fields" in run("clip", RECT, first, real, "-o", "out.gpkg", status=1).stderr
    run("clip", RECT, first, real, "-o", "out/{input-name}.gpkg")
    ((layer,),) = query("out/c.gpkg", "select table_name from gpkg_contents")
    assert query("out/c.gpkg", f"select max(lanes) from {layer}") == [(2.5,)]


@needs_gdal
def test_an_empty_pipe_is_an_empty_layer():
    done = run("clip", RECT, "--input-format=gdal", "-")
    assert json.loads(done.stdout)["features"] == []
    run("tile", GRID, "--input-format=gdal", "-", "-o", "out.gpkg")
    assert query("out.gpkg", "select count(*) from stdin") == [(0,)]


@needs_gdal
@pytest.mark.parametrize("extension", ["gpkg", "shp.zip", "gml"])
def test_a_pipe_may_hold_a_long_file_that_must_be_read_out_of_order(extension):
    noise = random.Random(1)
    rows = "".join(f'{noise.randbytes(120).hex()},"POINT (1 1)"\n' for _ in range(9000))
    content = Path(make(f"in.{extension}", "name,WKT\n" + rows)).read_bytes()
    assert len(content) > 1 << 20
    Path("scratch").mkdir()
    job = ["clip", RECT, "--input-format=gdal", "-", "-o", "out.csv"]
    assert "9000 kept whole" in run(*job, stdin=content, env={"TMPDIR": "scratch"}).stderr
    run(*job, stdin=content[:-999], env={"TMPDIR": "scratch"}, status=1)
    assert list(Path("scratch").iterdir()) == []


def test_no_clobber_changes_no_file():
    lines("a.csv", "a")
    run("clip", RECT, "--no-clobber", "a.csv", "-o", "1.csv")
    write("new.prj", "someone else's")
    write("a.prj", 'LOCAL_CS["x"]')
    before = folder_content()
    for output, kept in ("1.csv", "1.csv"), ("{col}.csv", "1.csv"), ("new.csv", "new.prj"):
        done = run("tile", GRID, "--no-clobber", "a.csv", "-o", output, status=1)
        assert f"{kept} exists, and --no-clobber" in done.stderr
        assert folder_content() == before
    run("clip", RECT, "--no-clobber", "a.csv", "-o", "/dev/null")
