"""`python -m simdclip`. Most tests call its `main`, which spares them the start of a process."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import simdclip
from simdclip._command import main

RECT, BOX = "--rect=15.5,-1,35.5,2", (15.5, -1, 35.5, 2)


def steps(count=50):
    lines = [shapely.MultiLineString([[(i, 0), (i + 0.75, 1)]]) for i in range(count)]
    keys = pandas.array([None if i % 3 == 0 else 2**53 + i for i in range(count)], "Int64")
    fields = {"key": keys, "name": [f"n{i % 2}" for i in range(count)]}
    return geopandas.GeoDataFrame(fields, geometry=lines, crs=4326)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the command beside `a.parquet`, and gives its messages."""
    monkeypatch.chdir(tmp_path)
    steps().to_parquet("a.parquet", row_group_size=10, write_covering_bbox=True)

    def run(*words, status=0):
        monkeypatch.setattr(sys, "argv", ["simdclip", *words])
        handler = signal.getsignal(signal.SIGTERM)
        with warnings.catch_warnings():
            try:
                found = main.main()
            except SystemExit as exit:
                found = exit.code
        signal.signal(signal.SIGTERM, handler)
        said = capsys.readouterr().err
        assert found == status, said
        assert not list(Path().glob(".simdclip-*"))
        return said

    return run


def assert_holds(path, expected):
    result = geopandas.read_parquet(path)
    assert len(expected) > 0
    assert result.crs == expected.crs
    assert shapely.equals(result.geometry.array, expected.geometry.array).all()
    pandas.testing.assert_frame_equal(
        result.drop(columns="geometry"), expected.drop(columns="geometry")
    )


def overwrite(path, group, column):
    """Destroys the start of one column of a row group."""
    chunk = pq.ParquetFile(path).metadata.row_group(group).column(column)
    with open(path, "r+b") as file:
        file.seek(chunk.dictionary_page_offset or chunk.data_page_offset)
        file.write(b"\xff" * 16)


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_each_verb_gives_what_its_function_gives(run, encoding):
    steps().to_parquet("a.parquet", row_group_size=10, geometry_encoding=encoding)
    halves = [shapely.box(0, 0, 20.5, 1), shapely.box(20.5, 0, 30, 1)]
    zones = geopandas.GeoDataFrame({"name": ["w", "e"]}, geometry=halves, crs=4326)
    zones.to_parquet("zones.parquet")
    zones.to_file("zones.gpkg")
    grid = simdclip.tile(steps(), simdclip.Grid(0, 0, 10.5, 1, 2, 1))
    outside = simdclip.clip(steps(), BOX, keep="outside", drop_empty=True)
    for words, expected in (
        (["clip", RECT], simdclip.clip(steps(), BOX, drop_empty=True)),
        (["clip", f"--polygon={shapely.box(*BOX)}", "--keep=outside"], outside),
        (["tile", "--grid=0,0,10.5,1,2,1"], grid),
        (["tile", "--cells", "-0,0,21,1,2,1", "--threads=2"], grid),
        (["tile", "--x-lines=0,10.5,21", "--y-lines=0,1"], grid),
        (["tile", "--zoom=5"], simdclip.tile(steps(), zoom=5)),
        (["split", "--zones=zones.parquet"], simdclip.split(steps(), zones)),
        (["split", "--zones=zones.gpkg"], simdclip.split(steps(), zones)),
    ):
        assert (
            run(*words, "a.parquet", "-o", "o.parquet") == f"wrote {len(expected)} rows from 50\n"
        )
        assert_holds("o.parquet", expected)


def test_the_metadata_describes_the_result(run):
    run("clip", RECT, "a.parquet", "-o", "o.parquet")
    for metadata in pq.read_metadata("o.parquet").metadata, pq.read_schema("o.parquet").metadata:
        column = json.loads(metadata[b"geo"])["columns"]["geometry"]
        assert (column["bbox"], column["geometry_types"]) == (
            [15.5, 0, 35.5, 1],
            ["MultiLineString"],
        )
    boxes = [list(box.values()) for box in pq.read_table("o.parquet")["bbox"].to_pylist()]
    np.testing.assert_array_equal(boxes, geopandas.read_parquet("o.parquet").bounds)


