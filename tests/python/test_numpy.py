import pickle
import sys
import threading
import tracemalloc

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

import simdclip
from simdclip import CUT_END, CUT_START, OUTSIDE, Grid, Polygon, clip_polylines, clip_segments

BOX = (0, 0, 4, 4)
ROWS = np.array([[-4, 0, 12, 4], [5, 5, 6, 6], [1, 1, 2, 3]], float)
KEPT = [[0, 1, 4, 2], [1, 1, 2, 3]]
SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4]]
NOTCHED = [[0, 0], [6, 0], [6, 4], [4, 4], [4, 1], [2, 1], [2, 4], [0, 4]]
LINES = np.array([[-2, 1], [2, 1], [2, 6], [3, 6], [3, 2], [9, 9], [9, 8], [1, 1], [2, 2]], float)
OFFSETS = np.array([0, 5, 7, 9])
PIECES = [[0, 1], [2, 1], [2, 4], [3, 4], [3, 2], [1, 1], [2, 2]]


def random_rows(count, width=4):
    return np.random.default_rng(1).uniform(-4, 8, (count, width))


def misaligned(array):
    copy = np.zeros(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    copy[:] = array
    return copy


def read_only(array):
    return np.broadcast_to(array, array.shape)


@pytest.mark.parametrize("dtype", ["float64", "float32", "int32"])
def test_segments_with_every_extra(dtype):
    result = clip_segments(ROWS.astype(dtype), BOX, source=True, t0=True, t1=True, flags=True)
    assert result.segments.dtype == dtype
    assert result.segments.tolist() == KEPT
    assert result.source.tolist() == [0, 2]
    assert (result.t0.tolist(), result.t1.tolist()) == ([0.25, 0], [0.5, 1])
    assert result.flags.tolist() == [CUT_START | CUT_END, 0]
    assert (result.cell, result.visible, result.invalid) == (None, None, 0)


@pytest.mark.parametrize(
    "rows",
    [
        ROWS.tolist(),
        np.asfortranarray(ROWS),
        np.repeat(ROWS, 2, axis=0)[::2],
        ROWS[::-1].copy()[::-1],
        ROWS.astype(">f8"),
        misaligned(ROWS),
        read_only(ROWS),
    ],
)
def test_any_layout_of_rows(rows):
    assert clip_segments(rows, BOX).segments.tolist() == KEPT


def test_columns_give_columns():
    for columns in tuple(ROWS.T.copy()), (ROWS[:, 0].copy(), *ROWS.T[1:]):
        kept = clip_segments(columns, BOX).segments
        assert isinstance(kept, tuple)
        assert np.column_stack(kept).tolist() == KEPT


def test_no_input():
    assert clip_segments(np.empty((0, 4)), BOX).segments.shape == (0, 4)
    assert clip_segments(np.empty((0, 4)), BOX, visible=True).visible.shape == (0,)
    assert clip_polylines(np.empty((0, 2)), [0], BOX).offsets.tolist() == [0]


def test_in_place_and_row_aligned():
    rows = ROWS.copy()
    result = clip_segments(rows, BOX, out=rows, visible=True)
    assert result.visible.tolist() == [True, False, True]
    assert rows.tolist() == [KEPT[0], ROWS[1].tolist(), KEPT[1]]


def test_supplied_arrays_mean_no_copy():
    rows = random_rows(100_000)
    out, source, starts = np.empty_like(rows), np.empty(len(rows), np.intp), np.empty(99_999, int)
    offsets = np.arange(0, 200_001, 100)
    vertices = np.empty((400_000, 2))
    tracemalloc.start()
    result = clip_segments(rows, BOX, out=out, source=source)
    clip_segments(tuple(rows.T), BOX, out=tuple(out.T))
    pieces = clip_polylines(rows.reshape(-1, 2), offsets, BOX, out=(vertices, starts))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000
    assert result.segments.base is out
    assert result.source.base is source
    assert pieces.coordinates.base is vertices


def test_keep_edges_infinite_and_invalid():
    both = clip_segments(ROWS[:1], BOX, keep="both", flags=True)
    assert both.segments.tolist() == [[-4, 0, 0, 1], [0, 1, 4, 2], [4, 2, 12, 4]]
    assert (both.flags & OUTSIDE != 0).tolist() == [True, False, True]
    assert len(clip_segments([[0, 1, 0, 2]], BOX).segments) == 1
    assert len(clip_segments([[0, 1, 0, 2]], BOX, edges="open").segments) == 0
    assert clip_segments([[5, 5, 6, 6]], BOX, infinite=True).segments.tolist() == [[0, 0, 4, 4]]
    assert clip_segments([[1, 1, np.nan, 2]], BOX).invalid == 1


@pytest.mark.parametrize(
    ("window", "row", "kept"),
    [
        (BOX, [-4, 0, 0, 12, 4, 16], [0, 1, 4, 4, 2, 8]),
        ("pyramid", [-4, 1, 2, 4, 1, 2], [-2, 1, 2, 2, 1, 2]),
        ("frustum-gl", [1, 0, -4, 2, 1, 0, 4, 2], [1, 0, -2, 2, 1, 0, 2, 2]),
        ("frustum-zero-to-one", [1, 0, -4, 2, 1, 0, 4, 2], [1, 0, 0, 2, 1, 0, 2, 2]),
    ],
)
def test_a_row_is_the_start_then_the_end(window, row, kept):
    assert clip_segments([row], window).segments.tolist() == [kept]


@pytest.mark.parametrize("algorithm", sorted({*simdclip.algorithms()} - {"sutherland-hodgman"}))
def test_every_algorithm_for_segments_is_reachable(algorithm):
    rows = random_rows(500, 6 if algorithm == "pyramidal" else 4)
    window = "pyramid" if algorithm == "pyramidal" else BOX
    if algorithm == "skala-1994":
        window = Polygon(SQUARE)
    infinite = algorithm in ("lsa", "sf", "msf", "msf-1")
    if algorithm == "pyramidal":
        rows[:, 2::3] = np.abs(rows[:, 2::3])
    named = clip_segments(rows, window, algorithm=algorithm, infinite=infinite)
    assert_allclose(
        named.segments, clip_segments(rows, window, infinite=infinite).segments, atol=1e-6
    )


def test_isas_and_threads_give_the_same_bits():
    rows = random_rows(200_000)
    expected = clip_segments(rows, BOX, isa="scalar").segments.tobytes()
    assert simdclip.isas()[0] == "scalar"
    for isa in simdclip.isas():
        assert clip_segments(rows, BOX, isa=isa, threads=3).segments.tobytes() == expected


def test_other_threads_run_during_a_call():
    rows = random_rows(2_000_000)
    in_call, seen, start = [False], [], threading.Event()
    watcher = threading.Thread(target=lambda: (start.wait(), seen.append(in_call[0])))
    watcher.start()
    interval = sys.getswitchinterval()
    out = np.empty_like(rows)

    def mark(_frame, event, function):
        if event.startswith("c_") and function is simdclip._native.clip_segments_into:
            in_call[0] = event == "c_call"
            start.set()

    # With no forced switch, the watcher gets the GIL only where the call gives it up.
    sys.setswitchinterval(1000)
    sys.setprofile(mark)
    try:
        clip_segments(rows, BOX, isa="scalar", out=out)
    finally:
        sys.setprofile(None)
        sys.setswitchinterval(interval)
    watcher.join()
    assert seen == [True]


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_prepared_windows_pickle(dtype):
    row = np.array([[-1, 2, 7, 2]], dtype)
    polygon = pickle.loads(pickle.dumps(Polygon(NOTCHED)))
    assert clip_segments(row, polygon).segments.tolist() == [[0, 2, 2, 2], [4, 2, 6, 2]]
    assert (polygon.is_convex, Polygon(SQUARE).is_convex) == (False, True)
    assert polygon.bounds == (0, 0, 6, 4)
    for grid in Grid(0, 0, 3, 1.5, 2, 2), Grid.from_lines([0, 3, 6], [0, 1.5, 3]):
        result = clip_segments(row, pickle.loads(pickle.dumps(grid)))
        assert result.segments.tolist() == [[0, 2, 3, 2], [3, 2, 6, 2]]
        assert result.cell.tolist() == [2, 3]
        assert grid.bounds == (0, 0, 6, 3)


def test_an_answer_far_larger_than_its_input():
    grid = Grid(0, 0, 1, 1, 5000, 1)
    assert clip_segments([[0, 0.5, 5000, 0.5]], grid).cell.tolist() == list(range(5000))
    assert clip_polylines([[0, 0.5], [5000, 0.5]], [0, 2], grid).cell.tolist() == list(range(5000))


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_polylines(dtype):
    result = clip_polylines(LINES.astype(dtype), OFFSETS.astype("i4"), BOX, source=True, flags=True)
    assert result.coordinates.dtype == dtype
    assert result.coordinates.tolist() == PIECES
    assert result.offsets.tolist() == [0, 3, 5, 7]
    assert result.source.tolist() == [0, 0, 2]
    assert result.flags.tolist() == [CUT_START | CUT_END, CUT_START, 0]


def test_polyline_attributes_and_rings():
    result = clip_polylines([[-4, 1, 0], [4, 1, 10]], [0, 2], BOX)
    assert_array_equal(result.coordinates, [[0, 1, 5], [4, 1, 10]])
    ring = [[1, 1], [6, 1], [6, 2], [1, 2], [1, 1]]
    assert clip_polylines(ring, [0, 5], BOX).offsets.tolist() == [0, 2, 5]
    assert clip_polylines(ring, [0, 5], BOX, join_rings=True).offsets.tolist() == [0, 4]


def segments(rows=ROWS, window=BOX, **options):
    return lambda: clip_segments(rows, window, **options)


def polylines(coordinates=LINES, offsets=OFFSETS, window=BOX, **options):
    return lambda: clip_polylines(coordinates, offsets, window, **options)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (segments(ROWS[:, :3]), ValueError, r"segments has shape \(3, 3\)"),
        (segments(ROWS[0]), ValueError, r"segments has shape \(4,\)"),
        (segments(None), ValueError, r"segments has shape \(\)"),
        (segments([[1, 2], [3]]), ValueError, "segments is not an array of numbers"),
        (segments(ROWS.astype("i8")), TypeError, "segments has dtype int64"),
        (segments(np.ma.array(ROWS)), TypeError, "masked"),
        (segments(list(ROWS.T)), TypeError, "rows or columns"),
        (segments(tuple(ROWS)), ValueError, "segments has 3 columns"),
        (segments((*ROWS.T[:3], np.zeros(2))), ValueError, r"segments\[3\] has length 2"),
        (segments((*ROWS.T[:3], np.zeros(3, "f4"))), TypeError, r"segments\[3\] has dtype float32"),
        (segments(np.zeros((1, 6), "i4")), TypeError, "int32 have 4 columns"),
        (segments(ROWS.astype("i4"), Polygon(SQUARE)), TypeError, "rectangle only"),
        (segments(window=(0, 0, 1)), ValueError, r"window has shape \(3,\)"),
        (segments(window=object()), TypeError, "window is a object"),
        (segments(window="cube"), ValueError, "'pyramid'"),
        (segments(window=(1, 0, 0, 1)), ValueError, "min"),
        (segments(window="pyramid"), ValueError, "4 columns.*needs 6"),
        (segments(algorithm="fastest"), ValueError, "liang-barsky"),
        (segments(isa="mmx"), ValueError, "scalar"),
        (segments(keep="all"), ValueError, "keep is 'all'"),
        (segments(threads=-1), ValueError, "threads is -1"),
        (segments(out=np.empty((1, 4))), ValueError, "out has length 1, but the answer needs 2"),
        (segments(out=np.empty((1, 4)), visible=True), ValueError, "3"),
        (segments(out=np.empty((3, 4), "f4")), TypeError, "out has dtype float32"),
        (segments(out=np.empty((3, 5))), ValueError, r"out has shape \(3, 5\)"),
        (segments(out=read_only(np.empty((3, 4)))), ValueError, "out is read-only"),
        (segments(out=misaligned(ROWS)), ValueError, "out is not aligned"),
        (segments(out=np.empty((3, 4))[::-1]), ValueError, "positive stride"),
        (segments(out=ROWS[1:]), ValueError, "out overlaps segments"),
        (segments(out=(np.empty(3),) * 4), ValueError, "out overlaps out"),
        (segments(source=np.empty(1, np.intp)), ValueError, "source has length 1"),
        (segments(source=np.empty(3, "i4")), TypeError, "source has dtype int32"),
        (segments(t0=np.empty(6)[::2]), ValueError, "t0 is not C-contiguous"),
        (segments(cell=np.empty(3, "u8")), ValueError, "not a Grid"),
        (polylines(LINES[:, :1]), ValueError, r"coordinates has shape \(9, 1\)"),
        (polylines(LINES.astype("i4")), TypeError, "coordinates has dtype int32"),
        (polylines(offsets=[0, 5, 3]), ValueError, r"offsets\[2\] is 3"),
        (polylines(offsets=[0, 2**62]), ValueError, r"offsets\[1\]"),
        (polylines(offsets=[-1, 2]), ValueError, r"offsets\[0\] is -1"),
        (polylines(offsets=[]), ValueError, "offsets has shape"),
        (polylines(offsets=[0.0, 9.0]), TypeError, "offsets has dtype float64"),
        (polylines(out=(np.empty((6, 2)), np.empty(9, "i8"))), ValueError, r"out\[0\].*needs 7"),
        (polylines(out=(np.empty((9, 2)), np.empty(3, "i8"))), ValueError, r"out\[1\].*needs 4"),
        (polylines(out=(LINES, np.empty(9, "i8"))), ValueError, "overlaps the input"),
        (polylines(out=np.empty((9, 2))), TypeError, "out is not a tuple"),
        (lambda: Polygon([0, 1, 2]), ValueError, r"coordinates has shape \(3,\)"),
        (lambda: Polygon(shapely.box(0, 0, 1, 1)), TypeError, "from_geometry"),
        (lambda: clip_segments(np.ones((1, 4)), shapely.box(0, 0, 1, 1)), TypeError, "from_geom"),
        (lambda: clip_segments(np.ones((1, 6)), "frustum-gl"), ValueError, "6 columns.*needs 8"),
        (lambda: Polygon(SQUARE, [0, 9]), ValueError, r"ring_offsets\[1\]"),
        (lambda: Polygon(SQUARE, [0, 4], [0, 2]), ValueError, r"part_offsets\[1\]"),
        (lambda: Grid(0, 0, 1, 1, 0, 1), ValueError, "cols is 0"),
        (lambda: Grid.from_lines([0], [0, 1]), ValueError, "x has shape"),
        (lambda: Grid.from_lines([0, 2, 1], [0, 1]), ValueError, "line"),
    ],
)
def test_a_mistake_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
