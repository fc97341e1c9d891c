"""Times the Python package against the C call, shapely and GeoPandas, on one thread.

    python bench/python.py BUILD/src/libsimdclip.so [--job=NAME]

The coastline is GSHHG (Wessel and Smith), from Debian's gmt and gmt-gshhg-full. The landmass is
from Natural Earth, in Debian's libmagics++-data.
"""

import argparse
import ctypes
import functools
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyarrow as pa
import shapely
from numpy.typing import NDArray

import simdclip

WINDOWS = {"europe": (-10.3, 35.2, 30.7, 70.9), "world": (-170.3, -60.2, 170.7, 80.1)}
LAND = "/usr/share/magics/50m/ne_50m_land.shp"

Array = NDArray[Any]


@functools.cache
def coastline() -> tuple[Array, Array]:
    """Coordinates and offsets. GMT starts each line with a pair of NaNs."""
    command = ["gmt", "coast", "-Df", "-W", "-M", "-Rd", "-bo2d"]
    with tempfile.TemporaryDirectory() as folder:  # for the history file that GMT leaves
        pairs = np.frombuffer(subprocess.check_output(command, cwd=folder)).reshape(-1, 2)
    is_mark = np.isnan(pairs[:, 0])
    marks = np.append(np.flatnonzero(is_mark), len(pairs))
    return pairs[~is_mark], marks - np.arange(len(marks))


def compare(name: str, ours: Callable[[], Any], peer: Callable[[], Any], runs: int = 9) -> None:
    """Prints medians of alternating runs. Results are counted and freed outside the timing."""
    seconds: tuple[list[float], list[float]] = [], []
    kept = []
    for run in range(runs):
        for side, call in enumerate((ours, peer)):
            start = time.perf_counter()
            result = call()
            seconds[side].append(time.perf_counter() - start)
            if run == 0:
                kept.append(count_kept(result))
            del result
    mine, theirs = (1000 * statistics.median(side) for side in seconds)
    print(f"{name:24}{mine:12.1f}{theirs:12.1f}{theirs / mine:10.2f}{kept[0]:12}{kept[1]:12}")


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


def time_segments(library: ctypes.CDLL, name: str) -> None:
    coordinates, offsets = coastline()
    rows = np.delete(np.hstack([coordinates[:-1], coordinates[1:]]), offsets[1:-1] - 1, axis=0)
    out = np.ones_like(rows)
    compare(
        f"segments/{name}",
        lambda: len(simdclip.clip_segments(rows, WINDOWS[name], out=out).segments),
        c_call(library.simdclip_clip_segments_f64, name, segment_words(rows), segment_words(out)),
    )


def time_polylines(library: ctypes.CDLL, name: str) -> None:
    coordinates, offsets = coastline()
    out = np.ones_like(coordinates), np.ones_like(offsets)
    inputs = [coordinates.ctypes.data, len(coordinates), 2, offsets.ctypes.data, len(offsets) - 1]
    outputs = [out[0].ctypes.data, len(coordinates), out[1].ctypes.data, len(offsets) - 1]
    compare(
        f"polylines/{name}",
        lambda: len(simdclip.clip_polylines(*coastline(), WINDOWS[name], out=out).offsets) - 1,
        c_call(library.simdclip_clip_polylines_f64, name, inputs, outputs),
    )


def count_kept(result: Any) -> int:
    if isinstance(result, np.ndarray):
        return int((~shapely.is_empty(result)).sum())
    if not isinstance(result, pa.Array):
        return result if isinstance(result, int) else len(result)
    if result.type.extension_name == "geoarrow.wkb":
        return count_kept(shapely.from_wkb(result.storage))
    return int(np.count_nonzero(result.storage.value_lengths()))


def time_against_shapely(job: str, name: str) -> None:
    geometries = lines = coast_geometries()
    if job != "shapely":
        encoding = "WKB" if job == "wkb" else job
        lines = pa.array(geopandas.GeoSeries(geometries).to_arrow(geometry_encoding=encoding))
    compare(
        f"{job}/{name}",
        lambda: simdclip.clip_by_rect(lines, *WINDOWS[name]),
        lambda: shapely.clip_by_rect(geometries, *WINDOWS[name]),
    )


def time_frame() -> None:
    land = geopandas.read_file(LAND).explode()
    mask = land.iloc[[land.count_coordinates().argmax()]]
    lines = coast_geometries()
    frame = geopandas.GeoDataFrame({"id": np.arange(len(lines))}, geometry=lines, crs=mask.crs)
    compare(
        "geodataframe/landmass",
        lambda: simdclip.clip(frame, mask, drop_empty=True),
        lambda: geopandas.clip(frame, mask),
        runs=1,
    )


def main() -> None:
    jobs = ["segments", "polylines", "geoarrow", "wkb", "shapely", "geodataframe"]
    parser = argparse.ArgumentParser(description="Times the Python package against its peers.")
    parser.add_argument("library", type=Path, help="libsimdclip.so, for the C call")
    parser.add_argument("--job", action="append", choices=jobs, help="only this; may be repeated")
    arguments = parser.parse_args()
    library = ctypes.CDLL(arguments.library.resolve())
    versions = f"shapely {shapely.__version__}, GEOS {shapely.geos_version_string}"
    print(f"{simdclip.isas()[-1]}, {versions}, GeoPandas {geopandas.__version__}")
    print(f"{'':24}{'ms':>12}{'peer ms':>12}{'peer/ours':>10}{'kept':>12}{'peer kept':>12}")
    for job in arguments.job or jobs:
        if job == "geodataframe":
            time_frame()
            continue
        for name in WINDOWS:
            if job == "segments":
                time_segments(library, name)
            elif job == "polylines":
                time_polylines(library, name)
            else:
                time_against_shapely(job, name)


if __name__ == "__main__":
    main()