def test_a_window_that_misses_gives_an_empty_file_and_a_warning(run):
    assert "misses the layer's whole" in run("clip", "--rect=0,50,1,51", "a.parquet", "-o", "o.pq")
    assert list(geopandas.read_parquet("o.pq").columns) == list(steps().columns)


def test_both_sides_go_to_a_file_each(run):
    run("clip", RECT, "--keep=both", "a.parquet", "-o", "by/{side}/x.parquet")
    for side in "inside", "outside":
        expected = simdclip.clip(steps(), BOX, keep=side, drop_empty=True).assign(side=side)
        Path(f"by/{side}/x.parquet").rename("x.parquet")
        assert_holds("x.parquet", expected)


def test_a_value_cannot_lead_to_another_folder(run):
    steps(2).assign(name=["../up", ".."]).to_parquet("a.parquet")
    run("clip", "--rect=0,0,9,9", "a.parquet", "-o", "by/{name}/x.parquet")
    assert sorted(os.listdir("by")) == ["%2E%2E", "%2E.%2Fup"]


def test_row_groups_that_miss_are_not_read(run):
    overwrite("a.parquet", 4, 0)
    run("clip", RECT, "a.parquet", "-o", "o.parquet")
    assert_holds("o.parquet", simdclip.clip(steps(), BOX, drop_empty=True))
    said = run("clip", RECT, "--ignore-boxes", "a.parquet", "-o", "o.parquet", status=1)
    assert said.startswith("simdclip: a.parquet: row group 4: ")


def with_geometry(blobs):
    table = pq.read_table("a.parquet")
    place = table.schema.get_field_index("geometry")
    table = table.set_column(place, table.field(place), pa.array(blobs, pa.binary()))
    pq.write_table(table, "a.parquet", row_group_size=10)


def test_rows_that_miss_are_not_parsed_and_a_bad_one_is_named(run):
    with_geometry(
        [blob[: 9 if i == 38 else None] for i, blob in enumerate(steps().geometry.to_wkb())]
    )
    run("clip", "--rect=30,0,32,1", "a.parquet", "-o", "o.parquet")
    before = Path("o.parquet").read_bytes()
    said = run("clip", "--rect=37,0,39,1", "a.parquet", "-o", "o.parquet", status=1)
    assert said.startswith("simdclip: a.parquet: geometry 38, byte ")
    assert Path("o.parquet").read_bytes() == before


def test_a_stale_covering_hides_no_row(run):
    with_geometry(steps().translate(100).to_wkb())
    said = run("clip", "--rect=100,0,109.9,1", "a.parquet", "-o", "o.parquet")
    assert "do not fit" in said
    assert "wrote 10 rows" in said


def test_several_inputs_and_a_folder_become_one_table(run):
    Path("set/state=A").mkdir(parents=True)
    other = steps().drop(columns="name").assign(more=1.5).rename_geometry("way")
    other.to_parquet("set/state=A/part.parquet")
    Path("set/_SUCCESS").touch()
    run("clip", "a.parquet", "--rect=1,0,1.9,1", "set", "-o", "o.parquet")
    table = pq.read_table("o.parquet")
    assert table.select(["key", "name", "more", "state"]).to_pylist() == [
        {"key": 2**53 + 1, "name": "n1", "more": None, "state": None},
        {"key": 2**53 + 1, "name": None, "more": 1.5, "state": "A"},
    ]
    assert table["bbox"].to_pylist() == [{"xmin": 1, "ymin": 0, "xmax": 1.75, "ymax": 1}] * 2
    steps().to_crs(3857).to_parquet("b.parquet")
    assert "another CRS" in run("clip", RECT, "a.parquet", "b.parquet", "-o", "o.parquet", status=1)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ([RECT, "a.parquet", "-o", "old.parquet", "--no-clobber"], 1, "exists already"),
        ([RECT, "a.parquet", "-o", "a.parquet"], 1, "is an input"),
        ([RECT, "none.parquet", "-o", "old.parquet"], 1, "no file at none.parquet"),
        ([RECT, "cut.parquet", "-o", "old.parquet"], 1, "cut.parquet: .*footer"),
        ([RECT, "plain.parquet", "-o", "old.parquet"], 1, "not GeoParquet"),
        ([RECT, "--select=nmae", "a.parquet", "-o", "old.parquet"], 1, "no column 'nmae'"),
        ([RECT, "a.parquet", "-o", "o.what"], 2, "--format"),
        ([RECT, "a.parquet", "-o", "{nmae}.parquet"], 2, "nmae"),
        (["--rect=0,9,1,1", "a.parquet", "-o", "old.parquet"], 2, "ymin"),
        (["--rect=1,2", "a.parquet", "-o", "old.parquet"], 2, "float"),
    ],
)
def test_a_failure_is_named_and_changes_no_file(run, words, status, message):
    Path("old.parquet").write_text("old")
    Path("cut.parquet").write_bytes(Path("a.parquet").read_bytes()[:-99])
    pq.write_table(pa.table({"a": [1]}), "plain.parquet")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert re.search(message, run("clip", *words, status=status))
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("suffix", ["gpkg", "fgb", "geojson"])
def test_a_round_trip_that_loses_nothing_is_silent(run, suffix):
    assert run("clip", RECT, "a.parquet", "-o", f"o.{suffix}", "-q") == ""
    assert run("clip", "--rect=0,-1,99,9", f"o.{suffix}", "-o", "o.parquet", "-q") == ""
    table = pq.read_table("o.parquet")
    assert sorted(table["key"].drop_null().to_pylist()) == list(steps().key[15:36].dropna())
    assert list(geopandas.read_parquet("o.parquet").total_bounds) == [15.5, 0, 35.5, 1]


