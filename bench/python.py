"""Times the Python package against the C call, shapely and GeoPandas, on one thread.

    python bench/python.py BUILD/src/libsimdclip.so [--job=NAME] [--json=FILE]

The coastline is GSHHG (Wessel and Smith), from Debian's gmt and gmt-gshhg-full. The landmass is
from Natural Earth, in Debian's libmagics++-data.
"""

import argparse
import ctypes
import functools
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyarrow as pa
import shapely
from numpy.typing import NDArray
from report.data import COASTLINE_SEGMENTS, Row, save_rows

import simdclip

WINDOWS = {"europe": (-10.3, 35.2, 30.7, 70.9), "world": (-170.3, -60.2, 170.7, 80.1)}
LAND = "/usr/share/magics/50m/ne_50m_land.shp"

MOST_RUNS, SECONDS_A_SIDE = 9, 2

Array = NDArray[Any]


@dataclass
class Side:
    """One contender of a job. A peer that takes a sample says how many items that has."""

    label: str
    call: Callable[[], Any]
    items: int = COASTLINE_SEGMENTS


# A job's name, our side and the peer's.
Jobs = Iterator[tuple[str, Side, Side]]


@functools.cache
def coastline() -> tuple[Array, Array]:
    """Coordinates and offsets. GMT starts each line with a pair of NaNs."""
    command = ["gmt", "coast", "-Df", "-W", "-M", "-Rd", "-bo2d"]
    with tempfile.TemporaryDirectory() as folder:  # for the history file that GMT leaves
        pairs = np.frombuffer(subprocess.check_output(command, cwd=folder)).reshape(-1, 2)
    is_mark = np.isnan(pairs[:, 0])
    marks = np.append(np.flatnonzero(is_mark), len(pairs))
    return pairs[~is_mark], marks - np.arange(len(marks))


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


@functools.cache
def coast_geometries() -> Array:
    coordinates, offsets = coastline()
    lines: Array = shapely.from_ragged_array(
        shapely.GeometryType.LINESTRING, coordinates, (offsets,)
    )
    return lines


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


@functools.cache
def landmass() -> geopandas.GeoDataFrame:
    land = geopandas.read_file(LAND).explode()
    return land.iloc[[land.count_coordinates().argmax()]]


def frame_jobs() -> Jobs:
    mask, lines = landmass(), coast_geometries()
    frame = geopandas.GeoDataFrame({"id": np.arange(len(lines))}, geometry=lines, crs=mask.crs)
    yield (
        "geodataframe-landmass",
        Side("a GeoDataFrame", lambda: simdclip.clip(frame, mask, drop_empty=True)),
        Side("`geopandas.clip`", lambda: geopandas.clip(frame, mask)),
    )


JOBS: dict[str, Callable[[ctypes.CDLL], Jobs]] = {
    "segments": segment_jobs,
    "polylines": polyline_jobs,
    "geoarrow": lambda _: rectangle_jobs("geoarrow", "GeoArrow linestrings", "geoarrow"),
    "wkb": lambda _: rectangle_jobs("wkb", "Arrow WKB", "WKB"),
    "shapely": lambda _: rectangle_jobs("shapely", "shapely objects"),
    "geodataframe": lambda _: frame_jobs(),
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
