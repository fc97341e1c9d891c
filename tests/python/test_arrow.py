import pickle
from types import SimpleNamespace

import geopandas
import nanoarrow
import numpy as np
import pyarrow as pa
import pytest
import shapely

import simdclip

BOX = (0, 0, 4, 4)
EUROPE = (-10.3, 35.2, 30.7, 70.9)
XY = pa.list_(pa.field("xy", pa.float64(), nullable=False), 2)
LINES = [[[1, 1], [2, 2]], [[-4, 0], [12, 4]], None, [], [[7, 7], [8, 8]], [[1, 3], [1, 9]]]
KEPT = [[[[1, 1], [2, 2]]], [[[0, 1], [4, 2]]], None, [], [], [[[1, 3], [1, 4]]]]
ENCODINGS = [
    {"geometry_encoding": "WKB"},
    {"geometry_encoding": "geoarrow"},
    {"geometry_encoding": "geoarrow", "interleaved": False},
]


def parts(geometries):
    return [None if g is None else [p.wkb for p in shapely.get_parts(g) if p] for g in geometries]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("has_z", [False, True])
def test_rivers_match_the_shapely_path(rivers, landmass, encoding, has_z):
    lines = rivers.geometry.force_3d(5) if has_z else rivers.geometry.copy()
    lines.iloc[3] = None
    for mask in EUROPE, landmass:
        result = geopandas.GeoSeries.from_arrow(simdclip.clip(lines.to_arrow(**encoding), mask))
        assert result.crs == lines.crs
        assert parts(result) == parts(simdclip.clip(lines, mask))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_mask_is_reprojected_to_the_crs_of_the_array(encoding):
    lines = geopandas.GeoSeries([shapely.LineString([(-4, 0), (12, 4)])], crs=4326)
    mask = geopandas.GeoSeries([shapely.box(*BOX)], crs=4326).to_crs(3857)
    result = geopandas.GeoSeries.from_arrow(simdclip.clip(lines.to_arrow(**encoding), mask))
    np.testing.assert_allclose(shapely.get_coordinates(result), [(0, 1), (4, 2)], atol=1e-9)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_stream_of_slices_keeps_its_crs_and_tiles_like_shapely(rivers, encoding):
    array = nanoarrow.c_array(rivers.geometry.to_arrow(**encoding))
    stream = nanoarrow.Array.from_chunks([array[100:700], array[700:700], array[700:]])
    grid = simdclip.Grid(-180, -90, 10, 10, 36, 18)
    tiles, expected = simdclip.tile(stream, grid), simdclip.tile(list(rivers.geometry)[100:], grid)
    chunks = [
        geopandas.GeoSeries.from_arrow(chunk) for chunk in tiles.geometry.chunks if len(chunk)
    ]
    assert chunks[0].crs == rivers.crs
    assert parts([*chunks[0], *chunks[1]]) == parts(expected.geometry)
    np.testing.assert_array_equal(tiles[1:], expected[1:])


@pytest.mark.parametrize("list_type", [pa.list_, pa.large_list])
@pytest.mark.parametrize("start", range(len(LINES) + 1))
def test_sliced_chunked_and_null_lines(list_type, start):
    array = pa.array(LINES, list_type(XY))
    result = simdclip.clip(array[start:], BOX)
    result.validate(full=True)
    assert result.type.extension_name == "geoarrow.multilinestring"
    assert result.storage.to_pylist() == KEPT[start:]
    assert simdclip.clip(pa.chunked_array([array[:start], array[start:]]), BOX).to_pylist() == KEPT
    dropped = simdclip.clip(array[start:], BOX, drop_empty=True)
    assert dropped.to_pylist() == list(filter(None, KEPT[start:]))


@pytest.mark.parametrize("type", [pa.binary(), pa.large_binary(), pa.binary_view()])
def test_sliced_and_null_wkb(type):
    lines = [None if line is None else shapely.LineString(line).wkb for line in LINES]
    result = simdclip.clip(pa.array(lines, type)[1:], BOX)
    expected = [None if kept is None else shapely.MultiLineString(kept).wkb for kept in KEPT[1:]]
    assert result.to_pylist() == expected


def test_values_behind_a_null_are_ignored():
    vertices = pa.array([[9, 9], [1, 1], [2, 2], [1, 2], [3, 3]], XY)[1:]
    lines = pa.ListArray.from_arrays([0, 2, 4], vertices, mask=pa.array([True, False]))
    assert simdclip.clip(lines, BOX, drop_empty=True).to_pylist() == [[[[1, 2], [3, 3]]]]
    buffers = [b"\0", np.array([0, 4], "i4"), b"junk"]
    blobs = pa.Array.from_buffers(pa.binary(), 1, list(map(pa.py_buffer, buffers)))
    assert simdclip.clip(blobs, BOX).to_pylist() == [None]


def test_only_the_capsule_is_needed_and_results_can_be_clipped_again():
    array = pa.array(LINES, pa.list_(XY))
    result = simdclip.clip(SimpleNamespace(__arrow_c_array__=array.__arrow_c_array__), BOX)
    assert simdclip.clip(pickle.loads(pickle.dumps(result)), BOX).to_pylist() == KEPT
    assert len(simdclip.clip(pa.chunked_array([], array.type), BOX)) == 0


def exported(*texts, **options):
    return geopandas.GeoSeries.from_wkt(list(texts)).to_arrow(**options)


def with_offsets(*offsets):
    numbers = np.zeros(len(offsets), "i4")
    array = pa.ListArray.from_arrays(pa.array(numbers), pa.array([[0, 0]] * 4, XY))
    numbers[:] = offsets
    return array


@pytest.mark.parametrize(
    ("lines", "error", "message"),
    [
        (pa.array([1.0]), TypeError, "has type double"),
        (pa.table({"geometry": [b""]}), TypeError, "geometry column"),
        (pa.array([[[0, 0]]], pa.list_(pa.list_(pa.float32(), 2))), TypeError, "float"),
        (pa.chunked_array([[None], [b"\1\2\0"]], pa.binary()), ValueError, "chunk 1: .*geometry 0"),
        (with_offsets(0, 3, 2), ValueError, "offset"),
        (with_offsets(0, 2, 99), ValueError, "offset"),
    ],
)
def test_a_mistake_is_named(lines, error, message):
    with pytest.raises(error, match=message):
        simdclip.clip(lines, BOX)


def test_a_small_answer_holds_little_memory(rivers):
    lines = pa.array(rivers.geometry.to_arrow())
    result = simdclip.clip(lines, EUROPE).storage
    assert result.buffers()[2].size == sum(map(len, result.drop_null().to_pylist()))
