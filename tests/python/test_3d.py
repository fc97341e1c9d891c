"""The box, polylines in three and four dimensions, and index buffers."""

import numpy as np
import pytest
import shapely

import simdclip
from simdclip import clip_indexed, clip_polylines, clip_segments

BOX = (0, 1, 2, 4, 5, 6)


def test_each_side_of_a_box_cuts():
    rows = [[-9, 3, 3, 9, 3, 3], [3, -9, 3, 3, 9, 3], [3, 3, -9, 3, 3, 9], [3, 3, 7, 2, 2, 8]]
    kept = [[0, 3, 3, 4, 3, 3], [3, 1, 3, 3, 5, 3], [3, 3, 2, 3, 3, 6]]
    assert clip_segments(rows, BOX).segments.tolist() == kept
    lines = shapely.linestrings(np.reshape(rows, (4, 2, 3)))
    result = simdclip.clip(lines, BOX, drop_empty=True)
    assert shapely.get_coordinates(result, include_z=True).reshape(3, 6).tolist() == kept


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize(
    ("window", "line", "kept"),
    [
        (
            BOX,
            [[1, 2, 0, 0], [1, 2, 4, 8], [1, 3, 4, 9]],
            [[1, 2, 2, 4], [1, 2, 4, 8], [1, 3, 4, 9]],
        ),
        ("pyramid", [[-4, 1, 2, 0], [4, 1, 2, 8]], [[-2, 1, 2, 2], [2, 1, 2, 6]]),
        ("frustum-gl", [[1, 0, -4, 2, 0], [1, 0, 4, 2, 8]], [[1, 0, -2, 2, 2], [1, 0, 2, 2, 6]]),
        ("frustum-zero-to-one", [[1, 0, -4, 2], [1, 0, 4, 2]], [[1, 0, 0, 2], [1, 0, 2, 2]]),
    ],
)
def test_a_strip_carries_its_attributes_through_a_cut(dtype, window, line, kept):
    result = clip_polylines(np.array(line, dtype), [0, len(line)], window)
    assert result.coordinates.tolist() == kept


@pytest.mark.parametrize("index_type", ["u2", "u4", "i4", "i8", ">u2"])
@pytest.mark.parametrize(("window", "width"), [((0, 0, 4, 4), 2), (BOX, 3), ("frustum-gl", 4)])
def test_indexed_segments_are_those_given_apart(index_type, window, width):
    random = np.random.default_rng(3)
    buffer = random.uniform(-4, 8, (300, 7)).astype("f4")
    indices = random.integers(300, size=(900, 2)).astype(index_type)
    part = buffer[:, 1 : 1 + width]
    for vertices in part, part[::-1], np.asfortranarray(part), part.astype("f8"):
        expected = clip_segments(vertices[indices], window, source=True, t0=True)
        for pairs in indices, indices.reshape(-1):
            result = clip_indexed(vertices, pairs, window, source=True, t0=True)
            assert len(result.source) > 100
            for member in "segments", "source", "t0":
                np.testing.assert_array_equal(getattr(result, member), getattr(expected, member))


def test_no_indices():
    assert clip_indexed(np.empty((0, 3)), [], BOX).segments.shape == (0, 2, 3)


POINTS = np.zeros((3, 3))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: clip_indexed(POINTS, np.uint16([0, 1, 2, 7]), BOX), ValueError, r"\[3\].* is 7"),
        (lambda: clip_indexed(POINTS, [0, -1], BOX), ValueError, r"indices\[1\] is -1"),
        (lambda: clip_indexed(POINTS, [0, 2**32], BOX), ValueError, "is 4294967296"),
        (lambda: clip_indexed(POINTS, [0, 1, 2], BOX), ValueError, "indices has shape"),
        (lambda: clip_indexed(POINTS, [0.0, 1.0], BOX), TypeError, "indices has dtype"),
        (lambda: clip_indexed(np.zeros((3, 8)), [0, 1], BOX), ValueError, "slice a wider"),
        (lambda: clip_indexed(POINTS, [0, 1], "frustum-gl"), ValueError, "3 dimensions"),
        (lambda: clip_indexed(POINTS, [0, 1], BOX, out=POINTS[None, :2]), ValueError, "overlaps"),
        (
            lambda: simdclip.clip([None, shapely.MultiPoint([(1, 2)])], BOX),
            ValueError,
            "geometry 1 lacks Z",
        ),
        (lambda: clip_segments([[0, 0, 1, 1]], BOX), ValueError, "4 columns.*needs 6"),
        (lambda: clip_polylines(POINTS, [0, 3], "frustum-gl"), ValueError, "z and w"),
        (lambda: simdclip.clip(shapely.LineString([(1, 2), (2, 3)]), BOX), ValueError, "y and z"),
    ],
)
def test_a_mistake_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
