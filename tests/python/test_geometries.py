"""shapely geometries and GeoPandas objects."""

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from shapely import from_wkt

import simdclip

BOX = (0, 0, 4, 4)
EUROPE = (-10.3, 35.2, 30.7, 70.9)
GRID = simdclip.Grid(0, 0, 2, 2, 2, 2)


@pytest.mark.parametrize("mask", [BOX, shapely.box(*BOX)], ids=["rectangle", "polygon"])
@pytest.mark.parametrize(
    ("line", "kept"),
    [
        ("LINESTRING (-4 0, 12 4)", "LINESTRING (0 1, 4 2)"),
        ("LINESTRING (1 1, 1 9, 2 9, 2 1)", "MULTILINESTRING ((1 1, 1 4), (2 4, 2 1))"),
        ("LINESTRING (5 5, 6 6)", "LINESTRING EMPTY"),
        ("LINESTRING (3 9, 9 3)", "LINESTRING EMPTY"),
        ("LINESTRING Z (-4 1 0, 4 1 8)", "LINESTRING Z (0 1 4, 4 1 8)"),
        ("LINESTRING M (-4 1 0, 4 1 8)", "LINESTRING M (0 1 4, 4 1 8)"),
        ("LINESTRING ZM (-4 1 0 2, 4 1 8 4)", "LINESTRING ZM (0 1 4 3, 4 1 8 4)"),
        ("MULTILINESTRING ((1 1, 2 2), (7 7, 8 8))", "LINESTRING (1 1, 2 2)"),
        ("LINEARRING (1 1, 9 1, 1 9, 1 1)", "MULTILINESTRING ((1 1, 4 1), (1 4, 1 1))"),
        ("GEOMETRYCOLLECTION (POINT EMPTY, LINESTRING (1 1, 9 1))", "LINESTRING (1 1, 4 1)"),
    ],
)
def test_each_kind_of_line(mask, line, kept):
    assert simdclip.clip(from_wkt(line), mask).wkt == kept


@pytest.mark.parametrize(
    ("line", "ours", "theirs"),
    [
        ("LINESTRING (4 4, 5 5)", "LINESTRING EMPTY", "POINT (4 4)"),
        ("LINESTRING (1 1, 3 3, 3 1, 1 3, 1 5)", "LINESTRING (1 1, 3 3, 3 1, 1 3, 1 4)", "MULTI"),
        ("LINESTRING (1 1, 3 1, 2 1, 2 5)", "LINESTRING (1 1, 3 1, 2 1, 2 4)", "MULTI"),
        ("LINESTRING (1 1, 1 1, 1 5)", "LINESTRING (1 1, 1 1, 1 4)", "LINESTRING (1 1, 1 4)"),
    ],
)
def test_the_documented_differences_from_intersection(line, ours, theirs):
    assert simdclip.clip(from_wkt(line), BOX).wkt == ours
    assert shapely.intersection(from_wkt(line), shapely.box(*BOX)).wkt.startswith(theirs)


@pytest.mark.parametrize("mask", [BOX, shapely.box(*BOX)], ids=["rectangle", "polygon"])
def test_untouched_missing_and_empty_geometries_are_passed_through(mask):
    lines = from_wkt(
        [
            "LINESTRING (1 1, 2 2)",
            "LINESTRING (0 0, 4 4)",
            "MULTILINESTRING Z ((0 0 1, 2 2 1), (3 3 1, 4 4 1))",
            None,
            "LINESTRING EMPTY",
            "POLYGON EMPTY",
        ]
    )
    assert all(a is b for a, b in zip(simdclip.clip(lines, mask), lines, strict=True))
    assert len(simdclip.clip(lines, mask, drop_empty=True)) == 3
    far = from_wkt(["LINESTRING (7 7, 8 8)", "LINESTRING (3 9, 9 3)"])
    assert all(a is b for a, b in zip(simdclip.clip(far, mask, keep="outside"), far, strict=True))


def test_shapes_and_srid_survive():
    line = shapely.set_srid(from_wkt("LINESTRING (1 1, 9 1)"), 4326)
    assert shapely.get_srid(simdclip.clip([[line, line]], BOX)).tolist() == [[4326, 4326]]
    assert simdclip.clip(None, BOX) is None
    assert simdclip.clip([], BOX).shape == (0,)
    assert simdclip.clip(pandas.Series([line, np.nan]), BOX)[1] is None


@pytest.mark.parametrize(
    "line",
    ["LINESTRING (0 1, 0 3)", "LINESTRING (7 7, 8 8)", "LINESTRING (-1 1, 0 1, 0 2, 2 2, 2 6)"],
)
def test_clip_by_rect_treats_edges_and_misses_as_shapely_does(line):
    line = from_wkt(line)
    assert simdclip.clip_by_rect(line, *BOX).wkt == shapely.clip_by_rect(line, *BOX).wkt


def assert_same_lines(ours, theirs):
    empty = shapely.length(theirs) == 0
    assert 0 < empty.sum() < len(empty)
    assert (shapely.is_empty(ours) == empty).all()
    # GEOS's overlay counts a stretch once where a line runs over itself.
    ours_once = [shapely.unary_union(line) for line in ours[~empty]]
    theirs_once = [shapely.unary_union(line) for line in theirs[~empty]]
    np.testing.assert_allclose(shapely.length(ours_once), shapely.length(theirs_once), atol=1e-9)
    assert shapely.hausdorff_distance(ours[~empty], theirs[~empty]).max() < 1e-9


@pytest.fixture(scope="module")
def river_lines(rivers):
    return rivers.geometry.dropna().to_numpy()


