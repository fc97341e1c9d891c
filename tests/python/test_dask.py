import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import dask_geopandas
import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from distributed import Client

import simdclip
import simdclip.dask
from simdclip._base.options import Options
from simdclip._dask.geoparquet import convert, survey
from simdclip._files.job import Job

EUROPE = (-10.3, 35.2, 30.7, 70.9)
GRID = simdclip.Grid(-20, 0, 10, 10, 12, 8)
PARTITIONS = 12


def write_dataset(frame, folder):
    for i, rows in enumerate(np.array_split(np.arange(len(frame)), PARTITIONS)):
        frame.iloc[rows].to_parquet(folder / f"part.{i:02}.parquet")
    return folder


@pytest.fixture(scope="module")
def lines(rivers):
    """From west to east, so that partitions cover different places."""
    return rivers.iloc[np.argsort(rivers.bounds.minx.to_numpy())][["name", "scalerank", "geometry"]]


@pytest.fixture(scope="module")
def dataset(lines, tmp_path_factory):
    return write_dataset(lines, tmp_path_factory.mktemp("rivers"))


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with Client(n_workers=2, processes=True, **options) as client:
        yield client


def assert_same_bits(result, expected):
    assert len(expected) > 0
    assert result.crs == expected.crs
    pandas.testing.assert_frame_equal(result.to_wkb(), expected.to_wkb(), check_exact=True)


def test_two_workers_give_the_single_process_result(client, dataset, lines, landmass):
    assert len(set(client.run(os.getpid).values()) - {os.getpid()}) == 2
    lazy = dask_geopandas.read_parquet(dataset)
    for mask, keep in (EUROPE, "inside"), (EUROPE, "outside"), (landmass, "inside"):
        expected = simdclip.clip(lines, mask, keep=keep, drop_empty=True)
        assert_same_bits(simdclip.dask.clip(lazy, mask, keep=keep).compute(), expected)
    assert_same_bits(simdclip.dask.tile(lazy, GRID).compute(), simdclip.tile(lines, GRID))


def test_a_worker_killed_midway_changes_nothing(client, dataset, lines, landmass, tmp_path):
    def die_on_a_third_partition(partition):
        seen = tmp_path / f"seen-{os.getpid()}"
        with seen.open("a") as file:
            file.write("x")
        if seen.stat().st_size == 3:
            try:
                Path(tmp_path / "killed").symlink_to(str(os.getpid()))
            except FileExistsError:
                return partition
            os.kill(os.getpid(), signal.SIGKILL)
        return partition

    workers = set(client.run(os.getpid).values())
    clipped = simdclip.dask.clip(dask_geopandas.read_parquet(dataset), landmass)
    result = clipped.map_partitions(die_on_a_third_partition, meta=clipped._meta).compute()
    killed = int(os.readlink(tmp_path / "killed"))
    assert killed in workers
    client.wait_for_workers(2)
    assert killed not in client.run(os.getpid).values()
    assert_same_bits(result, simdclip.clip(lines, landmass, drop_empty=True))


def test_partitions_whose_trusted_box_misses_are_not_read(client, lines, tmp_path):
    lazy = dask_geopandas.read_parquet(write_dataset(lines, tmp_path))
    (tmp_path / "part.00.parquet").unlink()
    (tmp_path / f"part.{PARTITIONS - 1}.parquet").unlink()
    expected = simdclip.clip(lines, EUROPE, drop_empty=True)
    assert_same_bits(simdclip.dask.clip(lazy, EUROPE, trust_bounds=True).compute(), expected)
    tiles = simdclip.dask.tile(lazy, GRID, trust_bounds=True)
    assert_same_bits(tiles.compute(), simdclip.tile(lines, GRID))
    with pytest.warns(UserWarning, match="misses the layer's whole extent"):
        nothing = simdclip.dask.clip(lazy, (500, 500, 501, 501), trust_bounds=True).compute()
    assert (len(nothing), list(nothing.columns)) == (0, list(lines.columns))


def command(*words):
    words = [sys.executable, "-m", "simdclip.dask", *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True)