def test_what_a_format_loses_is_said(run):
    seen = pandas.Timestamp("2020-01-02 03:04:05.123456")
    frame = steps().assign(a_very_long_name=1, seen=seen, story="x" * 300)
    frame.to_parquet("a.parquet")
    said = run("clip", RECT, "a.parquet", "-o", "o.shp")
    for loss in (
        "name of the field a_very_long_name",
        "of the field seen",
        "values of the field story",
    ):
        assert loss in said
    assert "values of the field seen" in run("clip", RECT, "a.parquet", "-o", "o.gpkg")
    assert "to the millisecond" in run("clip", RECT, "o.gpkg", "-o", "o.parquet")
    assert "does not keep the CRS" in run("clip", RECT, "a.parquet", "-o", "o.csv")


def test_types_that_gdal_lacks_are_written_as_plainer_ones(run):
    table = pq.read_table("a.parquet")[16:17].append_column("none", pa.nulls(1))
    table = table.append_column("uuid", pa.array([b"0123456789abcdef"], pa.uuid()))
    pq.write_table(table.append_column("place", [[{"floor": 3}]]), "a.parquet")
    run("clip", RECT, "a.parquet", "-o", "o.fgb")
    row = geopandas.read_file("o.fgb").iloc[0]
    assert (row["uuid"], row["place.floor"]) == (b"0123456789abcdef", 3)


def test_tiles_of_a_geopackage_keep_their_ids_as_a_field(run):
    steps(2).to_file("a.gpkg", layer="roads")
    run("tile", "--grid=0,0,0.5,1,2,1", "a.gpkg", "-o", "o.gpkg")
    assert list(geopandas.read_file("o.gpkg", layer="roads").source_fid) == [1, 1]
    steps(2).to_file("a.gpkg", layer="rails")
    assert "choose one with --layer" in run("clip", RECT, "a.gpkg", "-o", "o.gpkg", status=1)


@pytest.mark.parametrize("name", ["a.shp", "a.dbf", "a.fgb", "a.gpkg", "a.geojson"])
def test_a_truncated_file_is_refused(run, name):
    steps().to_file(given := name.replace("dbf", "shp"))
    os.truncate(name, os.path.getsize(name) * 9 // 10)
    assert given in run("clip", RECT, given, "-o", "o.parquet", status=1)
    assert not Path("o.parquet").exists()


def test_the_process_works_in_a_pipe_with_a_progress_bar_and_without_pandas(run):
    words = [sys.executable, "-X", "importtime", "-m", "simdclip", "clip", RECT, "-"]
    terminal, errors = os.openpty()
    with open("a.parquet", "rb") as given, open("o.parquet", "wb") as output:
        process = subprocess.Popen(words, stdin=given, stdout=output, stderr=errors)
    os.close(errors)
    said = b""
    with contextlib.suppress(OSError), open(terminal, "rb", buffering=0) as screen:
        while text := screen.read(4096):
            said += text
    assert process.wait() == 0, said
    assert b"%  20 rows" in said
    assert b" pandas\r\n" not in said
    assert_holds("o.parquet", simdclip.clip(steps(), BOX, drop_empty=True))
