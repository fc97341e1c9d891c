"""Input that a plain clip in x and y would misread: surfaces, jumps at 180 degrees, and datums."""

import json
import struct

import geopandas
import numpy as np
import pyarrow as pa
import pyproj
import pytest
import shapely

import simdclip

pytestmark = pytest.mark.filterwarnings("error")

BOX = (0, 0, 10, 10)
HILL = shapely.from_wkt(
    "MULTIPOLYGON Z (((-2 0 0,8 0 0,4 4 100,-2 0 0)),((8 0 0,8 8 0,4 4 100,8 0 0)),"
    "((8 8 0,-2 8 0,4 4 100,8 8 0)),((-2 8 0,-2 0 0,4 4 100,-2 8 0)))"
)
FLOOR, ROOF = (shapely.force_3d(shapely.box(-2, 1, 2, 3), z) for z in (0, 9))
EAST_WALL = shapely.Polygon([(2, 1, 0), (2, 3, 0), (2, 3, 9), (2, 1, 9)])
SOUTH_WALL = shapely.Polygon([(-2, 1, 0), (2, 1, 0), (2, 1, 9), (-2, 1, 9)])
HOUSE = shapely.MultiPolygon([FLOOR, ROOF, EAST_WALL])


def faces(geometry):
    return sorted(part.normalize().wkt for part in shapely.get_parts(geometry) if part)


def one_by_one(surface, window):
    return sorted(face for part in surface.geoms for face in faces(simdclip.clip(part, window)))


@pytest.mark.parametrize("surface", [HILL, HOUSE])
def test_a_cut_surface_keeps_its_faces(surface):
    layer = [shapely.Point(1, 1), surface, None, shapely.box(-1, 0, 1, 1), surface]
    as_wkb = pa.array(shapely.to_wkb(layer, flavor="iso", byte_order=0), pa.binary())
    for result in (
        simdclip.clip(layer, BOX),
        shapely.from_wkb(simdclip.clip(as_wkb, BOX).to_pylist()),
    ):
        assert faces(result[1]) == faces(result[4]) == one_by_one(surface, BOX)
        assert (result[1].geom_type, result[2], result[3].area) == ("MultiPolygon", None, 1)
    tiles = simdclip.tile([surface], simdclip.Grid(-5, 0, 6, 10, 2, 1))
    cells = (-5, 0, 1, 10), (1, 0, 7, 10)
    assert list(map(faces, tiles.geometry)) == [one_by_one(surface, cell) for cell in cells]


def test_a_tin_is_clipped_as_its_triangles():
    triangles = [shapely.to_wkb(face, byte_order=1)[5:] for face in HILL.geoms]
    tin = struct.pack("<BII", 1, 1016, 4) + b"".join(
        struct.pack("<BI", 1, 1017) + t for t in triangles
    )
    (result,) = simdclip.clip(pa.array([tin]), BOX).to_pylist()
    assert faces(shapely.from_wkb(result)) == one_by_one(HILL, BOX)


@pytest.mark.parametrize("shape", [SOUTH_WALL, shapely.MultiPolygon([FLOOR, ROOF, SOUTH_WALL])])
def test_a_cut_wall_is_missed_aloud(shape):
    with pytest.warns(UserWarning, match="upright faces"):
        simdclip.clip(shape, BOX)


def test_merged_faces_of_a_geoarrow_array_are_warned_of():
    apart = shapely.MultiPolygon([FLOOR, shapely.force_3d(shapely.box(5, 5, 15, 6))])
    simdclip.clip(geopandas.GeoSeries([apart]).to_arrow("geoarrow"), BOX)
    with pytest.warns(UserWarning, match="faces of a surface"):
        simdclip.clip(geopandas.GeoSeries([apart, HILL]).to_arrow("geoarrow"), BOX)


def test_a_member_without_z_gets_no_height():
    lines = shapely.LineString([(-5, 5, 7), (5, 5, 7)]), shapely.LineString([(1, 1), (1, 2)])
    result = simdclip.clip(shapely.GeometryCollection(lines), BOX)
    expected = [(0, 5, 7), (5, 5, 7), (1, 1, np.nan), (1, 2, np.nan)]
    np.testing.assert_array_equal(shapely.get_coordinates(result, include_z=True), expected)


@pytest.mark.parametrize("encoding", [None, "WKB", "geoarrow"])
@pytest.mark.parametrize("window", [(20, -20, 30, -10), (179.5, -20, 180, -10)])
def test_a_jump_at_180_degrees_is_warned_of(encoding, window):
    def clip(ends, crs):
        lines = [
            shapely.LineString([(x, -17) for x in ends]),
            shapely.LineString([(0, -15), (180, -15)]),
        ]
        layer = geopandas.GeoSeries(lines, crs=crs)
        simdclip.clip(layer.to_arrow(encoding) if encoding else layer, window)

    clip((179, -179), 3857)
    clip((180, -180), 4326)
    with pytest.warns(UserWarning, match="antimeridian"):
        clip((179, -179), 4326)


def with_epoch(shape, crs, epoch):
    column = {"encoding": "WKB", "crs": crs, "epoch": epoch}
    geo = {"primary_column": "geometry", "columns": {"geometry": column}}
    return pa.table({"geometry": [shape.wkb]}, metadata={"geo": json.dumps(geo)})


def test_a_mask_is_moved_at_its_coordinate_epoch():
    square, road = (
        shapely.box(149, -36, 150, -35),
        shapely.LineString([(149.5, -35.5), (149.5, -34)]),
    )
    layer = geopandas.GeoSeries([road], crs=7844)
    north = pyproj.Transformer.from_crs(9000, 7844, always_xy=True).transform(149.5, -35, 0, 2005)[
        1
    ]
    kept = simdclip.clip(layer, with_epoch(square, "EPSG:9000", 2005))
    assert abs(kept.total_bounds[3] - north) * 111e3 < 0.05
    with pytest.warns(UserWarning, match="neither has a coordinate epoch"):
        simdclip.clip(layer, with_epoch(square, "EPSG:9000", None))
    with pytest.warns(UserWarning, match="epoch 2005 and the layer 2020"):
        simdclip.clip(with_epoch(road, "EPSG:9000", 2020), with_epoch(square, "EPSG:9000", 2005))


def test_another_datum_is_warned_of():
    tokyo = shapely.Point(139.7, 35.7)
    for modern in 4326, 4258, 4269, 6668, 3857:
        simdclip.tile([tokyo], zoom=17, crs=modern)
    with pytest.warns(UserWarning, match="datum is Tokyo, not WGS 84"):
        simdclip.tile([tokyo], zoom=17, crs=4301)
    with pytest.warns(UserWarning, match="no shift is known"):
        simdclip.clip(
            geopandas.GeoSeries([tokyo], crs=4301), geopandas.GeoSeries([tokyo.buffer(1)], crs=4277)
        )
