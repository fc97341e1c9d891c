"""Times the Python package against the C call, shapely and GeoPandas, on one thread.

python bench/python.py BUILD/src/libsimdclip.so [--job=NAME] [--json=FILE]
"""

import argparse
import ctypes
import functools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyarrow as pa
import shapely
from matplotlib.path import Path as Curve
from python_layers import (
    EUROPE,
    FOOTPRINTS,
    Array,
    as_frame,
    coast_geometries,
    coastline,
    countries,
    footprints,
    landmass,
    valid_countries,
)
from report.data import COASTLINE_SEGMENTS, Row, save_rows

import simdclip

WINDOWS = {"europe": EUROPE, "world": (-170.3, -60.2, 170.7, 80.1)}

MOST_RUNS, SECONDS_A_SIDE = 9, 2


@dataclass
class Side:
    """One contender of a job. A peer that takes a sample says how many items that has."""

    label: str
    call: Callable[[], Any]
    items: int = COASTLINE_SEGMENTS


# A job's name, our side and the peer's.
Jobs = Iterator[tuple[str, Side, Side]]


def compare(sides: list[Side]) -> list[Row]:
    """Takes turns until each side has had its time. Results are counted and freed untimed."""
    seconds: list[list[float]] = [[] for _ in sides]
    kept = []
    for run in range(MOST_RUNS):
        for side, times in zip(sides, seconds, strict=True):
            if sum(times) < SECONDS_A_SIDE:
                start = time.perf_counter()
                result = side.call()
                times.append(time.perf_counter() - start)
                if run == 0:
                    kept.append(count_kept(result))
                del result
    return [
        Row.of_job(times, side.items, side.label, kept=results)
        for side, times, results in zip(sides, seconds, kept, strict=True)
    ]


def c_call(function: Any, name: str, inputs: list[int], outputs: list[int]) -> Callable[[], int]:
    """A bare call. Every member of these structs is one word, and those left out are zero."""
    window = (ctypes.c_double * 7)(0, *WINDOWS[name])
    structs = [(ctypes.c_size_t * 16)(*words) for words in (inputs, outputs)]
    result = (ctypes.c_size_t * 48)()

    def call() -> int:
        if function(window, *structs, None, result) != 0:
            raise RuntimeError(ctypes.string_at(ctypes.byref(result, 64)).decode())
        return int(result[0])

    return call


def segment_words(rows: Array) -> list[int]:
    return [*(column.ctypes.data for column in rows.T), 0, 0, 0, 0, 4, len(rows)]


def segment_jobs(library: ctypes.CDLL) -> Jobs:
    coordinates, offsets = coastline()
    rows = np.delete(np.hstack([coordinates[:-1], coordinates[1:]]), offsets[1:-1] - 1, axis=0)
    out = np.ones_like(rows)

    def clip(name: str) -> int:
        return len(simdclip.clip_segments(rows, WINDOWS[name], out=out).segments)

    for name in WINDOWS:
        words = segment_words(rows), segment_words(out)
        yield (
            f"segments-{name}",
            Side("NumPy segments, `out=` given", functools.partial(clip, name)),
            Side("the C call", c_call(library.simdclip_clip_segments_f64, name, *words)),
        )


def polyline_jobs(library: ctypes.CDLL) -> Jobs:
    coordinates, offsets = coastline()
    out = np.ones_like(coordinates), np.ones_like(offsets)
    inputs = [coordinates.ctypes.data, len(coordinates), 2, offsets.ctypes.data, len(offsets) - 1]
    outputs = [out[0].ctypes.data, len(coordinates), out[1].ctypes.data, len(offsets) - 1]

    def clip(name: str) -> int:
        return len(simdclip.clip_polylines(*coastline(), WINDOWS[name], out=out).offsets) - 1

    for name in WINDOWS:
        yield (
            f"polylines-{name}",
            Side("NumPy polylines, `out=` given", functools.partial(clip, name)),
            Side("the C call", c_call(library.simdclip_clip_polylines_f64, name, inputs, outputs)),
        )


def count_kept(result: Any) -> int:
    if isinstance(result, np.ndarray):
        return int((~shapely.is_empty(result)).sum())
    if not isinstance(result, pa.Array):
        return result if isinstance(result, int) else len(result)
    if result.type.extension_name == "geoarrow.wkb":
        return count_kept(shapely.from_wkb(result.storage))
    return int(np.count_nonzero(result.storage.value_lengths()))


def rectangle_jobs(job: str, label: str, encoding: str = "") -> Jobs:
    geometries = lines = coast_geometries()
    if encoding:
        lines = pa.array(geopandas.GeoSeries(geometries).to_arrow(geometry_encoding=encoding))
    for name, window in WINDOWS.items():
        peer = functools.partial(shapely.clip_by_rect, geometries, *window)
        yield (
            f"{job}-{name}",
            Side(label, functools.partial(simdclip.clip_by_rect, lines, *window)),
            Side("`shapely.clip_by_rect`", peer),
        )


