"""`python -m simdclip`: reads, clips and writes one batch of rows after another."""

from __future__ import annotations

import argparse
import contextlib
import functools
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._arrow.column import naming
from .._base.boxes import union
from .._base.callers import warn
from .._base.options import Options
from .._columns.features import cover_of
from .._columns.wkb import joined
from .._columns.wkb_clip import clip_wkb
from .._files.job import (
    Job,
    check_same_crs,
    clip_batch,
    columns_to_read,
    description_of,
    job_of,
    result_schema,
)
from .._files.messages import UsageError, run_reporting
from .._files.parquet_input import ParquetSource
from .._files.parquet_output import write_parquet
from .._files.source import Source, empty_table
from .._window.mistakes import beyond_antimeridian, check_extent
from .flags import parse
from .inputs import PARQUET_SUFFIXES, Input, aligned, common_schema, find_inputs, open_input
from .progress import Progress
from .spool import PLACEHOLDER, Spool, by_name, conformed
from .staging import Stage, staged


class _Run:
    """The inputs, the job, and the rows that these give. Only one further input is open at once."""

    def __init__(self, flags: argparse.Namespace, inputs: list[Input]) -> None:
        self._flags, self._inputs = flags, inputs
        with _reading(inputs[0]):
            self.first = open_input(inputs[0], flags)
        keys = tuple({key: None for given in inputs for key in given.keys})
        self._job = _job(flags, self.first)._replace(reserved=keys)
        schemas, counts = [], []
        for given, source in self._sources():
            check_same_crs(given.name, source.crs, self.first.crs)
            if source.epoch != self.first.epoch:
                warn(f"{given.name} has another coordinate epoch than the first file, and loses it")
            with _reading(given):
                no_rows = empty_table(result_schema(source, self._job))
            schemas.append(aligned(no_rows, given, source, self.first, flags.select).schema)
            counts.append(source.row_count)
        self.schema = common_schema(schemas)
        total = None if None in counts else sum(filter(None, counts))
        self.progress = Progress(total, not flags.quiet)
        self.rows_read = self.rows_written = 0

    def _sources(self) -> Iterator[tuple[Input, Source]]:
        yield self._inputs[0], self.first
        for given in self._inputs[1:]:
            with _reading(given):
                source = open_input(given, self._flags)
            yield given, source

    def results(self) -> Iterator[Any]:
        job, extent = self._job, np.full(4, np.nan)
        cover = None if self._flags.ignore_boxes else job.cover()
        may_wrap = beyond_antimeridian(cover_of(job.window)) is not None
        for given, source in self._sources():
            before = self.rows_read
            with _reading(given):
                for batch in source.batches(columns_to_read(source, job), cover):
                    table = clip_batch(source, batch, job)
                    self.rows_read = before + int(batch.positions[-1]) + 1
                    self.rows_written += len(table)
                    self.progress.show(self.rows_read)
                    # The extent serves only to explain a window that is a likely slip.
                    if may_wrap or self.rows_written == 0 or cover is None:
                        extent = union(np.vstack([extent, source.geometry(batch.table).boxes()]))
                    if len(table):
                        table = aligned(table, given, source, self.first, job.fields)
                        yield conformed(table, self.schema)
            extent = union(np.array([extent, source.stated_extent()]))
            self.rows_read = max(self.rows_read, before + (source.row_count or 0))
        if may_wrap or self.rows_written == 0 or cover is None:
            check_extent(extent[None], cover_of(job.window))


@contextlib.contextmanager
def _naming(place: str, path: str = "") -> Iterator[None]:
    """Starts an error with its place. pyogrio raises RuntimeError, and a wrong column TypeError."""
    with naming(place):
        try:
            yield
        except (RuntimeError, TypeError) as error:
            raise ValueError(str(error).removeprefix(f"{path}: ")) from None


def _reading(given: Input) -> contextlib.AbstractContextManager[None]:
    return _naming(given.name, given.path)


