"""Filled polygons in NumPy arrays: coordinates plus offsets."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arrays import Array, as_offsets
from .._base.options import Keep, Options
from .._window.mistakes import checked_window
from .._window.shapes import Window
from .ragged import as_vertices, clip_ragged


@dataclass(frozen=True, eq=False)
class Areas:
    """The answer of `clip_areas`. An array that was not asked for is None."""

    coordinates: NDArray[np.floating[Any]]
    offsets: tuple[NDArray[np.int64], ...]
    """Those of the rings, the parts and the pieces. Each piece is a multipolygon."""
    source: NDArray[np.intp] | None
    """The index of each piece's input area."""
    flags: NDArray[np.uint8] | None
    """CUT_START and CUT_END unless the piece is its whole input, and OUTSIDE."""
    cell: NDArray[np.uint64] | None
    """Each piece's cell in a grid, or its zone."""
    invalid: int
    """How many input parts were dropped for a NaN or infinite position."""


def clip_areas(
    coordinates: ArrayLike,
    offsets: ArrayLike | tuple[ArrayLike, ...],
    window: Window,
    *,
    algorithm: str = "exact",
    keep: Keep = "inside",
    whole_by_index: bool = False,
    threads: int = 1,
    isa: str | None = None,
    out: tuple[Array, Array, Array, Array] | None = None,
    source: bool | Array = False,
    flags: bool | Array = False,
    cell: bool | Array = True,
) -> Areas:
    """Clips filled polygons, giving a multipolygon for each area and side or cell, in input order.

    A row of `coordinates` is x, y and any attributes, in float64 or float32. `offsets` is a tuple,
    innermost first, as `shapely.to_ragged_array` gives it: those of the rings, of the polygons (a
    shell and then its holes) and of the multipolygons. Where levels are left out, each ring or
    polygon stands alone.

    `window` is (xmin, ymin, xmax, ymax), a Polygon, a Grid, Zones, or a matplotlib Bbox or Path.

    With `whole_by_index`, a piece that is its whole area is empty, and `source` names it.

    `out` receives the coordinates and the three int64 offsets. The arguments after it ask for the
    members of `Areas`: pass True, or an array to fill.
    """
    options = Options(
        keep, threads=threads, isa=isa, algorithm=algorithm, whole_by_index=whole_by_index
    )
    given = as_vertices(coordinates), as_levels(offsets), checked_window(window)
    return Areas(*clip_ragged(*given, options, out, source, flags, cell))


def as_levels(offsets: ArrayLike | tuple[ArrayLike, ...]) -> list[Array]:
    """The offsets of the rings, the parts and the areas."""
    given: Any = offsets
    if not (isinstance(given, tuple | list) and given and np.ndim(given[0]) > 0):
        given = (given,)
    if len(given) > 3:
        raise ValueError(f"offsets has {len(given)} levels, not 1, 2 or 3")
    levels = [as_offsets(f"offsets[{i}]", level) for i, level in enumerate(given)]
    while len(levels) < 3:
        levels.append(np.arange(len(levels[-1])))
    return levels