def frames(layer: str, step: int) -> tuple[tuple[Any, int], tuple[Any, int]]:
    """The whole layer and every `step`th row of it, each with its count of items."""
    if layer == "footprints":
        whole = as_frame(footprints())
        return (whole, FOOTPRINTS), (whole[::step], len(whole[::step]))
    whole = as_frame(coast_geometries())
    return (whole, COASTLINE_SEGMENTS), (whole[::step], COASTLINE_SEGMENTS // step)


def mask_jobs(job: str, layer: str, step: int) -> Jobs:
    mask, ((whole, items), (sample, sampled)) = landmass(), frames(layer, step)
    yield (
        job,
        Side("a GeoDataFrame", lambda: simdclip.clip(whole, mask, drop_empty=True), items),
        Side("`geopandas.clip`", lambda: geopandas.clip(sample.copy(), mask), sampled),
    )


def zone_jobs(layer: str, step: int) -> Jobs:
    (whole, items), (sample, sampled) = frames(layer, step)
    zones, valid = countries(), valid_countries()

    def overlay() -> Any:
        return geopandas.overlay(sample, valid, keep_geom_type=True, make_valid=False)

    yield (
        f"zones-{layer}",
        Side("a GeoDataFrame", lambda: simdclip.split(whole, zones), items),
        Side("`geopandas.overlay`", overlay, sampled),
    )


def hexagon_jobs() -> Jobs:
    """The hexagons of the C benchmark, from their coordinates to an index of them."""
    count = 300_000
    row, column = np.divmod(np.arange(count), 600)
    centres = np.column_stack([1.5 * column, np.sqrt(3) * (row + column % 2 / 2)])
    angles = np.pi / 3 * (np.arange(7) % 6)
    rings = centres[:, None] + np.column_stack([np.cos(angles), np.sin(angles)])
    offsets = 7 * np.arange(count + 1)
    yield (
        "zones-hexagons",
        Side("preparing `Zones`", lambda: simdclip.Zones(rings.reshape(-1, 2), offsets), count),
        Side("`polygons` and `STRtree`", lambda: shapely.STRtree(shapely.polygons(rings)), count),
    )


def layer_jobs() -> Jobs:
    """Windows a fifth of a degree wide, each around a vertex of the coastline."""
    centres = np.random.default_rng(1).choice(coastline()[0], 1000)
    windows = list(map(tuple, np.hstack([centres - 0.1, centres + 0.1])))
    layer, tree = simdclip.Layer.from_polylines(*coastline()), shapely.STRtree(coast_geometries())

    def ours() -> int:
        answers = (layer.clip(window, whole_by_index=True).source for window in windows)
        return sum(len(set(source.tolist())) for source in answers if source is not None)

    def peer() -> int:
        near = ((tree.geometries[tree.query(shapely.box(*w))], w) for w in windows)
        return sum(count_kept(shapely.clip_by_rect(lines, *window)) for lines, window in near)

    yield (
        "layer-windows",
        Side("a `Layer`, 1,000 small windows", ours, len(windows)),
        Side("`STRtree` and `clip_by_rect`", peer, len(windows)),
    )


def plot_jobs() -> Jobs:
    """The `signal` of the C benchmark. matplotlib clips to a rectangle as it draws."""
    count, window = 4_000_000, (-100, -75, 100, 75)
    x = np.linspace(-110, 110, count)
    y = np.random.default_rng(1).uniform(-70, 70, (3, count)).sum(axis=0)
    curve = Curve(np.column_stack([x, y]))
    yield (
        "xy-signal",
        Side("x and y with gaps", lambda: len(simdclip.clip_xy(x, y, window)[0]), count),
        Side("matplotlib's `Path.cleaned`", lambda: curve.cleaned(clip=window), count),
    )


JOBS: dict[str, Callable[[ctypes.CDLL], Jobs]] = {
    "segments": segment_jobs,
    "polylines": polyline_jobs,
    "geoarrow": lambda _: rectangle_jobs("geoarrow", "GeoArrow linestrings", "geoarrow"),
    "wkb": lambda _: rectangle_jobs("wkb", "Arrow WKB", "WKB"),
    "shapely": lambda _: rectangle_jobs("shapely", "shapely objects"),
    "geodataframe": lambda _: mask_jobs("geodataframe-landmass", "coastline", 11),
    "footprints": lambda _: mask_jobs("footprints-landmass", "footprints", 1001),
    "zones-coastline": lambda _: zone_jobs("coastline", 23),
    "zones-footprints": lambda _: zone_jobs("footprints", 4001),
    "zones-hexagons": lambda _: hexagon_jobs(),
    "layer": lambda _: layer_jobs(),
    "xy": lambda _: plot_jobs(),
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Times the Python package against its peers.")
    parser.add_argument("library", type=Path, help="libsimdclip.so, for the C call")
    parser.add_argument("--job", action="append", choices=JOBS, help="only this; may be repeated")
    parser.add_argument("--json", type=Path, help="also write the rows here, for the report")
    arguments = parser.parse_args()
    library = ctypes.CDLL(arguments.library.resolve())
    versions = f"shapely {shapely.__version__} with GEOS {shapely.geos_version_string}"
    versions += f", GeoPandas {geopandas.__version__}"
    print(f"{simdclip.isas()[-1]}, {versions}")
    print(f"{'':24}{'ms':>12}{'peer ms':>12}{'peer/ours':>10}{'kept':>12}{'peer kept':>12}")
    rows: dict[str, Row] = {}
    for job in arguments.job or JOBS:
        for name, *sides in JOBS[job](library):
            ours, peer = pair = compare(sides)
            times = "".join(f"{row.counters['milliseconds']:12.1f}" for row in pair)
            kept = "".join(f"{row.counters['kept']:12}" for row in pair)
            print(f"{name:24}{times}{peer.median / ours.median:10.2f}{kept}", flush=True)
            rows |= {f"python/{name}/f64/simdclip": ours, f"python/{name}/f64/peer": peer}
            if arguments.json:
                save_rows(arguments.json, versions, rows)


if __name__ == "__main__":
    main()
