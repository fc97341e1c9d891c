"""Masks in another CRS, the antimeridian, web-map tiles, and warnings of likely slips."""

import json
import math
import warnings

import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyproj
import pytest
import shapely

import simdclip
from simdclip._arrow.geoarrow import extension_type

pytestmark = pytest.mark.filterwarnings("error")

FIJI = {
    "west": [(177, -18), (178, -17)],
    "east": [(-179, -18), (-178, -17)],
    "africa": [(20, -18), (21, -17)],
}


def layer(lines, crs=4326):
    return geopandas.GeoSeries(map(shapely.LineString, lines.values()), list(lines), crs=crs)


def mask(box, crs=4326):
    return geopandas.GeoSeries([shapely.box(*box)], crs=crs)


def kept(lines, window, **options):
    return set(simdclip.clip(lines, window, drop_empty=True, **options).index)


def test_a_projected_mask_across_the_antimeridian():
    pacific = mask((2226390, -2500000, 4452780, -1500000), 3832)
    assert kept(layer(FIJI), pacific) == {"west", "east"}
    assert kept(layer(FIJI), pacific, keep="outside") == {"africa"}


def test_a_world_mask_on_a_utm_layer():
    road = layer({"road": [(400000, 5800000), (410000, 5810000)]}, 32633)
    assert simdclip.clip(road, mask((-180, -85, 180, 85))).equals(road)


def test_long_edges_curve_in_another_crs():
    lines = {"in": [(49e4, 666e4), (51e4, 666e4)], "out": [(49e4, 7775e3), (51e4, 7775e3)]}
    assert kept(layer(lines, 3067), mask((20, 60, 34, 70))) == {"in"}


MASKS = [
    (4326, (-180, -90, 180, 20)),
    (4326, (-30, 35, 40, 70)),
    (4326, (150, -50, 210, 65)),
    (3832, (2e6, -5e6, 5e6, 8e6)),
    (3413, (-3e6, -2e6, 2e6, 3e6)),
    (3031, (-3e6, -2e6, 2e6, 3e6)),
    (3035, (3e6, 2e6, 6e6, 5e6)),
]
# Each with the longitudes and latitudes where it is used.
LAYERS = [
    (4326, (-180, -90, 180, 90)),
    (3857, (-180, -85, 180, 85)),
    (3832, (-180, -80, 180, 80)),
    ("ESRI:54009", (-180, -89, 180, 89)),
    (3995, (-180, 30, 180, 90)),
    (3031, (-180, -90, 180, -30)),
    (32633, (0, -80, 30, 84)),
    (32760, (165, -80, 189, 0)),
    (2263, (-80, 10, -70, 45)),
    (27700, (-8, 50, 2, 60)),
]


@pytest.mark.parametrize(("target", "ground"), LAYERS)
def test_a_moved_mask_holds_the_points_that_move_into_it(target, ground):
    lon, lat = np.random.default_rng(1).uniform(ground[:2], ground[2:], (500, 2)).T
    points = geopandas.GeoSeries.from_xy(lon, lat, crs=4326).to_crs(target)
    hits = 0
    # A part of the pairs keeps this quick; each mask is met by three or four layers.
    for source, box in MASKS[:1] + MASKS[1 + LAYERS.index((target, ground)) % 3 :: 3]:
        back = pyproj.Transformer.from_crs(target, source, always_xy=True)
        x, y = back.transform(points.x, points.y)
        if source == 4326 != target:
            x = np.where(x < box[0], x + 360, x)
        inside = (box[0] <= x) & (x <= box[2]) & (box[1] <= y) & (y <= box[3])
        with warnings.catch_warnings(action="error" if inside.any() else "ignore"):
            assert kept(points, mask(box, source)) == set(np.flatnonzero(inside)), (source, box)
        hits += inside.sum()
    assert hits > 0


def test_a_mask_that_cannot_be_moved_is_refused():
    site = 'LOCAL_CS["site",LOCAL_DATUM["none",0],UNIT["metre",1],AXIS["x",EAST],AXIS["y",NORTH]]'
    with pytest.raises(ValueError, match="cannot move the mask"):
        simdclip.clip(layer(FIJI), mask((0, 0, 1, 1), site))


def test_a_box_with_west_beyond_east():
    box = 170, -20, -170, -10
    assert kept(layer(FIJI), box) == {"west", "east"}
    assert kept(layer({"east": [(181, -18), (182, -17)]}), box) == {"east"}
    assert list(simdclip.clip_by_rect(layer(FIJI), *box).is_empty) == [False, False, True]
    assert len(simdclip.clip(layer(FIJI).to_arrow(), box, drop_empty=True)) == 2
    for crs in None, 3857:
        with pytest.raises(ValueError, match="longitude and latitude"):
            simdclip.clip(layer(FIJI, crs), box)
    with pytest.warns(UserWarning, match="runs east from 30 over 340 degrees"):
        simdclip.clip(layer(FIJI), (30, -20, 10, -10))


