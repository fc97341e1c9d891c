"""Prepared layers."""

import gc
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

import simdclip
from simdclip import Layer

EUROPE = (-10.3, 35.2, 30.7, 70.9)
WINDOWS = [
    EUROPE,
    (-170, -60, 170, 80),
    (500, 0, 501, 1),
    simdclip.Polygon([(0, 0), (90, 10), (30, 20), (40, 70)]),
    simdclip.Grid(-20, 0, 10, 10, 12, 8),
    simdclip.Zones([(0, 0), (90, 0), (0, 60), (90, 0), (90, 60), (0, 60)], [0, 3, 6]),
]


@pytest.fixture(scope="module")
def lines(rivers):
    _, coordinates, (offsets,) = shapely.to_ragged_array(shapely.get_parts(rivers.geometry))
    return coordinates, offsets


def assert_same(result, expected):
    np.testing.assert_equal(vars(result), vars(expected))


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_lines_give_the_bits_of_the_plain_call_in_any_thread(lines, dtype):
    given = lines[0].astype(dtype), lines[1]
    layer = Layer.from_polylines(*given)
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda window: layer.clip(window, flags=True), WINDOWS))
    assert len(results[0].source) > 0
    for window, result in zip(WINDOWS, results, strict=True):
        assert_same(result, simdclip.clip_polylines(*given, window, source=True, flags=True))


def test_whole_lines_by_index(lines):
    coordinates, offsets = lines
    layer = Layer.from_polylines(*lines)
    named, copied = layer.clip(EUROPE, whole_by_index=True), layer.clip(EUROPE)
    assert_same(named, simdclip.clip_polylines(*lines, EUROPE, whole_by_index=True))
    pieces = np.split(named.coordinates, named.offsets[1:-1])
    assert 0 < sum(len(piece) > 0 for piece in pieces) < len(pieces) / 4
    pieces = [
        piece if len(piece) else coordinates[offsets[i] : offsets[i + 1]]
        for piece, i in zip(pieces, named.source, strict=True)
    ]
    np.testing.assert_array_equal(np.concatenate(pieces), copied.coordinates)


def test_the_coordinates_are_not_copied(lines):
    tracemalloc.start()
    layer = Layer.from_polylines(*lines)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < lines[0].nbytes / 10
    assert 0 < layer.nbytes <= 2 * len(lines[0]) + 64 * len(layer)


def test_a_layer_outlives_its_arguments_and_pickles(lines):
    offsets = lines[1].astype("i8")
    layer = Layer.from_polylines(lines[0].copy(), offsets)
    offsets[:] = 2**40
    gc.collect()
    expected = simdclip.clip_polylines(*lines, EUROPE, source=True)
    assert_same(layer.clip(EUROPE), expected)
    assert_same(pickle.loads(pickle.dumps(layer)).clip(EUROPE), expected)


def test_bad_offsets_are_refused_when_it_is_made():
    with pytest.raises(ValueError, match=r"offsets\[1\] is 9"):
        Layer.from_polylines(np.zeros((3, 2)), [0, 9])
