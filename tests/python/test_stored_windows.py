"""Windows that were pickled by past releases."""

import pickle
from pathlib import Path

import shapely

import simdclip

RELEASES = Path(__file__).resolve().parents[1] / "compatibility"


def test_windows_pickled_by_0_1_0_still_clip():
    notched, grid, buffered = pickle.loads((RELEASES / "0.1.0/windows.pickle").read_bytes())
    line = shapely.LineString([(-1, 2), (7, 2)])
    assert simdclip.clip(line, notched).wkt == "MULTILINESTRING ((0 2, 2 2), (4 2, 6 2))"
    assert list(simdclip.tile([line], grid).col) == [0, 1]
    kept = simdclip.clip_segments([[-1, 2, 7, 2]], buffered).segments
    assert kept.tolist() == [[-0.25, 2, 3.25, 2], [2.75, 2, 6.25, 2]]