@pytest.mark.parametrize("zoom", [0, 1, 7, 24])
@pytest.mark.parametrize("crs", [4326, 3857])
def test_web_tiles_have_the_numbers_of_the_slippy_map(zoom, crs):
    lon, lat = np.random.default_rng(2).uniform((-1, -1), (1, 1), (50, 2)).T
    reach = min(1, 2 ** (10 - zoom))
    lon, lat = 20 + 150 * reach * lon, 10 + 70 * reach * lat
    tiles = simdclip.tile(geopandas.GeoSeries.from_xy(lon, lat, crs=4326).to_crs(crs), zoom=zoom)
    assert list(tiles.col) == list((lon + 180) / 360 * 2**zoom // 1)
    assert list(tiles.row) == list(
        (1 - np.arcsinh(np.tan(np.radians(lat))) / math.pi) / 2 * 2**zoom // 1
    )


def test_longitudes_past_180_wrap_into_their_columns():
    lines = layer({"hawaii": [(202, 20), (205, 21)], "fiji": [(179, -9), (181, -9)], **FIJI})
    expected = [(0, 0, 0), (1, 1, 1), (1, 0, 1), (2, 1, 1), (3, 0, 1), (4, 1, 1)]
    for given in lines.to_numpy(), lines.to_arrow(), lines.to_arrow("geoarrow"):
        tiles = simdclip.tile(given, zoom=1)
        assert list(zip(*tiles[1:], strict=True)) == expected
        assert len(tiles.geometry) == len(expected)
    assert simdclip.tile(lines, zoom=1).geometry.iloc[2].wkt == "LINESTRING (180 -9, 181 -9)"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simdclip.tile(layer(FIJI, 32633), zoom=3), "to_crs"),
        (lambda: simdclip.tile(layer(FIJI), zoom=25), "zoom is 25"),
        (lambda: simdclip.tile([shapely.LineString([(0, 0), (5e5, 0)])], zoom=3), "crs=3857"),
    ],
)
def test_a_layer_or_level_that_has_no_web_tiles_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simdclip.clip(shapely.LineString([(-5, 5), (15, 5)]), (0, 10, 0, 10)), "no area"),
        (lambda: simdclip.clip_segments([[-5, 5, 15, 5]], (0, 10, 0, 10)), "no area"),
        (lambda: simdclip.clip(layer(FIJI), (5e5, 6e6, 6e5, 7e6)), "misses"),
        (lambda: simdclip.clip(layer(FIJI).to_arrow(), (5e5, 6e6, 6e5, 7e6)), "misses"),
        (lambda: simdclip.tile(layer(FIJI), simdclip.Grid(5e5, 6e6, 9, 9, 9, 9)), "misses"),
        (lambda: simdclip.clip(layer(FIJI), (170, -20, 190, -10)), "longitudes -180 to -170"),
        (lambda: simdclip.clip(layer(FIJI), (-190, -20, -170, -10)), "longitudes 170 to 180"),
        (lambda: simdclip.tile(layer(FIJI), zoom=5, buffer=64), "not pixels"),
        (lambda: simdclip.Grid(0, 0, 1, 1, 9, 9, buffer=64), "not pixels"),
        (
            lambda: simdclip.clip(layer(FIJI, None).to_arrow(), mask((0, -20, 180, 0))),
            "layer has no CRS",
        ),
        (lambda: simdclip.clip(layer(FIJI), mask((0, -20, 180, 0), None)), "mask has no CRS"),
    ],
)
def test_a_likely_slip_gets_one_warning_at_the_callers_line(call, message):
    with pytest.warns(UserWarning, match=message) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_window_between_the_features_is_no_slip():
    assert kept(layer(FIJI), (50, -20, 60, -10)) == set()


def test_spherical_edges_are_refused():
    label = json.dumps({"crs": "OGC:CRS84", "edges": "spherical"}).encode()
    blobs = pa.array(layer(FIJI).to_wkb(), pa.binary())
    lines = pa.ExtensionArray.from_storage(extension_type(blobs.type, "geoarrow.wkb", label), blobs)
    with pytest.raises(ValueError, match="spherical"):
        simdclip.clip(lines, (0, -20, 180, 0))


def test_a_crs_is_found_in_an_srid_or_a_plain_series():
    line = shapely.LineString([(-5, 5), (15, 5)])
    mask = shapely.set_srid(shapely.box(0, 0, 1113194.9079327357, 1e6), 3857)
    series = geopandas.GeoSeries([line], crs=4326)
    for layer in series, pandas.Series(series.array), [None, shapely.set_srid(line, 4326)]:
        ends = shapely.get_coordinates(np.asarray(simdclip.clip(layer, mask)))
        assert ends == pytest.approx(np.array([[0, 5], [10, 5]]))
