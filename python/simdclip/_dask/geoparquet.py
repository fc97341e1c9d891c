"""The two tasks of the Dask command: surveying a GeoParquet file, and clipping a stretch of it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import fsspec
import numpy as np

from .._arrow.column import naming
from .._base.arrays import Array
from .._base.boxes import union
from .._base.callers import collected_warnings
from .._files.job import Job, clip_batch, columns_to_read, description_of, result_schema
from .._files.parquet_input import ParquetSource
from .._files.parquet_output import write_parquet
from .._window.shapes import Bounds

_PARTITION_BYTES = 128 << 20


class Survey(NamedTuple):
    """What a file's metadata says. `bounds` is infinite where it has none."""

    crs: Any
    epoch: float | None
    bounds: Bounds
    partitions: list[list[int]]
    """Runs of row groups."""


class Outcome(NamedTuple):
    rows: int
    extent: Array
    """Of the input."""
    warnings: list[str]
    """For the client to show, since a worker's own messages reach nobody."""


def survey(url: str) -> Survey:
    with naming(url), fsspec.open(url) as stream:
        source = ParquetSource(stream)
    partitions: list[list[int]] = [[]]
    size = 0
    for group in source.groups:
        if size >= _PARTITION_BYTES:
            partitions.append([])
            size = 0
        partitions[-1].append(group)
        size += source.file.metadata.row_group(group).total_byte_size
    box = source.described.get("bbox") or [np.nan] * 4
    (xmin, ymin), (xmax, ymax) = box[:2], box[len(box) // 2 :][:2]
    if not xmin <= xmax:  # The box crosses the antimeridian, or there is none.
        xmin, xmax = -np.inf, np.inf
    if not ymin <= ymax:
        ymin, ymax = -np.inf, np.inf
    return Survey(source.crs, source.epoch, (xmin, ymin, xmax, ymax), partitions)


def convert(
    url: str, groups: list[int], target: str, job: Job, keep_empty: bool = False
) -> Outcome:
    """Running it again replaces the target."""
    extents = [np.full(4, np.nan)]
    counts: list[int] = []

    def results() -> Iterator[Any]:
        for batch in source.batches(columns_to_read(source, job)):
            extents.append(union(source.geometry(batch.table).boxes()))
            if len(table := clip_batch(source, batch, job)):
                counts.append(len(table))
                yield table

    with naming(url), fsspec.open(url) as stream, collected_warnings() as said:
        source = ParquetSource(stream)
        source.groups = groups
        schema, tables = result_schema(source, job), results()
        # An empty file has no box, and one such file stops dask-geopandas from skipping any.
        if (first := list(itertools.islice(tables, 1))) or keep_empty:
            # After a failure the folder is gone, and a late task must not bring it back.
            with fsspec.open(target, "wb", auto_mkdir=False) as output:
                description, options = description_of(source, schema), source.write_options()
                write_parquet(
                    output, schema, description, itertools.chain(first, tables), **options
                )
    return Outcome(sum(counts), union(np.array(extents)), said)