def _job(flags: argparse.Namespace, source: Source) -> Job:
    options = Options(threads=flags.threads, isa=flags.isa, join_rings=flags.join_rings)
    try:
        options.native()
        if not getattr(flags, "polygons", None):
            job = job_of(flags, source, options)
            if type(job.window) is tuple:  # The library checks a rectangle at each call.
                clip_wkb(*joined([]), job.window, Options())
            return job
    except (ValueError, OverflowError) as error:
        raise UsageError(error) from None
    with _naming(flags.polygons if len(flags.polygons) < 200 else "--polygon", flags.polygons):
        return job_of(flags, source, options)


def _destination(flags: argparse.Namespace) -> tuple[Path | None, str]:
    """The folder of the output, or None for a stream, and the template of its paths in there."""
    text = flags.output
    if getattr(flags, "zoom", None) is not None:
        text = text.replace("{zoom}", str(flags.zoom))
    path = Path(text)
    if text == "-" or path.is_fifo() or path.is_char_device():
        if text == "-" and flags.format is None and sys.stdout.isatty():
            raise UsageError("GeoParquet is not for a terminal; name a file with -o")
        return None, "output" if flags.format else "output.parquet"
    if not PLACEHOLDER.search(text):
        if not path.parent.is_dir():
            raise FileNotFoundError(f"there is no folder {path.parent}")
        path = path.resolve()  # A link stays, and what it points to is replaced.
        return path.parent, path.name
    fixed = next(i for i, part in enumerate(path.parts) if PLACEHOLDER.search(part))
    return Path(*path.parts[:fixed]).absolute(), "/".join(path.parts[fixed:])


def _driver(template: str, format: str | None) -> str | None:
    """None for GeoParquet."""
    if (f".{format}" if format else Path(template).suffix).lower() in PARQUET_SUFFIXES:
        return None
    from .gdal_output import driver_for  # It needs pyogrio, which is slow to import.

    return driver_for(template, format)


def _write(run: _Run, stage: Stage, template: str, driver: str | None, flags: Any) -> None:
    source, schema = run.first, run.schema
    options = source.write_options() if isinstance(source, ParquetSource) else {}

    def write(name: str, tables: Any) -> None:
        path = stage.place_for(name)
        if driver is None:
            write_parquet(str(path), schema, description_of(source, schema), tables(), **options)
            return
        from .gdal_output import write_with_gdal

        with _naming(f"writing {name}"):
            write_with_gdal(path, driver, schema, tables, source, flags)

    names = PLACEHOLDER.findall(template)
    if unknown := [name for name in names if name not in schema.names or name == source.name]:
        raise UsageError(
            f"-o names {{{unknown[0]}}}, but the columns are: {', '.join(schema.names)}"
        )
    if driver is None and not names:
        write(template, run.results)
        return
    with (stage.scratch / "spool").open("w+b") as file:
        spool = Spool(file, schema)
        for table in run.results():
            for name, rows in by_name(table, template):
                spool.add(name, rows)
        for name in list(spool.places) if names else [template]:
            write(name, functools.partial(spool.tables, name))


def _run(flags: argparse.Namespace) -> None:
    root, template = _destination(flags)
    driver = _driver(template, flags.format)
    if driver is None and (flags.layer_option or flags.dataset_option):
        raise UsageError("--layer-option and --dataset-option do not apply to GeoParquet")
    names = *flags.inputs, getattr(flags, "polygons", None) or ""
    given = [Path(name) for name in names if os.path.exists(name)]
    for folder in filter(Path.is_dir, given):
        # Files put under a dataset become part of it, and would double its rows.
        if root is not None and root.resolve().is_relative_to(folder.resolve()):
            raise UsageError(f"{flags.output} lies within the input {folder}")
    with staged(root, given, not flags.no_clobber) as stage:
        if root is not None:
            stage.check(root / template)
        run = _Run(flags, list(find_inputs(flags.inputs, stage.scratch)))
        try:
            _write(run, stage, template, driver, flags)
        finally:
            run.progress.erase()
        if root is None:
            stage.copy_to(None if flags.output == "-" else Path(flags.output))
        else:
            stage.publish()
    if not flags.quiet:
        print(f"wrote {run.rows_written} rows from {run.rows_read}", file=sys.stderr)


def main() -> int:
    flags = parse(sys.argv[1:])
    return run_reporting("simdclip", lambda: _run(flags))
