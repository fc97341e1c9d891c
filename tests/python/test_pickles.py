"""Pickles of past releases still open, and new ones name only the package."""

import pickle
import subprocess
import sys
import typing
from pathlib import Path

import pyarrow as pa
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


STORED = Path(__file__).parent / "pickles/0.2.0"
LINE = shapely.LineString([(-1, 2), (7, 2)])


def load(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_windows_layers_and_functions_pickled_by_0_2_0_still_clip():
    stored = load("numpy")
    for name in "Polygon", "Grid", "Zones":
        assert type(stored[name]) is getattr(simdclip, name)
        assert stored["Layer"].clip(stored[name]).coordinates[[0, -1]].tolist() == [[0, 2], [6, 2]]
    assert stored["functions"] == [getattr(simdclip, f.__name__) for f in stored["functions"]]
    assert len(stored["functions"]) == 11


def test_results_pickled_by_0_2_0_still_open():
    stored = load("numpy") | load("geometries")
    for name in "Segments", "Polylines", "Areas", "Tiles", "Split":
        assert type(stored[name]) is getattr(simdclip, name)
        assert "source" in typing.get_type_hints(type(stored[name]))
    assert stored["Segments"].segments.tolist() == [[0, 2, 4, 2]]
    assert stored["Tiles"].col.tolist() == [0, 1]
    assert stored["arrow"].type.extension_name == "geoarrow.wkb"
    assert stored["arrow"].equals(simdclip.clip(pa.array([LINE.wkb]), (0, 0, 4, 4)))


def test_new_pickles_name_no_private_module():
    stored = load("numpy") | load("geometries")
    again = pickle.dumps(stored)
    assert b"simdclip._" not in again
    assert pickle.loads(again)["arrow"].equals(stored["arrow"])


def test_a_pickle_opens_in_a_new_process_without_optional_packages():
    program = (
        "import pickle, sys; pickle.load(open(sys.argv[1], 'rb'));"
        "print({'simdclip', 'pyarrow', 'shapely', 'pandas'} & sys.modules.keys())"
    )
    words = [sys.executable, "-c", program, STORED / "numpy.pickle"]
    assert subprocess.check_output(words, text=True).strip() == "{'simdclip'}"
