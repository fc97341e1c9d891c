"""The arrays and windows of matplotlib."""

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import LineCollection
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

import simdclip

BOX = (0, 0, 4, 4)
PAIRS = np.array([[[-4, 0], [12, 4]], [[5, 5], [6, 6]]], float)


@pytest.mark.parametrize(
    "window",
    [
        BOX,
        Bbox.from_extents(*BOX),
        Bbox([[4, 4], [0, 0]]),
        Path([(0, 0), (4, 0), (4, 4), (0, 4)]),
        Path([(0, 0), (4, 0), (4, 4), (0, 4), (nan, nan)], closed=True),
    ],
)
def test_pairs_of_points_against_each_kind_of_window(window):
    for pairs in PAIRS, PAIRS.astype("f4"), LineCollection(PAIRS).get_segments():
        assert simdclip.clip_segments(pairs, window).segments.tolist() == [[[0, 1], [4, 2]]]


def test_pairs_in_place():
    pairs = PAIRS.copy()
    assert list(simdclip.clip_segments(pairs, BOX, out=pairs, visible=True).visible) == [1, 0]
    assert pairs[0].tolist() == [[0, 1], [4, 2]]


def clockwise(path):
    return Path(path.vertices * (1, -1), path.codes)


def box(*bounds):
    return Path(shapely.box(*bounds).exterior.coords, closed=True)


def painted(path, points):
    """Whether matplotlib paints each point, on a canvas from -10 to 10."""
    renderer = RendererAgg(400, 400, 72)
    context = renderer.new_gc()
    context.set_linewidth(0)
    renderer.draw_path(context, path, Affine2D().translate(10, 10).scale(20), (0, 0, 0))
    col, row = ((points + 10) * 20).astype(int).T
    return np.asarray(renderer.buffer_rgba())[399 - row, col, 3] > 127


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "subpaths",
    [
        [box(-5, -5, 2, 2), box(-2, -2, 5, 5)],
        [Path([(7, 7), (7, 7)])],
        [box(-5, -5, 5, 5), box(-2, -2, 2, 2)],
        [box(-5, -5, 5, 5), box(-5, -5, 5, 5)],
        [clockwise(box(-2, -2, 2, 2)), box(-5, -5, 5, 5), box(-1, -1, 1, 1)],
        [clockwise(box(-7, -7, 7, 7)), box(-5, -5, 5, 5), box(-2, -2, 2, 2)],
        [box(-7, -7, 7, 7), box(-5, -5, 5, 5), clockwise(box(-2, -2, 2, 2))],
        [box(-5, -5, 5, 5), clockwise(box(-2, -2, 2, 2)), box(0, 0, 8, 1)],
        [box(-5, -5, 0, 5), clockwise(box(0, -5, 5, 5)), Path([(7, 7), (7, 7)])],
    ],
)
def test_a_path_is_filled_as_matplotlib_paints_it(subpaths):
    path = Path.make_compound_path(*subpaths)
    points = np.mgrid[-9.5:10, -9.5:10].reshape(2, -1).T
    kept = simdclip.clip_segments(np.hstack([points, points]), path, source=True).source
    assert_array_equal(kept, np.flatnonzero(painted(path, points)))


@pytest.mark.parametrize(
    "path",
    [
        Path.make_compound_path(box(-5, -5, 2, 2), clockwise(box(-2, -2, 5, 5))),
        Path([(np.cos(a), np.sin(a)) for a in np.arange(5) * 0.8 * np.pi]),
    ],
)
def test_a_path_that_is_filled_otherwise_gets_a_warning(path):
    with pytest.warns(UserWarning, match="overlaps itself"):
        simdclip.clip_xy([0, 1], [0, 1], path)


def test_a_path_has_curves_and_holes():
    ring = Path.make_compound_path(Path.circle(radius=2), clockwise(Path.circle(radius=1)))
    kept = simdclip.clip_segments([[-3, -4, 3, 4]], ring).segments
    assert_allclose(np.hypot(*kept.reshape(-1, 2).T), [2, 1, 1, 2], atol=1e-3)


def test_gaps_in_and_out():
    x, y = [-2, 2, nan, 1, 1, 3, 3], [1, 1, 1, 2, 6, 6, 2]
    assert_array_equal(simdclip.clip_xy([1, 2, None], [1, 1, 1], BOX), [[1, 2], [1, 1]])
    expected = [[0, 2, nan, 1, 1, nan, 3, 3], [1, 1, nan, 2, 4, nan, 4, 2]]
    assert_array_equal(simdclip.clip_xy(x, y, BOX), expected)
    assert_array_equal(simdclip.clip_xy(np.ma.masked_invalid(x), np.array(y), BOX), expected)
    assert simdclip.clip_xy(np.float32(x), np.float32(y), BOX)[0].dtype == np.float32
    assert_array_equal(simdclip.clip_xy(x[:2], y[:2], BOX, keep="outside"), [[-2, 0], [1, 1]])
    for nothing in ([], []), ([7, 8], [7, 8]), ([nan], [nan]):
        assert [axis.shape for axis in simdclip.clip_xy(*nothing, BOX)] == [(0,), (0,)]


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        ([1, 2, 3], ValueError, "x has length 3, but y has 2"),
        ([[1, 2]], ValueError, "x has shape"),
        (np.array([1, 2], "datetime64[D]"), TypeError, "date2num"),
    ],
)
def test_a_mistake_is_named(x, error, message):
    with pytest.raises(error, match=message):
        simdclip.clip_xy(x, [1, 2], BOX)
