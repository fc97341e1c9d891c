"""Windows from matplotlib.

matplotlib fills a Path by the non-zero rule: a point is inside if the subpaths, counted with their
directions, wind around it. A `Polygon` is a union of parts, each filled even-odd. The two agree if
each subpath is a part, except that one which runs against a subpath around it is a hole of that.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arrays import Array, Rings, offsets_of
from .._base.callers import warn

_CURVE_STEPS = 64
# The most pairs of a point and an edge that are tested at once, and in checking a whole Path.
_PAIRS_AT_ONCE, _PAIRS_IN_ALL = 1 << 18, 1 << 23


def _subpaths(path: Any) -> list[Array]:
    """Its own `to_polygons` takes units for pixels, and would make an octagon of a unit circle."""
    if path.codes is None:
        return [np.asarray(path.vertices, float)]
    steps = np.linspace(0, 1, _CURVE_STEPS + 1)[1:]
    rings: list[list[Array]] = []
    for curve, code in path.iter_bezier(simplify=False, remove_nans=False):
        if code == path.MOVETO:
            rings.append([])
        rings[-1].append(curve(steps) if curve.degree > 1 else curve.control_points[-1:])
    return [np.concatenate(ring) for ring in rings]


def _area(ring: Array) -> float:
    """Twice the area, and negative for a ring that runs clockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1])


def _windings(ring: Array, points: Array) -> Array:
    """How often the ring winds counterclockwise around each point."""
    (x0, y0), (x1, y1) = ring.T, np.roll(ring, -1, axis=0).T
    windings = np.zeros(len(points), int)
    near = np.flatnonzero(((points >= ring.min(axis=0)) & (points <= ring.max(axis=0))).all(axis=1))
    for rows in np.array_split(near, len(near) * len(ring) // _PAIRS_AT_ONCE + 1):
        x, y = points[rows].T[:, :, None]
        side = (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)
        up, down = (y0 <= y) & (y < y1) & (side > 0), (y1 <= y) & (y < y0) & (side < 0)
        windings[rows] = up.sum(axis=1) - down.sum(axis=1)
    return windings


def _beside_edges(ring: Array, count: int) -> tuple[Array, Array]:
    """Points just left and just right of up to `count` edges, spread around the ring."""
    ends = np.roll(ring, -1, axis=0)
    edges = np.flatnonzero((ring != ends).any(axis=1))
    edges = edges[:: len(edges) // count + 1]
    along = ends[edges] - ring[edges]
    # The middle of an edge is often where another one meets it.
    places, step = ring[edges] + 0.437 * along, 1e-5 * along[:, ::-1] * (-1, 1)
    return places + step, places - step


def _parts(rings: list[Array]) -> list[list[Array]]:
    """Takes the rings from the largest down, so that a shell is known before its holes."""
    rings = sorted(rings, key=lambda ring: -abs(_area(ring)))
    signs = np.sign([_area(ring) for ring in rings])
    boxes = np.array([[*ring.min(axis=0), *-ring.max(axis=0)] for ring in rings])
    parts: dict[int, list[int]] = {}
    for i, ring in enumerate(rings):
        within = _beside_edges(ring, 16)[int(signs[i] < 0)]
        larger = np.flatnonzero((boxes[:i] <= boxes[i]).all(axis=1))
        around = [int(j) for j in larger if _windings(rings[j], within).all()]
        shells = [j for j in around if j in parts and not set(parts[j][1:]).intersection(around)]
        if opposed := [j for j in shells if signs[j] == -signs[i]]:
            parts[opposed[-1]].append(i)
        else:
            parts[i] = [i]
    return [[rings[i] for i in part] for part in parts.values()]


def _check_fill(parts: list[list[Array]]) -> None:
    """Compares the two rules beside the edges. They differ where directions cancel or add up."""
    rings = [ring for part in parts for ring in part]
    count = _PAIRS_IN_ALL // (2 * len(rings) * sum(map(len, rings))) + 1
    points = np.concatenate([side for ring in rings for side in _beside_edges(ring, count)])
    total, covered = np.zeros(len(points), int), np.zeros(len(points), bool)
    for part in parts:
        windings = sum(_windings(ring, points) for ring in part)
        total += windings
        covered |= windings % 2 == 1
    if (covered != (total != 0)).any():
        warn(
            "the Path overlaps itself in a way that matplotlib fills otherwise; here each subpath"
            " is filled even-odd, and only one that lies wholly within another can be a hole"
        )


def path_rings(path: Any) -> Rings:
    """The coordinates, ring offsets and part offsets of a Path."""
    rings = [ring for ring in _subpaths(path) if len(ring) >= 3]
    if not rings:
        return np.empty((0, 2)), np.zeros(1, np.int64), np.zeros(1, np.int64)
    parts = [rings]
    if all(np.isfinite(ring).all() for ring in rings):  # Else the library names the bad vertex.
        _check_fill(parts := _parts(rings))
    rings = [ring for part in parts for ring in part]
    ring_sizes, part_sizes = np.array(list(map(len, rings))), np.array(list(map(len, parts)))
    return np.concatenate(rings), offsets_of(ring_sizes), offsets_of(part_sizes)
