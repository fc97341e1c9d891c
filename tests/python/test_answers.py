"""Answers that the library allocates: their layout, and who owns their memory."""

import sys

import numpy as np
import psutil
import pytest
from numpy.testing import assert_array_equal

import simdclip

GRID = simdclip.Grid(0, 0, 1, 1, 1000, 1000)


def crossing(count):
    """Each gives 1,000 pieces."""
    y = np.linspace(0.25, 999.25, count)
    return np.column_stack([np.zeros(count), y, np.full(count, 1000.0), y])


@pytest.mark.parametrize("count", [0, 1, 2, 300])
@pytest.mark.parametrize("width", [4, 6, 8])
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_every_layout_gives_what_out_gets(count, width, dtype):
    ends = np.random.default_rng(1).random((count, 2, width // 2))
    ends[:, :, :2] = crossing(count).reshape(-1, 2, 2)
    rows = ends.reshape(count, width).astype(dtype)
    extras = {"source": True, "t1": True, "flags": True}
    expected = simdclip.clip_segments(
        rows, GRID, out=np.empty((1000 * count, width), dtype), **extras
    )
    assert len(expected.segments) == 1000 * count
    nested, strided = rows.reshape(ends.shape), tuple(rows.T)
    for given in rows, np.asfortranarray(rows), nested, strided, tuple(rows.T.copy()):
        result = simdclip.clip_segments(given, GRID, **extras)
        kept = result.segments
        assert type(kept) is type(given)
        if isinstance(kept, tuple):
            assert all(column.flags.c_contiguous for column in kept)
            kept = np.column_stack(kept)
        else:
            assert kept.shape[1:] == given.shape[1:]
        assert_array_equal(kept.reshape(-1, width), expected.segments, strict=True)
        for name in "source", "t1", "flags", "cell":
            assert_array_equal(getattr(result, name), getattr(expected, name), strict=True)
        assert result.t0 is None


def test_a_supplied_array_is_filled_or_refused():
    given = crossing(2).reshape(-1, 2), [0, 2, 4], GRID
    source = np.full(2001, -1, np.intp)
    assert simdclip.clip_polylines(*given, source=source).source.base is source
    assert source.tolist() == [0] * 1000 + [1] * 1000 + [-1]
    with pytest.raises(ValueError, match="source has length 5, but the answer needs 2000"):
        simdclip.clip_polylines(*given, source=source[:5])


@pytest.mark.parametrize("count", [1, 300])
def test_each_array_is_writable_and_owns_only_its_own_bytes(count):
    given = crossing(count).reshape(-1, 2), 2 * np.arange(count + 1), GRID
    first = simdclip.clip_polylines(*given, source=True)
    cell, before = first.cell, first.cell.copy()
    for array in first.coordinates, first.offsets, first.source, first.cell:
        assert (array.flags.writeable, array.flags.aligned) == (True, True)
        assert memoryview(array.base).nbytes == array.nbytes
    del first, array
    # This one may get the memory that the first has freed.
    second = simdclip.clip_polylines(*given, source=True)
    for array in second.coordinates, second.offsets, second.source, second.cell:
        array[:] = 0
    assert_array_equal(cell, before)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may keep freed memory")
def test_freed_answers_give_their_memory_back():
    rows, process = crossing(500), psutil.Process()
    before = process.memory_info().rss
    for _ in range(40):  # 20 MB each
        simdclip.clip_segments(rows, GRID)
    assert process.memory_info().rss - before < 300 << 20
