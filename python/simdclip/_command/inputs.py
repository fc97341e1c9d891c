"""Finds and opens the input files, whose rows all go into one table."""

from __future__ import annotations

import argparse
import contextlib
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa

from .._arrow.geoarrow import WKB
from .._files.datasets import is_data, partition_keys
from .._files.messages import UsageError
from .._files.parquet_input import ParquetSource
from .._files.source import Source
from .._window.crs import read_crs

PARQUET_SUFFIXES = ".parquet", ".geoparquet", ".pq", ".parq"


class Input(NamedTuple):
    path: str
    name: str
    """For messages."""
    keys: dict[str, str | None]
    """The fields that its folders give to all its rows."""


def _is_parquet(path: Path) -> bool:
    if path.suffix.lower() in PARQUET_SUFFIXES or not path.is_file():
        return path.suffix.lower() in PARQUET_SUFFIXES
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def find_inputs(names: list[str], scratch: Path) -> Iterator[Input]:
    """Standard input and pipes are copied first, since Parquet is read from its end."""
    for index, name in enumerate(names):
        path = Path(name)
        if name == "-" or path.is_fifo():
            opened = contextlib.nullcontext(sys.stdin.buffer) if name == "-" else path.open("rb")
            with opened as stream, (copy := scratch / f"input{index}").open("wb") as file:
                shutil.copyfileobj(stream, file)
            yield Input(str(copy), "standard input" if name == "-" else name, {})
            continue
        if not path.exists() and not name.startswith("/vsi"):
            raise FileNotFoundError(f"there is no file at {name}")
        files = {file.relative_to(path).as_posix(): file for file in sorted(path.rglob("*"))}
        files = {inner: file for inner, file in files.items() if is_data(inner) and file.is_file()}
        if any(map(_is_parquet, files.values())):
            yield from (Input(str(f), str(f), partition_keys(inner)) for inner, f in files.items())
        else:  # GDAL reads some folders too, such as a geodatabase.
            yield Input(name, name, {})


def open_input(given: Input, flags: argparse.Namespace) -> Source:
    source: Source
    if _is_parquet(Path(given.path)):
        if flags.layer or flags.where or flags.encoding:
            raise UsageError("--layer, --where and --encoding do not apply to GeoParquet")
        source = ParquetSource(given.path)
    else:
        from .gdal_input import GdalSource  # It needs pyogrio, which is slow to import.

        source = GdalSource(given.path, flags)
    if flags.crs:
        try:
            source.assume_crs(read_crs(flags.crs).to_json_dict())
        except RuntimeError as error:
            raise UsageError(f"--crs: {error}") from None
    return source


def aligned(table: Any, given: Input, source: Source, first: Source, fields: Any) -> Any:
    """A result's rows with their partition keys, and the first input's name for the geometries."""
    if source.schema is not first.schema:
        table = table.drop_columns(list(source.box_columns() & set(table.column_names)))
        names = [first.name if name == source.name else name for name in table.column_names]
        table = table.rename_columns(names)
    for name, value in given.keys.items():
        if name not in table.column_names and (fields is None or name in fields):
            table = table.append_column(name, pa.repeat(pa.scalar(value, pa.string()), len(table)))
    return table


def _is_typed(field: Any) -> bool:
    return getattr(field.type, "extension_name", None) == WKB


def common_schema(schemas: list[Any]) -> Any:
    """Has the columns of all. Where types differ, it has one that holds the values of each."""
    if all(schema.equals(schemas[0]) for schema in schemas):
        return schemas[0]
    # The geometries of one input may have Parquet's own type, and those of another not.
    typed = {field.name: field for field in schemas[0] if _is_typed(field)}
    plain = [
        pa.schema(f.with_type(f.type.storage_type) if _is_typed(f) else f for f in schema)
        for schema in schemas
    ]
    try:
        merged = pa.unify_schemas(plain, promote_options="permissive")
    except pa.ArrowException as error:
        raise ValueError(f"the inputs do not fit one table: {error}") from None
    fields = [typed.get(field.name, field).with_nullable(True) for field in merged]
    return pa.schema(fields, schemas[0].metadata)
