"""Windows from matplotlib."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.arrays import Array, offsets_of

_CURVE_STEPS = 64


def path_rings(path: Any) -> tuple[Array, Array]:
    """The coordinates and ring offsets of a Path.

    Its own `to_polygons` takes units for pixels, and would turn a unit circle into an octagon.
    """
    if path.codes is None:
        return path.vertices, np.array([0, len(path.vertices)])
    steps = np.linspace(0, 1, _CURVE_STEPS + 1)[1:]
    rings: list[list[Array]] = []
    for curve, code in path.iter_bezier(simplify=False, remove_nans=False):
        if code == path.MOVETO:
            rings.append([])
        rings[-1].append(curve(steps) if curve.degree > 1 else curve.control_points[-1:])
    if not rings:
        raise ValueError("the window is an empty Path")
    joined = [np.concatenate(ring) for ring in rings]
    return np.concatenate(joined), offsets_of(np.array([len(ring) for ring in joined]))