def test_rivers_in_a_rectangle_agree_with_shapely(river_lines):
    expected = shapely.intersection(river_lines, shapely.box(*EUROPE))
    assert_same_lines(simdclip.clip(river_lines, EUROPE), expected)
    expected = shapely.clip_by_rect(river_lines, *EUROPE)
    assert_same_lines(simdclip.clip_by_rect(river_lines, *EUROPE), expected)


def test_rivers_on_a_landmass_agree_with_shapely(river_lines, landmass):
    polygon = landmass.geometry.iloc[0]
    inside = simdclip.clip(river_lines, polygon)
    assert_same_lines(inside, shapely.intersection(river_lines, polygon))
    outside = simdclip.clip(river_lines, polygon, keep="outside")
    total = shapely.length(inside) + shapely.length(outside)
    np.testing.assert_allclose(total, shapely.length(river_lines), atol=1e-9)


def test_a_frame_keeps_its_index_columns_and_crs(rivers):
    frame = rivers.rename_geometry("course").set_index(rivers.index // 10)
    before = frame.copy()
    result = simdclip.clip(frame, EUROPE)
    assert result.geometry.name == "course"
    assert result.crs == frame.crs
    assert list(result.columns) == list(frame.columns)
    pandas.testing.assert_frame_equal(result.drop(columns="course"), frame.drop(columns="course"))
    assert list(result.geometry) == list(simdclip.clip(frame.geometry.to_numpy(), EUROPE))
    assert frame.equals(before)
    series = simdclip.clip(frame.geometry, EUROPE)
    assert (series.name, series.crs) == ("course", frame.crs)
    assert series.equals(result.geometry)


def test_drop_empty_keeps_the_rows_of_geopandas_clip(rivers, landmass):
    result = simdclip.clip(rivers, landmass, drop_empty=True)
    assert list(result.index) == sorted(geopandas.clip(rivers, landmass).index)


def test_a_mask_is_the_union_of_its_polygons_in_the_crs_of_the_lines():
    lines = geopandas.GeoSeries.from_wkt(["LINESTRING (-1 1, 9 1)"], crs=4326)
    holed = shapely.box(2, 0, 8, 4) - shapely.box(5, 0.5, 6, 2)
    mask = geopandas.GeoSeries([shapely.box(0, 0, 3, 4), None, holed], crs=4326)
    assert simdclip.clip(lines, mask)[0].wkt == "MULTILINESTRING ((0 1, 5 1), (6 1, 8 1))"
    assert simdclip.clip(lines, mask.to_crs(3857))[0].length == pytest.approx(7)
    with pytest.warns(UserWarning, match="CRS"):
        simdclip.clip(lines, geopandas.GeoSeries(list(mask)[:1]))


def test_tile_gives_a_row_for_each_line_and_cell():
    lines = from_wkt(
        [
            "LINESTRING Z (3 3 0, 3 1 2)",
            None,
            "LINESTRING (3 1, 1 1, 1 0, 3 0)",
            "LINESTRING (0 3, 1 3)",
        ]
    )
    tiles = simdclip.tile(lines, GRID)
    assert list(zip(tiles.source, tiles.col, tiles.row, map(str, tiles.geometry), strict=True)) == [
        (0, 1, 0, "LINESTRING Z (3 2 1, 3 1 2)"),
        (0, 1, 1, "LINESTRING Z (3 3 0, 3 2 1)"),
        (2, 0, 0, "LINESTRING (2 1, 1 1, 1 0, 2 0)"),
        (2, 1, 0, "MULTILINESTRING ((3 1, 2 1), (2 0, 3 0))"),
        (3, 0, 1, "LINESTRING (0 3, 1 3)"),
    ]
    assert tiles.geometry[-1] is lines[-1]
    assert list(simdclip.tile(geopandas.GeoSeries(lines), GRID)) == ["geometry", "col", "row"]


def test_the_tiles_of_a_frame_add_up(rivers):
    tiles = simdclip.tile(rivers, simdclip.Grid(-180, -90, 5, 5, 72, 36), columns=("x", "y"))
    assert tiles.crs == rivers.crs
    assert tiles["name"].equals(rivers["name"].loc[tiles.index])
    lengths = (
        pandas.Series(shapely.length(tiles.geometry.array), tiles.index).groupby(level=0).sum()
    )
    expected = shapely.length(rivers.geometry.array)
    np.testing.assert_allclose(lengths, expected[expected > 0], atol=1e-9)
    left, bottom = tiles.x * 5 - 180, tiles.y * 5 - 90
    assert shapely.covers(shapely.box(left, bottom, left + 5, bottom + 5), tiles.geometry).all()


LINE = from_wkt("LINESTRING (1 1, 2 2)")
FRAME = geopandas.GeoDataFrame({"row": [1]}, geometry=[LINE])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: simdclip.clip([LINE, "LINESTRING"], BOX), TypeError, "geometry 1 is a str"),
        (lambda: simdclip.clip(LINE, LINE), TypeError, "mask geometry 0 holds a LineString"),
        (lambda: simdclip.clip(LINE, GRID), TypeError, "simdclip.tile"),
        (lambda: simdclip.clip([], (4, 4, 0, 0)), ValueError, "min"),
        (lambda: simdclip.clip(LINE, BOX, keep="both"), ValueError, "keep is 'both'"),
        (lambda: simdclip.tile(LINE, BOX), TypeError, "not a simdclip.Grid"),
        (lambda: simdclip.tile(FRAME, GRID), ValueError, "columns="),
    ],
)
def test_a_mistake_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
