"""Keeps apart the faces of a surface in space, such as a 3D building or a TIN.

Such a surface is stored as a multipolygon with Z, whose parts are its faces. Seen from above they
overlap or share edges, so the library merges them when it cuts one: a house would come back as its
floor. Each face is therefore clipped again by itself. Where that gives another number of polygons,
faces were merged, and it replaces the first answer. A valid multipolygon keeps its first answer.
"""

from __future__ import annotations

import itertools

import numpy as np

from .._arrays.ragged import Pieces, clip_ragged
from .._base.arrays import Array, offsets_of
from .._base.callers import warn
from .._base.options import CUT_END, CUT_START, Options
from .._window.shapes import Shape
from .wkb import UPRIGHT_FACE, joined, traits_of_wkb
from .wkb_tree import COLLECTION, LINE, MULTIPOLYGON, Node, encode, parse


def tree_at(values: Array, offsets: Array, row: int) -> Node:
    return parse(values[offsets[row] : offsets[row + 1]].tobytes())


def _as_separate_faces(node: Node) -> Node:
    """The library clips each member of a collection by itself."""
    type = COLLECTION if node.type == MULTIPOLYGON else node.type
    return node._replace(type=type, members=list(map(_as_separate_faces, node.members)))


def _rows_of(pieces: Pieces, source: int) -> range:
    return range(*np.searchsorted(pieces.source, [source, source + 1]))


def with_faces_apart(
    pieces: Pieces, given: dict[int, Node], window: Shape, options: Options
) -> Pieces:
    """`given` has the geometries of many faces that were cut, by their rising row numbers."""
    values, offsets = joined([encode(_as_separate_faces(node)) for node in given.values()])
    apart = clip_ragged(values, [offsets], window, options)
    apart = apart._replace(flags=apart.flags | CUT_START | CUT_END)
    (old_offsets,), done = pieces.levels, 0
    chunks, sizes, order, sources = [], [], [], []
    for index, (source, node) in enumerate(given.items()):
        old, new = _rows_of(pieces, source), _rows_of(apart, index)
        merged = [tree_at(pieces.values, old_offsets, row) for row in old]
        faces = [tree_at(apart.values, apart.levels[0], row) for row in new]
        if _polygon_count(merged) == _polygon_count(faces):
            continue
        if node.type == MULTIPOLYGON:
            faces = [Node(MULTIPOLYGON, row.form, [], list(row.polygons())) for row in faces]
        new_values, new_offsets = joined(list(map(encode, faces)))
        chunks += [pieces.values[old_offsets[done] : old_offsets[old.start]], new_values]
        sizes += [np.diff(old_offsets[done : old.start + 1]), np.diff(new_offsets)]
        order += [np.arange(done, old.start), np.arange(new.start, new.stop) + len(pieces.source)]
        sources += [pieces.source[done : old.start], np.full(len(new), source, np.intp)]
        done = old.stop
    if not chunks:
        return pieces
    rows = np.concatenate([*order, np.arange(done, len(pieces.source))])
    cells = [cell for cell in (pieces.cell, apart.cell) if cell is not None]
    return pieces._replace(
        values=np.concatenate([*chunks, pieces.values[old_offsets[done] :]]),
        levels=(offsets_of(np.concatenate([*sizes, np.diff(old_offsets[done:])])),),
        source=np.concatenate([*sources, pieces.source[done:]]),
        flags=np.concatenate([pieces.flags, apart.flags])[rows],
        cell=np.concatenate(cells)[rows] if cells else None,
    )


def _polygon_count(nodes: list[Node]) -> int:
    return sum(1 for node in nodes for _ in node.polygons())


def warn_of_cut_walls(
    values: Array, offsets: Array, rows: Array, window: Shape, options: Options
) -> None:
    """An upright face has no area in x and y, so nothing is left of it once it is cut."""
    options = options._replace(keep_misses=False)
    for start in range(0, len(rows), 64):  # The first cut wall ends the search.
        nodes = [tree_at(values, offsets, row) for row in rows[start : start + 64]]
        faces = [face for node in nodes for face in node.polygons()]
        traits = traits_of_wkb(*joined(list(map(encode, faces))), np.arange(len(faces)))
        walls = itertools.compress(faces, traits & UPRIGHT_FACE)
        outlines, ends = joined([encode(Node(LINE, w.form, w.paths[:1], [])) for w in walls])
        if (clip_ragged(outlines, [ends], window, options).flags & CUT_START).any():
            warn(
                "upright faces of a surface with Z, such as walls, are left out where they are cut"
            )
            return
