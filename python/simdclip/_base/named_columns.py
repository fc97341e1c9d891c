"""Finds the coordinates among the named columns of a DataFrame or an Arrow table."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .. import _native
from .callers import is_instance, warn

_BOUNDS = [
    *("xmin ymin zmin xmax ymax zmax", "minx miny minz maxx maxy maxz"),
    *("xmin ymin xmax ymax", "minx miny maxx maxy", "west south east north"),
]


def as_utf8(name: object) -> bytes:
    """Text for the rules in C. A file name may hold surrogates, and a NUL would end the text."""
    return str(name).replace("\0", " ").encode(errors="backslashreplace")


def _names_of(table: Any) -> list[Any]:
    """None unless there are names: a frame made from an array has only numbers."""
    names = list(getattr(table, "column_names", getattr(table, "columns", [])))
    return names if any(isinstance(name, str) and not name.isdecimal() for name in names) else []


def _ways_to_read(names: list[Any], *, are_segments: bool, with_z_and_w: bool) -> list[list[Any]]:
    """Up to two choices of the columns that hold the coordinates, the best first."""
    ways = _native.find_coordinates(list(map(as_utf8, names)), are_segments, with_z_and_w)
    if ways and (problem := ways[0][1]):
        raise ValueError(f"{problem}, among {names}; select those to use")
    return [[names[place] for place in places] for places, _ in ways]


def _stack(table: Any, names: list[Any]) -> Any:
    """Whole numbers beside floats are converted, as the frame itself would do."""
    return np.column_stack([np.asarray(table[name]) for name in names])


def _in_given_order(table: Any, names: list[Any], meaning: str) -> Any:
    warn(f"the columns {names} have no known names, so they are taken in order, as {meaning}")
    return table


def segment_rows(table: Any) -> Any:
    """Rows of the start and then the end. What has no named columns is left as it is."""
    if not (names := _names_of(table)):
        return table
    ways = _ways_to_read(names, are_segments=True, with_z_and_w=True)
    if not ways:
        return _in_given_order(table, names, "x0, y0, x1, y1, or with z and w after each y")
    if len(ways) > 1:
        warn(f"the columns {ways[0]} are taken for the segments, and not {ways[1]}")
    return _stack(table, ways[0])


def vertex_rows(table: Any, *, with_attributes: bool) -> Any:
    """Rows of x and y. If wanted, z, w and then the other columns follow."""
    if not (names := _names_of(table)):
        return table
    ways = _ways_to_read(names, are_segments=False, with_z_and_w=with_attributes)
    if not ways:
        return _in_given_order(table, names, "x, y")
    position = ways[0]
    others = [name for name in names if with_attributes and name not in position]
    return _stack(table, position + others)


def named_bounds(bounds: Any) -> Any:
    """A Series with the labels of a box, with the low corner first."""
    if is_instance(bounds, "pandas", "Series"):
        # Only a label's letters and digits count, up to a unit in brackets.
        labels = {re.sub(r"[(\[].*|[\W_]", "", str(label).lower()): label for label in bounds.index}
        for order in map(str.split, _BOUNDS):
            if labels.keys() >= set(order):
                return [bounds[labels[name]] for name in order]
    return bounds
