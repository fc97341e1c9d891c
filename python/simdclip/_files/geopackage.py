"""Asks a GeoPackage, which is an SQLite database, for what pyogrio does not report."""

from __future__ import annotations

import contextlib
import sqlite3
from pathlib import Path
from typing import Any


def query(path: str, statement: str, *values: str) -> list[Any]:
    """The first value of each row. There are none in another format, or if a table is missing."""
    if not (path.lower().endswith(".gpkg") and Path(path).is_file()):
        return []
    try:
        address = f"{Path(path).resolve().as_uri()}?mode=ro"
        with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
            return [row[0] for row in database.execute(statement, values)]
    except sqlite3.Error:
        return []


def epoch_in(path: str, layer: str | None) -> float | None:
    """The coordinate epoch of a layer, or of the only one."""
    statement = (
        "select epoch from gpkg_spatial_ref_sys join gpkg_geometry_columns using (srs_id)"
        " where ?1 in ('', table_name)"
    )
    return next(iter(query(path, statement, layer or "")), None)