def assert_same_dataset(folder, expected):
    """The command writes every result as a MultiLineString."""
    parts, index = shapely.get_parts(expected.geometry, return_index=True)
    lines = shapely.multilinestrings(parts, indices=index)
    assert_same_bits(geopandas.read_parquet(folder), expected.set_geometry(lines, crs=expected.crs))


def test_the_command_on_a_local_cluster(dataset, lines, tmp_path):
    rect = ",".join(map(str, EUROPE))
    done = command("clip", "--rect", rect, "--workers=2", dataset, "-o", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert re.search(f"skipped [1-9] of {PARTITIONS} files", done.stderr)
    assert_same_dataset(tmp_path / "out", simdclip.clip(lines, EUROPE, drop_empty=True))


def test_the_command_on_a_given_scheduler(client, dataset, lines, tmp_path):
    scheduler = f"--scheduler={client.scheduler.address}"
    done = command("tile", "--grid=-20,0,10,10,12,8", scheduler, dataset, "-o", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert_same_dataset(tmp_path / "out", simdclip.tile(lines, GRID))


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("groups", [[], [0]])
def test_a_file_keeps_its_column_types_and_gets_new_boxes(tmp_path, encoding, groups):
    source, target = str(tmp_path / "in.parquet"), str(tmp_path / "out.parquet")
    geometry = geopandas.GeoSeries.from_wkt(["LINESTRING (0 1, 9 2)", "LINESTRING (0 9, 9 9)"])
    geometry.to_frame("way").to_parquet(
        source, geometry_encoding=encoding, write_covering_bbox=True
    )
    table = pq.read_table(source).append_column("id", pa.array([2**60 + 1, None]))
    pq.write_table(table, source)
    convert(source, groups, target, Job((0, 0, 4.5, 4), Options(), ("", "")), keep_empty=True)
    result = pq.read_table(target)
    assert result["id"].type == pa.int64()
    assert result["id"].to_pylist() == [2**60 + 1] * len(groups)
    box = {"xmin": 0, "ymin": 1, "xmax": 4.5, "ymax": 1.5}
    assert result["bbox"].to_pylist() == [box] * len(groups)
    anywhere = -np.inf, -np.inf, np.inf, np.inf
    assert survey(target).bounds == (tuple(box.values()) if groups else anywhere)
    texts = list(geopandas.read_parquet(target).way.to_wkt())
    assert texts == ["MULTILINESTRING ((0 1, 4.5 1.5))"] * len(groups)


def test_the_command_leaves_nothing_after_a_failure(client, lines, tmp_path):
    (tmp_path / "in").mkdir()
    last = write_dataset(lines, tmp_path / "in") / "part.11.parquet"
    table = pq.read_table(last)
    cut_short = pa.array([blob[:-1] for blob in table["geometry"].drop_null().to_pylist()[:1]])
    place = table.schema.get_field_index("geometry")
    pq.write_table(table[:1].set_column(place, "geometry", cut_short), last)
    words = "clip", "--polygon=POLYGON ((0 0, 170 0, 170 80, 0 0))", tmp_path / "in"
    done = command(*words, f"--scheduler={client.scheduler.address}", "-o", tmp_path / "out")
    assert done.returncode == 1
    assert re.search(r"part.11.parquet: geometry 0, byte \d+: ", done.stderr)
    done = command(*words, "--workers=1", "-o", tmp_path / "out")
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    done = command(*words, "-o", tmp_path / "in")
    assert (done.returncode, "exists already" in done.stderr) == (1, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    assert len(list((tmp_path / "in").iterdir())) == PARTITIONS


def steps(count):
    lines = [shapely.LineString([(10 * i, 0), (10 * i + 1, 1)]) for i in range(count)]
    return geopandas.GeoDataFrame({"id": range(count)}, geometry=lines, crs=4326)


def moved_west(lazy, column="geometry"):
    lazy[column] = lazy.geometry.translate(-40, 0)
    return lazy


@pytest.mark.parametrize(
    "change",
    [
        moved_west,
        lambda lazy: moved_west(lazy).geometry,
        lambda lazy: moved_west(lazy).persist(scheduler="sync"),
        lambda lazy: moved_west(lazy).optimize(),
        lambda lazy: moved_west(lazy, "other")["other"],
    ],
)
def test_bounds_from_before_a_change_of_geometry_hide_no_hit(change):
    lazy = dask_geopandas.from_geopandas(steps(8), npartitions=4)
    lazy.calculate_spatial_partitions()
    result = simdclip.dask.clip(change(lazy), (-1, -1, 12, 3), trust_bounds=True)
    assert list(result.compute(scheduler="sync").index) == [4, 5]


def with_stated_box(frame, path, box):
    frame.to_parquet(path)
    table = pq.read_table(path)
    geo = json.loads(table.schema.metadata[b"geo"])
    geo["columns"]["geometry"]["bbox"] = box
    metadata = table.schema.metadata | {b"geo": json.dumps(geo)}
    pq.write_table(table.replace_schema_metadata(metadata), path)


def test_a_box_across_the_antimeridian_or_out_of_date_hides_no_hit(client, tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    fiji = geopandas.GeoSeries.from_wkt(
        ["LINESTRING (177 -18, 178 -17)", "LINESTRING (-179 -18, -178 -17)"], crs=4326
    )
    with_stated_box(fiji.to_frame("geometry"), folder / "a.parquet", [177, -18, -178, -17])
    lazy = dask_geopandas.read_parquet(folder)
    for box, rows in ((177.5, -20, 179, -10), [0]), ((170, -20, -170, -10), [0, 1]):
        assert list(simdclip.dask.clip(lazy, box, trust_bounds=True).compute().index) == rows
    with_stated_box(fiji.to_frame("geometry"), folder / "b.parquet", [0, 0, 1, 1])
    words = "clip", "--bbox=[170, -20, -170, -10]", f"--scheduler={client.scheduler.address}"
    done = command(*words, folder, "-o", tmp_path / "out")
    assert done.stderr == "wrote 4 rows; skipped 0 of 2 files\n"


def test_a_file_with_a_stale_box_keeps_its_hits(tmp_path):
    with_stated_box(steps(2)[:1], tmp_path / "a.parquet", [0, 0, 1, 1])
    with_stated_box(steps(2)[1:], tmp_path / "b.parquet", [50, 50, 51, 51])
    lazy = dask_geopandas.read_parquet(tmp_path)
    zones = geopandas.GeoSeries([shapely.box(0, 0, 20, 2)], crs=4326)
    for result in (
        simdclip.dask.clip(lazy, (0, 0, 20, 2)),
        simdclip.dask.clip(simdclip.dask.clip(lazy, (0, 0, 60, 60)), zones),
        simdclip.dask.tile(lazy, simdclip.Grid(0, 0, 20, 2, 1, 1)),
        simdclip.dask.split(lazy, zones),
    ):
        assert list(result.compute(scheduler="sync")["id"]) == [0, 1]


def test_zones_of_partitions_and_by_the_command(client, dataset, lines, countries, tmp_path):
    zones = countries.assign(name=countries.country.astype(str)).to_crs(4087)
    zones = zones[zones.area > 2e12].reset_index(drop=True)
    expected = simdclip.split(lines, zones, edges="half-open")
    lazy = simdclip.dask.split(dask_geopandas.read_parquet(dataset), zones, edges="half-open")
    assert_same_bits(lazy.compute(), expected)
    zones.to_parquet(tmp_path / "zones.parquet")
    words = "split", "--zones", tmp_path / "zones.parquet", "--edges=half-open", dataset
    done = command(*words, f"--scheduler={client.scheduler.address}", "-o", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert_same_dataset(tmp_path / "out", expected)


def test_polygons_in_partitions(client, countries):
    lazy = dask_geopandas.from_geopandas(countries, npartitions=3)
    result = simdclip.dask.clip(lazy, EUROPE, keep_geom_type=True, sort=True).compute()
    assert_same_bits(result, simdclip.clip(countries, EUROPE, drop_empty=True))


def test_web_tiles_of_partitions(client, dataset, lines):
    result = simdclip.dask.tile(dask_geopandas.read_parquet(dataset), zoom=3).compute()
    assert_same_bits(result, simdclip.tile(lines, zoom=3))
