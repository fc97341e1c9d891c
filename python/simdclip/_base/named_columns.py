"""Finds the coordinates among the named columns of a DataFrame or an Arrow table."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .callers import is_instance, warn

_AXES = {
    name: axis
    for axis, names in enumerate(
        ["x lon lng long longitude easting", "y lat latitude northing", "z", "w"]
    )
    for name in names.split()
}
# What the names of a segment's start and end have beside the axis.
_ENDS = [
    *(("0", "1"), ("1", "2"), ("from", "to"), ("start", "end"), ("begin", "end")),
    *(("start", "stop"), ("src", "dst"), ("source", "target"), ("a", "b"), ("o", "d")),
    *(("origin", "destination"), ("origin", "dest"), ("orig", "dest"), ("pickup", "dropoff")),
    *(("src", "dest"), ("", "end"), ("", "2"), ("", "to")),
]
_BOUNDS = [
    *("xmin ymin zmin xmax ymax zmax", "minx miny minz maxx maxy maxz"),
    *("xmin ymin xmax ymax", "minx miny maxx maxy", "west south east north"),
]


def _plain(name: object) -> str:
    """Its letters and digits, up to a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", str(name).lower())


def _names_of(table: Any) -> list[Any]:
    """None unless there are names: a frame made from an array has only numbers."""
    names = list(getattr(table, "column_names", getattr(table, "columns", [])))
    return names if any(isinstance(name, str) and not name.isdecimal() for name in names) else []


def _outer_words(name: object) -> tuple[str, int | None]:
    """The first word, and the axis that the last one names, as in start_station_latitude."""
    words = re.findall("[a-z]+|[0-9]+", str(name).lower()) or [""]
    return words[0], _AXES.get(words[-1])


def _axes_marked(names: list[Any], mark: str) -> list[Any]:
    """The columns of x, y and as many further axes as there are, whose names have this mark."""
    spellings = {text: axis for word, axis in _AXES.items() for text in (word + mark, mark + word)}
    found: list[Any] = []
    for axis in range(4):
        matches = [name for name in names if spellings.get(_plain(name)) == axis]
        if not matches and mark:
            matches = [name for name in names if _outer_words(name) == (mark, axis)]
        if len(matches) > 1 and axis < 2:
            raise ValueError(f"the columns {matches} name the same coordinate; select those to use")
        if len(matches) != 1:
            break
        found += matches
    return found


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
    ways: list[list[Any]] = []
    for marks in _ENDS:
        # Beside a pair with names of its own, a plain x and y are a third point.
        if marks[0] or not ways:
            start, end = (_axes_marked(names, mark) for mark in marks)
            if (size := min(len(start), len(end))) >= 2:
                ways.append(start[:size] + end[:size])
    if not ways:
        return _in_given_order(table, names, "x0, y0, x1, y1, or with z and w after each y")
    if len(ways) > 1:
        warn(f"the columns {ways[0]} are taken for the segments, and not {ways[1]}")
    return _stack(table, ways[0])


def vertex_rows(table: Any, *, with_attributes: bool) -> Any:
    """Rows of x and y. If wanted, z, w and then the other columns follow."""
    if not (names := _names_of(table)):
        return table
    position = _axes_marked(names, "")[: 4 if with_attributes else 2]
    if len(position) < 2:
        return _in_given_order(table, names, "x, y")
    others = [name for name in names if with_attributes and name not in position]
    return _stack(table, position + others)


def named_bounds(bounds: Any) -> Any:
    """A Series with the labels of a box, with the low corner first."""
    if is_instance(bounds, "pandas", "Series"):
        labels = {_plain(label): label for label in bounds.index}
        for order in map(str.split, _BOUNDS):
            if labels.keys() >= set(order):
                return [bounds[labels[name]] for name in order]
    return bounds
