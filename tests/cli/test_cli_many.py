"""A file for each tile or value."""

import json
import resource
import subprocess
from pathlib import Path

import pytest
from command_line import COASTLINE, COMMAND, RECT, run, table, write
from gis_files import ROADS, feature, features, geojson, make, needs_gdal, query

GRID = "--grid=0,0,5,10,2,1"


def tree():
    return {str(path): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def named_points(*names):
    return write("in.csv", "name,wkt\n" + "".join(f'"{name}",POINT (1 1)\n' for name in names))


def test_the_files_hold_the_rows_of_one_file_within_few_descriptors():
    """The rows are more than stay in memory."""
    arguments = ["tile", "--grid=-180,-90,10,10,36,18", write("a.wkt", COASTLINE.read_text() * 100)]
    expected = {}
    header, *rows = run(*arguments).stdout.splitlines(keepends=True)
    for row in rows:
        expected.setdefault("t/{1}/{2}.csv".format(*row.split(",", 3)), [header]).append(row)
    subprocess.run(
        [COMMAND, *arguments, "-o", "t/{col}/{row}.csv"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (12, 12)),
        check=True,
    )
    found = {str(path): path.read_text() for path in Path("t").rglob("*") if path.is_file()}
    assert len(found) > 200
    assert found == {name: "".join(lines) for name, lines in expected.items()}


def test_no_value_leads_out_of_the_folder():
    names = {
        "../up": "%2E.%2Fup",
        "..": "%2E%2E",
        "/root": "%2Froot",
        "a\\b:c": "a%5Cb%3Ac",
        "%2Froot": "%252Froot",
        "": "unnamed",
        "Côte d'Or": "Côte d'Or",
    }
    run("clip", RECT, named_points(*names), "-o", "out/{NAME}/a.csv")
    files = {name for name, content in tree().items() if content}
    assert files == {"in.csv", *(f"out/{folder}/a.csv" for folder in names.values())}
    for name, folder in names.items():
        assert [row["name"] for row in table(Path("out", folder, "a.csv").read_text())] == [name]


@pytest.mark.parametrize("last", ["in", "folder", "x" * 300])
def test_all_files_are_written_or_none(last):
    write("old.csv", "old")
    Path("folder.csv").mkdir()
    source = named_points("new", "old", last)
    before = tree()
    run("clip", RECT, source, "-o", "{name}.csv", status=1)
    assert tree() == before


def test_files_join_those_of_an_existing_folder():
    Path("t{1}/0").mkdir(parents=True)
    write("t{1}/0/0.csv", "old")
    write("t{1}/0/other.csv", "other")
    run("tile", "--zoom=0", "-", "-o", "t{1}/{zoom}/{row}.csv", stdin="POINT (1 1)")
    assert Path("t{1}/0/0.csv").read_text() == 'line,col,row,wkt\n0,0,0,"POINT (1 1)"\n'
    assert Path("t{1}/0/other.csv").read_text() == "other"


def test_a_name_that_is_no_field_lists_those_that_are():
    done = run("tile", GRID, named_points("a"), "-o", "t/{x}.csv", status=2)
    assert "{x} is none of col, row, layer, name" in done.stderr
    assert list(tree()) == ["in.csv"]


@needs_gdal
@pytest.mark.parametrize("extension", ["geojson", "gpkg", "shp"])
def test_fields_of_every_type_reach_each_file(extension):
    values = {"s": "é", "n": None, "i": 2**40, "r": 0.5, "texts": ["a", "b"], "reals": [0.1, 2]}
    item = {**feature([[1, 1], [9, 1]], **values, wholes=[1, 2]), "id": 7}
    source = geojson("in.geojson", [item], 3857)
    run("tile", GRID, source, "-o", f"all.{extension}")
    run("tile", GRID, source, "-o", "{s}{col}." + extension)
    assert features(f"é0.{extension}") + features(f"é1.{extension}") == features(f"all.{extension}")
    if extension == "geojson":
        found = json.loads(Path("é1.geojson").read_text())["features"][0]["properties"]
        assert found.items() >= values.items()


@needs_gdal
def test_layers_need_their_name_and_a_loss_is_said_once():
    make("in.gpkg")
    make("in.gpkg", ROADS, "-update", "-nln", "paths")
    assert "{layer}" in run("tile", GRID, "in.gpkg", "-o", "{col}.gpkg", status=2).stderr
    run("tile", GRID, "in.gpkg", "-o", "{layer}/{col}.gpkg")
    assert query("paths/1.gpkg", "select name from paths") == [("Überweg 道",)]
    done = run("tile", GRID, "--layer=roads", "in.gpkg", "-o", "{col}.mif")
    assert done.stderr.count("no place for Z") == 1
