"""One WKB geometry as a tree, for the few rows that must be rebuilt before or after a clip."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array

POINT, LINE, POLYGON, MULTIPOLYGON, COLLECTION = 1, 2, 3, 6, 7
# A polyhedral surface and a TIN are stored like a multipolygon, and a triangle like a polygon.
_STORED_LIKE = {15: MULTIPOLYGON, 16: MULTIPOLYGON, 17: POLYGON}
# The extended WKB of PostGIS has these bits, where the ISO form adds 1000 for Z and 2000 for M.
_Z_BIT, _M_BIT, _SRID_BIT = 1 << 31, 1 << 30, 1 << 29
_GEOPACKAGE_HEADER_SIZES = 8, 40, 56, 56, 72


class Form(NamedTuple):
    """What the header of a geometry says, apart from its type."""

    order: str
    axes: str
    is_extended: bool
    srid: int | None


class Node(NamedTuple):
    type: int
    form: Form
    paths: list[Array]
    """A point, a line or a polygon's rings, with a column for each of x, y, z and m."""
    members: list[Node]

    def polygons(self) -> Iterator[Node]:
        if self.type == POLYGON and self.paths:
            yield self
        for member in self.members:
            yield from member.polygons()


def parse(blob: bytes) -> Node:
    """Raises ValueError for a curve, and for bytes that are not one whole geometry."""
    try:
        start = _GEOPACKAGE_HEADER_SIZES[blob[3] >> 1 & 7] if blob[:2] == b"GP" else 0
        node, end = _read(blob, start)
    except (struct.error, IndexError, RecursionError) as error:
        raise ValueError(str(error)) from None
    if end != len(blob):
        raise ValueError("bytes follow the geometry")
    return node


def _read(blob: bytes, at: int) -> tuple[Node, int]:
    order = "><"[blob[at]]
    at += 1

    def word() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(order + "I", blob, at - 4)[0])

    def path(count: int) -> Array:
        nonlocal at
        given = np.frombuffer(blob, order + "f8", count * len(axes), at).reshape(count, len(axes))
        at += given.nbytes
        vertices = np.full((count, 4), np.nan)
        vertices[:, _columns(axes)] = given
        return vertices

    code = word()
    thousands, type = divmod(code % _SRID_BIT, 1000)
    has_z, has_m = code & _Z_BIT or thousands & 1, code & _M_BIT or thousands & 2
    axes = "xy" + "z" * bool(has_z) + "m" * bool(has_m)
    form = Form(order, axes, code >= _SRID_BIT, word() if code & _SRID_BIT else None)
    node = Node(_STORED_LIKE.get(type, type), form, [], [])
    if not POINT <= node.type <= COLLECTION:
        raise ValueError("the type is a curve, or unknown")
    if node.type == POINT:
        node.paths.append(path(1))
    elif node.type <= POLYGON:
        node.paths.extend(path(word()) for _ in range(1 if node.type == LINE else word()))
    else:
        for _ in range(word()):
            member, at = _read(blob, at)
            node.members.append(member)
    return node, at


def _columns(axes: str) -> list[int]:
    return ["xyzm".index(axis) for axis in axes]


def _axes_in(node: Node) -> set[str]:
    return set(node.form.axes).union(*map(_axes_in, node.members))


def encode(node: Node) -> bytes:
    """Every member gets each axis that any has, with NaN where it had none."""
    axes = "".join(sorted(_axes_in(node), key="xyzm".index))
    return b"".join(_write(node, node.form._replace(axes=axes)))


def _write(node: Node, form: Form) -> Iterator[bytes]:
    order, axes, is_extended, srid = form
    z, m = (_Z_BIT, _M_BIT) if is_extended else (1000, 2000)
    code = node.type + z * ("z" in axes) + m * ("m" in axes)
    words = [code] if srid is None else [code + _SRID_BIT, srid]
    if node.type >= POLYGON:
        words.append(len(node.paths) + len(node.members))
    yield struct.pack(f"{order}B{len(words)}I", order == "<", *words)
    for path in node.paths:
        if node.type != POINT:
            yield struct.pack(order + "I", len(path))
        yield path[:, _columns(axes)].astype(order + "f8").tobytes()
    for member in node.members:
        yield from _write(member, form._replace(srid=None))
