"""Sorts rows by the file that they will go to, on disk, so that one file is open at a time."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import pyarrow as pa

from .._arrow.take import take

PLACEHOLDER = re.compile(r"\{([^{}]+)\}")
# What some file system forbids, or reads as another folder.
_UNSAFE = re.compile(r'[\x00-\x1f/\\:*?"<>|%]|^\.|[. ]$')


def _path_part(value: object) -> str:
    """Escaped as in a URL, so that it cannot lead to another folder."""
    if value is None or value == "":
        return "unnamed"
    return _UNSAFE.sub(lambda found: f"%{ord(found[0]):02X}", str(value))


def by_name(table: Any, template: str) -> Iterator[tuple[str, Any]]:
    """The rows for each path that the template gives, when its {COLUMN}s are filled in."""
    if not (names := PLACEHOLDER.findall(template)):
        yield template, table
        return
    groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
    parts = [map(_path_part, table[name].to_pylist()) for name in names]
    for row, key in enumerate(zip(*parts, strict=True)):
        groups[key].append(row)
    texts = PLACEHOLDER.split(template)
    for key, rows in groups.items():
        texts[1::2] = key
        arrays = [take(column, np.array(rows)) for column in table.columns]
        yield "".join(texts), pa.Table.from_arrays(arrays, schema=table.schema)


class Spool:
    def __init__(self, file: IO[bytes], schema: Any) -> None:
        self._file, self._schema = file, schema
        self.places: dict[str, list[tuple[int, int]]] = defaultdict(list)
        """For each name, the offset and size of each of its tables."""

    def add(self, name: str, table: Any) -> None:
        data = pa.BufferOutputStream()
        with pa.ipc.new_stream(data, table.schema.remove_metadata()) as writer:
            writer.write_table(table)
        self.places[name].append((self._file.seek(0, 2), self._file.write(data.getvalue())))

    def tables(self, name: str) -> Iterator[Any]:
        for offset, size in self.places[name]:
            self._file.seek(offset)
            yield conformed(pa.ipc.open_stream(self._file.read(size)).read_all(), self._schema)


def conformed(table: Any, schema: Any) -> Any:
    """With the columns and types of the schema. Those that it lacks are null."""
    arrays = []
    for field in schema:
        has_it = field.name in table.column_names
        array = table[field.name] if has_it else pa.nulls(len(table), field.type)
        if array.type != field.type and isinstance(array.type, pa.BaseExtensionType):
            array = array.cast(array.type.storage_type)
        arrays.append(array if array.type == field.type else array.cast(field.type))
    return pa.Table.from_arrays(arrays, schema=schema)
