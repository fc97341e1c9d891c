"""`python -m simdclip.dask`: GeoParquet in, GeoParquet out."""

from __future__ import annotations

import argparse
import contextlib
import logging
import posixpath
import re
import signal
import sys
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import dask
import fsspec
import geopandas
import numpy as np
import shapely
from distributed import Client

from ._geometry import as_window
from ._geoparquet import Job, convert, survey
from ._options import Options
from ._shapely import misses
from ._windows import Grid

_EXAMPLES = """examples:
  python -m simdclip.dask clip --rect=-10,35,30,71 roads.parquet -o europe.parquet
  python -m simdclip.dask tile --grid=-180,-90,10,10,36,18 roads.parquet -o tiles.parquet \\
      --scheduler=tcp://head:8786
"""


def _numbers(*types: type) -> Callable[[str], list[Any]]:
    def parse(text: str) -> list[Any]:
        try:
            return [kind(word) for kind, word in zip(types, text.split(","), strict=True)]
        except ValueError:
            wanted = ",".join(kind.__name__ for kind in types)
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}") from None

    return parse


def _worker_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("input", help="a GeoParquet file, or a folder of them")
    shared.add_argument("-o", "--output", required=True, help="a new folder for the result")
    shared.add_argument("--join-rings", action="store_true", help="join across a ring's start")
    cluster = shared.add_mutually_exclusive_group()
    cluster.add_argument("--scheduler", metavar="ADDRESS", help="use this running Dask cluster")
    cluster.add_argument(
        "--workers", type=_worker_count, help="local processes (one for each core)"
    )

    parser = argparse.ArgumentParser(
        prog="python -m simdclip.dask",
        description="Clip or tile the lines of a GeoParquet dataset on a Dask cluster.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(dest="command", required=True)
    clip = commands.add_parser("clip", parents=[shared], help="keep what lies in a window")
    window = clip.add_mutually_exclusive_group(required=True)
    window.add_argument("--rect", "--bbox", type=_numbers(*[float] * 4), metavar="X0,Y0,X1,Y1")
    window.add_argument("--polygon", metavar="WKT_OR_FILE")
    clip.add_argument("--keep", choices=["inside", "outside"], default="inside")
    clip.add_argument("--edges", choices=["closed", "open"], default="closed")
    tile = commands.add_parser("tile", parents=[shared], help="cut into the cells of a grid")
    tile.add_argument(
        "--grid",
        required=True,
        type=_numbers(*[float] * 4, int, int),
        metavar="X0,Y0,WIDTH,HEIGHT,COLS,ROWS",
    )
    tile.add_argument("--buffer", type=float, default=0.0, help="grow each cell by this much")
    tile.add_argument(
        "--columns",
        type=_numbers(str, str),
        default=["col", "row"],
        metavar="COL,ROW",
        help="names for the two new columns",
    )
    return parser


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse takes "-10,35,30,71" for a flag unless it follows "="."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in ("--rect", "--bbox", "--grid") and word.startswith("-"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _read_mask(text: str) -> Any:
    if re.match(r"\s*(MULTI)?POLYGON[\sZM]*\(", text, re.IGNORECASE):
        return shapely.from_wkt(text)
    is_parquet = text.endswith((".parquet", ".geoparquet"))
    return geopandas.read_parquet(text) if is_parquet else geopandas.read_file(text)


def _no_lines(crs: Any) -> Any:
    return geopandas.GeoSeries([], crs=crs)


def _job(arguments: argparse.Namespace, crs: Any) -> Job:
    options = Options(join_rings=arguments.join_rings)
    if arguments.command == "tile":
        return Job(Grid(*arguments.grid, buffer=arguments.buffer), options, arguments.columns)
    mask = arguments.rect or _read_mask(arguments.polygon)
    window = as_window(mask, _no_lines(crs))
    return Job(window, options._replace(keep=arguments.keep, edges=arguments.edges), ("", ""))


def _list_files(dataset: str) -> dict[str, str]:
    """The URL of each file, by its path within the dataset. Names from _ or . are not data."""
    files, root = fsspec.core.url_to_fs(dataset)
    found = {}
    for path in sorted(files.find(root)):
        name = path.removeprefix(root).lstrip("/") or posixpath.basename(path)
        if not any(part.startswith(("_", ".")) for part in name.split("/")):
            found[name] = files.unstrip_protocol(path)
    if not found:
        raise FileNotFoundError(f"there is no file at {dataset}")
    return found


def _connect(arguments: argparse.Namespace) -> Any:
    if arguments.scheduler:
        return Client(arguments.scheduler)
    return Client(
        n_workers=arguments.workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # Else it still claims port 8787.
        silence_logs=logging.CRITICAL,  # A worker's traceback would bury the one-line error.
    )


@contextlib.contextmanager
def _staged(output: str) -> Iterator[str]:
    """A folder beside `output` that takes its name only when it is complete."""
    files, path = fsspec.core.url_to_fs(output)
    if files.exists(path):
        raise FileExistsError(f"{output} exists already")
    stage = f"{path}.partial-{uuid.uuid4().hex[:8]}"
    files.makedirs(stage)
    try:
        yield files.unstrip_protocol(stage)
        files.mv(stage, path, recursive=True)
    finally:
        if files.exists(stage):
            files.rm(stage, recursive=True)


def _target(stage: str, name: str, index: int, count: int) -> str:
    """Subfolders are kept, since their names may hold partition keys."""
    stem, extension = posixpath.splitext(name)
    url = f"{stage}/{name}" if count == 1 else f"{stage}/{stem}.{index:05}{extension}"
    files, path = fsspec.core.url_to_fs(url)
    files.makedirs(posixpath.dirname(path), exist_ok=True)
    return url


def _convert_all(arguments: argparse.Namespace, urls: dict[str, str], stage: str) -> str:
    surveys = dask.compute(*map(dask.delayed(survey), urls.values()))
    job = _job(arguments, surveys[0].crs)
    # As a task of its own, the window is sent to each worker and prepared there only once.
    shared = dask.delayed(job, traverse=False)
    clear = misses(np.array([file.bounds for file in surveys], float), job.window)
    skipped = clear & (job.options.keep == "inside")
    tasks = []
    for (name, url), file, skip in zip(urls.items(), surveys, skipped, strict=True):
        if file.crs != surveys[0].crs and _no_lines(file.crs).crs != _no_lines(surveys[0].crs).crs:
            raise ValueError(f"{url} has another CRS than the first file")
        for index, groups in enumerate([] if skip else file.partitions):
            target = _target(stage, name, index, len(file.partitions))
            tasks.append(dask.delayed(convert)(url, groups, target, shared))
    rows = sum(dask.compute(*tasks))
    if rows == 0:
        name, url = next(iter(urls.items()))
        convert(url, [], _target(stage, name, 0, 1), job, keep_empty=True)
    return f"wrote {rows} rows; skipped {skipped.sum()} of {len(urls)} files"


def _run(arguments: argparse.Namespace) -> None:
    urls = _list_files(arguments.input)
    with _staged(arguments.output) as stage, _connect(arguments):
        summary = _convert_all(arguments, urls, stage)
    print(summary, file=sys.stderr)


def main() -> int:
    """Exit status: 0 done, 1 bad input or I/O, 2 bad usage."""
    arguments = _parser().parse_args(_attach_negative_values(sys.argv[1:]))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _run(arguments)
    except KeyboardInterrupt:
        return 130
    except Exception as error:  # Dask, Arrow, GDAL and GEOS share no narrower base.
        print(f"simdclip.dask: {type(error).__name__}: {error}", file=sys.stderr)
        return 1
    return 0
