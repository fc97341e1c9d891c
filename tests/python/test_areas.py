"""Points, filled polygons and collections, in every container."""

import geopandas
import numpy as np
import pytest
import shapely
from shapely import from_wkt

import simdclip

BOX = (0, 0, 4, 4)
EUROPE = (-10.3, 35.2, 30.7, 70.9)
HOLED = "POLYGON ((1 1, 9 1, 9 3, 1 3, 1 1), (2 1.5, 3 1.5, 3 2, 2 1.5))"
CASES = [
    ("POINT (1 1)", "POINT (1 1)"),
    ("POINT (4 4)", "POINT (4 4)"),
    ("POINT (5 5)", "POINT EMPTY"),
    ("POINT Z (1 1 7)", "POINT Z (1 1 7)"),
    ("MULTIPOINT (1 1, 5 5, 2 2)", "MULTIPOINT (1 1, 2 2)"),
    ("MULTIPOINT (1 1, 5 5)", "POINT (1 1)"),
    ("POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2))", "POLYGON ((2 2, 4 2, 4 4, 2 4, 2 2))"),
    ("POLYGON ((4 0, 6 0, 6 4, 4 4, 4 0))", "POLYGON EMPTY"),
    ("POLYGON ((-1 -1, 9 -1, 9 9, -1 9, -1 -1))", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"),
    ("POLYGON Z ((2 1 0, 6 1 8, 2 3 0, 2 1 0))", "POLYGON Z ((2 1 0, 4 1 4, 4 2 4, 2 3 0, 2 1 0))"),
    (HOLED, HOLED.replace("9", "4")),
    (
        "POLYGON ((1 3, 2 5, 3 3, 3 9, 1 9, 1 3))",
        "MULTIPOLYGON (((1 3, 1.5 4, 1 4, 1 3)), ((3 3, 3 4, 2.5 4, 3 3)))",
    ),
    (
        "MULTIPOLYGON (((1 1, 2 1, 1 2, 1 1)), ((7 7, 8 7, 7 8, 7 7)))",
        "POLYGON ((1 1, 2 1, 1 2, 1 1))",
    ),
    (
        "GEOMETRYCOLLECTION (POINT (1 1), POINT (9 9), POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2)))",
        "GEOMETRYCOLLECTION (MULTIPOINT (1 1), MULTIPOLYGON (((2 2, 4 2, 4 4, 2 4, 2 2))))",
    ),
    ("GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (1 1, 9 1))", "LINESTRING (1 1, 4 1)"),
]
GIVEN, KEPT = from_wkt(np.transpose(CASES))


def members(geometries):
    """The points, lines and polygons of each, in a form that can be compared."""
    return [
        sorted(part.wkt for part in shapely.get_parts(shapely.get_parts(shape)) if part)
        for shape in shapely.normalize(np.asarray(geometries))
    ]


@pytest.mark.parametrize("mask", [BOX, shapely.box(*BOX)], ids=["rectangle", "polygon"])
def test_each_kind_of_geometry(mask):
    result = simdclip.clip(GIVEN, mask)
    assert list(map(str, shapely.normalize(result))) == list(map(str, shapely.normalize(KEPT)))
    assert result[0] is GIVEN[0]


@pytest.mark.parametrize("interleaved", [True, False])
@pytest.mark.parametrize("rows", [[0, 1, 2], [2, 4, 5], [6, 7, 8, 10, 11], [9], [7, 11, 12]])
def test_each_geoarrow_encoding(rows, interleaved):
    array = geopandas.GeoSeries([*GIVEN[rows], None]).to_arrow("geoarrow", interleaved)
    result = geopandas.GeoSeries.from_arrow(simdclip.clip(array, BOX))
    assert members(result[:-1]) == members(KEPT[rows])
    assert result.iloc[-1] is None


def test_wkb_of_mixed_kinds():
    result = geopandas.GeoSeries.from_arrow(
        simdclip.clip(geopandas.GeoSeries(GIVEN).to_arrow(), BOX)
    )
    assert members(result) == members(KEPT)
    assert (result[2].wkt, result[7].wkt) == ("MULTIPOINT EMPTY", "MULTIPOLYGON EMPTY")


def test_clip_by_rect_gives_what_shapely_does():
    result, expected = simdclip.clip_by_rect(GIVEN, *BOX), shapely.clip_by_rect(GIVEN, *BOX)
    assert members(shapely.force_2d(result)) == members(shapely.force_2d(expected))
    assert result[1].wkt == "GEOMETRYCOLLECTION EMPTY"


def test_a_repaired_mask_may_be_a_collection():
    mask = shapely.make_valid(from_wkt("POLYGON ((0 0, 4 0, 9 0, 4 0, 4 4, 0 4, 0 0))"))
    assert mask.geom_type == "GeometryCollection"
    assert members(simdclip.clip(GIVEN, mask)) == members(KEPT)


@pytest.mark.parametrize("mask", [EUROPE, shapely.Point(20, 30).buffer(35)], ids=["box", "disc"])
def test_countries_are_clipped_as_by_geopandas(countries, mask):
    ours = simdclip.clip(countries, mask, keep_geom_type=True, sort=True, drop_empty=True)
    theirs = geopandas.clip(countries, mask, keep_geom_type=True, sort=True)
    assert list(ours.country) == list(theirs.country)
    assert ours.is_valid.all()
    assert shapely.area(ours.symmetric_difference(theirs).array).max() < 1e-9
    areas = [
        shapely.area(simdclip.clip(countries, mask, keep=keep).geometry.array)
        for keep in ("inside", "outside")
    ]
    np.testing.assert_allclose(sum(areas), shapely.area(countries.geometry.array), atol=1e-9)


def test_the_tiles_and_zones_of_countries_add_up(countries):
    land = countries[(countries.bounds.miny > -80)]
    halves = geopandas.GeoSeries.from_wkt(
        [
            "POLYGON ((-200 -99, 0 -99, 30 99, -200 99, -200 -99))",
            "POLYGON ((200 -99, 0 -99, 30 99, 200 99, 200 -99))",
        ],
        crs=4326,
    )
    grid = simdclip.Grid(-190, -90, 10, 10, 38, 18)
    for pieces in (
        simdclip.tile(land, grid),
        simdclip.tile(land, zoom=4),
        simdclip.split(land, halves),
    ):
        assert len(pieces) > len(land)
        assert pieces.is_valid.all()
        areas = np.bincount(pieces.country, shapely.area(pieces.geometry.array))
        np.testing.assert_allclose(
            areas[land.country], shapely.area(land.geometry.array), atol=1e-9
        )


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_arrays_and_a_prepared_layer(countries, dtype):
    _, coordinates, offsets = shapely.to_ragged_array(countries.geometry)
    given = coordinates.astype(dtype), offsets
    layer = simdclip.Layer.from_areas(*given)
    for window in EUROPE, simdclip.Polygon([(0, 0), (90, 10), (30, 20), (40, 70)]):
        plain = simdclip.clip_areas(*given, window, source=True)
        np.testing.assert_equal(vars(layer.clip(window)), vars(plain))
        named = layer.clip(window, whole_by_index=True, flags=True)
        assert list(named.source) == list(plain.source)
        assert list(np.diff(named.offsets[2]) > 0) == list(named.flags != 0)
        assert 0 < len(named.coordinates) < len(plain.coordinates)


def test_sutherland_hodgman_leaves_a_bridge_where_exact_gives_two_parts():
    given = shapely.get_coordinates(GIVEN[11]), [0, 6], BOX
    exact, bridged = (
        simdclip.clip_areas(*given),
        simdclip.clip_areas(*given, algorithm="sutherland-hodgman"),
    )
    shapes = [
        shapely.from_ragged_array(
            shapely.GeometryType.MULTIPOLYGON, areas.coordinates, areas.offsets
        )[0]
        for areas in (exact, bridged)
    ]
    assert [(len(shape.geoms), shape.area) for shape in shapes] == [(2, 0.5), (1, 0.5)]
