"""Splitting a layer by zones."""

import pickle

import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import simdclip

pytestmark = pytest.mark.filterwarnings("error")

ROADS = geopandas.GeoDataFrame(
    {"name": ["across", "border", "none", "far"]},
    geometry=shapely.from_wkt(
        ["LINESTRING (-1 1, 9 1)", "LINESTRING (2 1, 2 3)", None, "LINESTRING (7 7, 8 8)"]
    ),
    index=[10, 20, 30, 40],
    crs=4326,
)
DISTRICTS = geopandas.GeoDataFrame(
    {"name": ["west", "void", "east"], "people": pandas.array([2**60 + 1, 0, None], "Int64")},
    geometry=[shapely.box(0, 0, 2, 4), None, shapely.box(2, 0, 4, 4)],
    index=list("wve"),
    crs=4326,
)
PIECES = ["LINESTRING (0 1, 2 1)", "LINESTRING (2 1, 4 1)", "LINESTRING (2 1, 2 3)"]


def test_rows_get_their_zone_and_its_fields():
    result = simdclip.split(ROADS, DISTRICTS, edges="half-open")
    assert result.crs == ROADS.crs
    assert result.to_wkt().reset_index().to_dict("list") == {
        "index": [10, 10, 20],
        "name": ["across", "across", "border"],
        "geometry": PIECES,
        "zone": list("wee"),
        "name_2": ["west", "east", "east"],
        "people": [2**60 + 1, None, None],
    }
    assert list(simdclip.split(ROADS, DISTRICTS).zone) == list("wewe")
    assert list(simdclip.split(ROADS, DISTRICTS, edges="open").zone) == list("we")
    chosen = simdclip.split(ROADS.geometry, DISTRICTS, fields="name", column="district")
    assert list(chosen) == ["geometry", "district", "name"]
    assert list(ROADS) == ["name", "geometry"]


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_arrow_tables_as_features_and_as_zones(encoding):
    roads, districts = (
        f.to_arrow(index=False, geometry_encoding=encoding) for f in (ROADS, DISTRICTS)
    )
    for zones in DISTRICTS, districts:
        table = simdclip.split(roads, zones, edges="half-open")
        assert table["people"].to_pylist() == [2**60 + 1, None, None]
        assert table["name_2"].to_pylist() == ["west", "east", "east"]
        frame = geopandas.GeoDataFrame.from_arrow(table)
        assert frame.crs == ROADS.crs
        assert list(frame.explode().geometry.to_wkt()) == PIECES
    result = simdclip.split(ROADS, districts, edges="half-open")
    assert (list(result.zone), list(result.name_2)) == ([0, 2, 2], ["west", "east", "east"])
    assert result.people.iloc[0] == 2**60 + 1


def test_a_table_from_geoparquet_is_clipped_and_gets_new_boxes(tmp_path):
    ROADS.to_parquet(tmp_path / "roads.parquet", index=False, write_covering_bbox=True)
    table = pq.read_table(tmp_path / "roads.parquet")
    result = simdclip.clip(table, DISTRICTS.to_crs(3857).to_arrow())
    assert result["bbox"][0].as_py() == pytest.approx({"xmin": 0, "ymin": 1, "xmax": 4, "ymax": 1})
    pq.write_table(result, tmp_path / "kept.parquet")
    frame = geopandas.read_parquet(tmp_path / "kept.parquet")
    assert (list(frame), frame.crs) == (["name", "geometry"], ROADS.crs)
    np.testing.assert_allclose(shapely.length(frame.geometry.array), [4, 2, np.nan, 0])
    tiles = simdclip.tile(pa.table(ROADS.to_arrow()), simdclip.Grid(0, 0, 2, 4, 2, 1))
    assert tiles["col"].to_pylist() == [0, 1, 1]


def test_arrays_and_prepared_zones():
    prepared = pickle.loads(pickle.dumps(simdclip.Zones.from_geometry(DISTRICTS.geometry)))
    lines = ROADS.geometry.to_numpy()
    for features in lines, ROADS.geometry.to_arrow():
        for zones in prepared, DISTRICTS, list(DISTRICTS.geometry):
            result = simdclip.split(features, zones, edges="half-open")
            assert (list(result.source), list(result.zone)) == ([0, 0, 1], [0, 2, 2])
    result = simdclip.split(lines, DISTRICTS, edges="half-open")
    assert (list(map(str, result.geometry)), list(result.fields["name"])) == (
        PIECES,
        ["west", "east", "east"],
    )
    assert result.geometry[2] is lines[1]
    assert list(simdclip.clip_segments([[-1, 1, 9, 1]], prepared).cell) == [0, 2]
    assert (
        len(simdclip.split(ROADS, DISTRICTS[:0])) == len(simdclip.split(ROADS[:0], DISTRICTS)) == 0
    )


def test_a_point_on_a_border_is_counted_once():
    points = geopandas.GeoSeries.from_xy([2, 1], [1, 1], crs=4326)
    assert list(simdclip.split(points, DISTRICTS).zone) == list("wew")
    assert list(simdclip.split(points, DISTRICTS, edges="half-open").zone) == list("ew")


def test_zones_in_another_crs_keep_their_numbers_where_the_antimeridian_cuts_one():
    boxes = [shapely.box(x, -25e5, x + 2e6, -15e5) for x in (2e5, 22e5, 42e5)]
    zones = geopandas.GeoSeries([boxes[0], None, *boxes[1:]], crs=3832)
    points = geopandas.GeoSeries.from_xy([160, 178, -178, -160, 20], [-18] * 5, crs=4326)
    assert simdclip.split(points, zones).zone.to_dict() == {0: 0, 1: 2, 2: 2, 3: 3}


def test_rivers_by_country_agree_with_geopandas(rivers, countries):
    lines = rivers[["geometry"]].dropna()
    ours = simdclip.split(lines, countries)
    theirs = geopandas.overlay(lines, countries, keep_geom_type=True)
    # GEOS counts a stretch once where a line runs over itself.
    ours.geometry = shapely.union_all(ours.geometry.to_numpy()[:, None], axis=1)
    lengths = [
        pandas.Series(shapely.length(frame.geometry.array)).groupby(frame.country.values).sum()
        for frame in (ours, theirs)
    ]
    assert len(lengths[1]) > 100
    pandas.testing.assert_series_equal(*lengths, rtol=1e-9)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: simdclip.split(DISTRICTS, ROADS), TypeError, "zone geometry 0 holds a LineString"),
        (lambda: simdclip.split(ROADS, DISTRICTS, fields=["nmae"]), ValueError, "no field 'nmae'"),
        (lambda: simdclip.split(ROADS, DISTRICTS, column="name"), ValueError, "column="),
        (lambda: simdclip.clip(ROADS, simdclip.Zones.from_geometry([])), TypeError, "split"),
    ],
)
def test_a_mistake_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
