"""`python -m simdclip.dask`: GeoParquet in, GeoParquet out."""

from __future__ import annotations

import argparse
import contextlib
import logging
import posixpath
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dask
import fsspec
import numpy as np
from distributed import Client
from fsspec.implementations.local import LocalFileSystem

from .._base.boxes import misses
from .._base.callers import warn
from .._base.options import Options
from .._columns.features import cover_of
from .._files.datasets import is_data, partition_keys
from .._files.job import check_same_crs, job_of
from .._files.messages import run_reporting
from .._window.mistakes import check_extent
from .flags import parse
from .geoparquet import convert, survey


def _list_files(dataset: str) -> dict[str, str]:
    """The URL of each file, by its path within the dataset."""
    files, root = fsspec.core.url_to_fs(dataset)
    found = {}
    for path in sorted(files.find(root)):
        name = path.removeprefix(root).lstrip("/") or posixpath.basename(path)
        if is_data(name):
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


def _resolved(url: str) -> Path:
    files, path = fsspec.core.url_to_fs(url)
    is_local = isinstance(files, LocalFileSystem)
    return Path(path).resolve() if is_local else Path(files.unstrip_protocol(path))


def _check_apart(dataset: str, output: str) -> None:
    """Files put under a dataset become part of it, and would double its rows."""
    if _resolved(dataset) in _resolved(output).parents:
        raise ValueError(f"{output} lies within the input {dataset}")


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
    for url, file in zip(urls.values(), surveys, strict=True):
        check_same_crs(url, file.crs, surveys[0].crs)
    job = job_of(arguments, surveys[0], Options(join_rings=arguments.join_rings))
    job = job._replace(reserved=tuple({key for name in urls for key in partition_keys(name)}))
    # As a task of its own, the window is sent to each worker and prepared there only once.
    shared = dask.delayed(job, traverse=False)
    # A program that edits a table without knowing GeoParquet leaves the old box in its metadata.
    stated, cover = np.array([file.bounds for file in surveys], float), cover_of(job.window)
    unread = misses(stated, cover) & arguments.trust_bounds & (job.options.keep == "inside")
    tasks = [
        [
            dask.delayed(convert)(
                url, groups, _target(stage, name, i, len(file.partitions)), shared
            )
            for i, groups in enumerate([] if skip else file.partitions)
        ]
        for (name, url), file, skip in zip(urls.items(), surveys, unread, strict=True)
    ]
    outcomes = dask.compute(*tasks)
    counts = [sum(part.rows for part in parts) for parts in outcomes]
    extents = [part.extent for parts in outcomes for part in parts]
    for message in {text for parts in outcomes for part in parts for text in part.warnings}:
        warn(message)
    check_extent(np.vstack([stated[unread], *extents]), cover)
    if sum(counts) == 0:
        name, url = next(iter(urls.items()))
        convert(url, [], _target(stage, name, 0, 1), job, keep_empty=True)
    return f"wrote {sum(counts)} rows; skipped {counts.count(0)} of {len(urls)} files"


def _run(arguments: argparse.Namespace) -> None:
    urls = _list_files(arguments.input)
    _check_apart(arguments.input, arguments.output)
    with _staged(arguments.output) as stage, _connect(arguments):
        summary = _convert_all(arguments, urls, stage)
    print(summary, file=sys.stderr)


def main() -> int:
    arguments = parse(sys.argv[1:])
    return run_reporting("simdclip.dask", lambda: _run(arguments))
