"""Masks and zones that cover nothing, and a geometry that would give too many pieces."""

import geopandas
import numpy as np
import pytest
import shapely

import simdclip

SQUARE = shapely.box(0, 0, 9, 9)
LAYER = [SQUARE, shapely.LineString([(0, 1), (9, 1)]), shapely.Point(1, 1)]
COLLAPSED = shapely.from_wkt("POLYGON ((1 1, 2 1, 1 1))")


@pytest.mark.parametrize(
    "mask",
    [shapely.Polygon(), shapely.MultiPolygon(), COLLAPSED, [], geopandas.GeoSeries([])],
    ids=["polygon", "multipolygon", "collapsed", "list", "series"],
)
def test_an_empty_mask_keeps_nothing_and_erases_nothing(mask):
    assert shapely.is_empty(simdclip.clip(LAYER, mask)).all()
    assert shapely.equals(simdclip.clip(LAYER, mask, keep="outside"), LAYER).all()


def test_an_empty_polygon_has_no_bounds():
    assert np.isnan(simdclip.Polygon.from_geometry(shapely.Polygon()).bounds).all()


def test_a_collapsed_ring_changes_nothing():
    holed = shapely.from_wkt("POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0), (1 1, 2 1, 1 1))")
    assert simdclip.clip(SQUARE, [COLLAPSED, holed]).equals(shapely.box(0, 0, 5, 5))


def test_a_collapsed_zone_keeps_its_number():
    zones = simdclip.Zones.from_geometry([COLLAPSED, SQUARE])
    assert list(simdclip.clip_polylines([(0, 1), (5, 1)], [0, 2], zones).cell) == [1]


@pytest.mark.filterwarnings("ignore:buffer is")
@pytest.mark.parametrize("geometry", [*LAYER, shapely.MultiPolygon([SQUARE])])
def test_a_geometry_of_billions_of_pieces_is_refused(geometry):
    grid = simdclip.Grid(-40, -40, 1e-4, 1e-4, 10**6, 10**6, buffer=5)
    with pytest.raises(ValueError, match=r"^geometry 2 would give more than 4294967295 pieces"):
        simdclip.tile([None, shapely.Point(500, 500), geometry], grid)
