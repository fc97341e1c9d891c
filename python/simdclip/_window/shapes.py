"""What lines are clipped against."""

from __future__ import annotations

import copy
import functools
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._base.arrays import TYPES, Array, as_offsets
from .._base.boxes import boxes_of_runs
from .._base.callers import is_instance, is_main_thread, warn
from .._base.named_columns import named_bounds, vertex_rows
from .._base.options import Options, choice
from .._base.waiting import run_interruptibly
from .plotting import path_rings

Volume: TypeAlias = Literal["pyramid", "frustum-gl", "frustum-zero-to-one"]
Bounds: TypeAlias = tuple[float, ...]

# The numbers of simdclip_shape.
_RECT, _POLYGON, _GRID, _FIRST_VOLUME, _BOX, _ZONES = 0, 1, 2, 3, 6, 7
_NO_BOUNDS = (0.0,) * 6
_FLOAT64 = np.dtype(np.float64)
_REALS = {int, float, np.float64}
_MOST_BUFFER_CELLS = 2


class _Prepared:
    """A window that the library prepares once for each coordinate type.

    It pickles as its description, and is prepared again on first use.
    """

    _shape: ClassVar[int]
    _handles: dict[np.dtype[Any], object]

    def _prepare(self, type_number: int) -> object:
        raise NotImplementedError

    def _handle(self, dtype: np.dtype[Any] = _FLOAT64) -> object:
        if dtype.kind != "f":
            raise TypeError(f"dtype {dtype} takes a rectangle only, not a {type(self).__name__}")
        if dtype not in self._handles:
            self._handles[dtype] = self._prepare(TYPES[dtype])
        return self._handles[dtype]

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_handles": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Arrays that were sent out of band, as Dask sends them, may be views at any alignment.
        self.__dict__ = copy.deepcopy(state)


class _Rings(_Prepared):
    """A window that is described by its own copy of some rings."""

    def _set_rings(
        self, coordinates: ArrayLike, rings: ArrayLike | None, parts: ArrayLike | None
    ) -> None:
        _refuse_geometry("coordinates", coordinates, type(self).__name__)
        coordinates = vertex_rows(coordinates, with_attributes=False)
        self._coordinates = np.array(coordinates, dtype=np.float64, order="C")
        if self._coordinates.shape[1:] != (2,):
            raise ValueError(f"coordinates has shape {self._coordinates.shape}, not (n, 2)")
        self._rings = _own_offsets("ring_offsets", rings, len(self._coordinates))
        self._parts = _own_offsets("part_offsets", parts, len(self._rings) - 1)
        self._handles = {}

    def _native_rings(self) -> _native.Rings:
        return self._coordinates.reshape(-1), self._rings, self._parts

    @functools.cached_property
    def _ring_boxes(self) -> Array:
        return boxes_of_runs(self._coordinates, self._rings)


class Polygon(_Rings):
    """A prepared polygon window: the union of its parts, each filled even-odd over its rings.

    Ring i is `coordinates[ring_offsets[i]:ring_offsets[i + 1]]`, and part i is rings
    `part_offsets[i]` up to `part_offsets[i + 1]`. The default is one ring, and one part.
    """

    _shape = _POLYGON

    def __init__(
        self,
        coordinates: ArrayLike,
        ring_offsets: ArrayLike | None = None,
        part_offsets: ArrayLike | None = None,
    ) -> None:
        self._set_rings(coordinates, ring_offsets, part_offsets)
        self._handle()

    @classmethod
    def from_geometry(cls, geometry: Any) -> Polygon:
        """The union of a shapely polygon or multipolygon, or of an array of them."""
        from .._base.shapely_input import polygon_rings

        return cls(*polygon_rings(geometry, "mask")[0])

    @property
    def is_convex(self) -> bool:
        """Whether this is a single convex ring that has area, as most named algorithms need."""
        return _native.polygon_is_convex(self._handle())

    @property
    def bounds(self) -> Bounds:
        """(xmin, ymin, xmax, ymax) of the coordinates, or four NaN if there are none."""
        if len(self._coordinates) == 0:
            return (np.nan,) * 4
        return tuple(float(end(axis)) for end in (np.min, np.max) for axis in self._coordinates.T)

    def _prepare(self, type_number: int) -> object:
        return run_interruptibly(
            lambda: _native.create_polygon(type_number, self._native_rings()),
            is_long=len(self._coordinates) > 100_000,
        )

    def __repr__(self) -> str:
        return f"<simdclip.Polygon of {len(self._coordinates)} vertices>"


class Zones(_Rings):
    """Many prepared polygons as one window. A piece's `cell` is the number of its zone.

    Rings and parts are as in a `Polygon`, and zone i is parts `offsets[i]` up to `offsets[i + 1]`.
    By default each ring is a part, and each part a zone. Zones may overlap, or have no part.
    """

    _shape = _ZONES

    def __init__(
        self,
        coordinates: ArrayLike,
        ring_offsets: ArrayLike,
        part_offsets: ArrayLike | None = None,
        offsets: ArrayLike | None = None,
    ) -> None:
        parts = np.arange(np.size(ring_offsets)) if part_offsets is None else part_offsets
        self._set_rings(coordinates, ring_offsets, parts)
        zones = np.arange(len(self._parts)) if offsets is None else offsets
        self._zones = as_offsets("offsets", zones).copy()
        self._handle()

    @classmethod
    def from_geometry(cls, geometries: Any) -> Zones:
        """A zone for each shapely polygon or multipolygon."""
        from .._base.shapely_input import polygon_rings

        rings, offsets = polygon_rings(geometries, "zone")
        return cls(*rings, offsets)

    def _prepare(self, type_number: int) -> object:
        return _native.create_zones(
            type_number, self._native_rings(), self._zones, is_main_thread()
        )

    def __len__(self) -> int:
        return len(self._zones) - 1

    def __repr__(self) -> str:
        return f"<simdclip.Zones of {len(self)} polygons>"


def _refuse_geometry(name: str, value: object, kind: str = "Polygon") -> None:
    if hasattr(value, "geom_type"):
        raise TypeError(f"{name} is a geometry; prepare it with simdclip.{kind}.from_geometry")


def _own_offsets(name: str, offsets: ArrayLike | None, end: int) -> NDArray[np.int64]:
    return as_offsets(name, [0, end] if offsets is None else offsets).copy()


class Grid(_Prepared):
    """A prepared grid of `cols` by `rows` cells of `width` by `height`, starting at (x0, y0).

    The cell in column c and row r has the number `r * cols + c`. It owns its low edges, and its
    high edges only on the rim. With a `buffer`, cells grow by that much and overlap.
    """

    _shape = _GRID

    def __init__(
        self,
        x0: float,
        y0: float,
        width: float,
        height: float,
        cols: int,
        rows: int,
        *,
        buffer: float = 0.0,
    ) -> None:
        self._set_axes(
            (_cell_count("cols", cols), float(x0), float(width), None, float(buffer)),
            (_cell_count("rows", rows), float(y0), float(height), None, float(buffer)),
        )
        check_buffer(buffer, min(width, height))

    @classmethod
    def from_lines(cls, x: ArrayLike, y: ArrayLike, *, buffer: float = 0.0) -> Grid:
        """The grid between the given vertical and horizontal lines, which must increase."""
        grid = cls.__new__(cls)
        grid._set_axes(_axis_of_lines("x", x, buffer), _axis_of_lines("y", y, buffer))
        check_buffer(buffer, min(float(np.diff(np.asarray(lines)).mean()) for lines in (x, y)))
        return grid

    def _set_axes(self, x: _native.Axis, y: _native.Axis) -> None:
        self._axes = x, y
        self._handles = {}
        self._handle()

    @property
    def cols(self) -> int:
        """The number of columns."""
        return self._axes[0][0]

    @property
    def rows(self) -> int:
        """The number of rows."""
        return self._axes[1][0]

    @property
    def bounds(self) -> Bounds:
        """(xmin, ymin, xmax, ymax) of the cells, with their buffer."""
        (xmin, xmax), (ymin, ymax) = map(_extent, self._axes)
        return xmin, ymin, xmax, ymax

    def _prepare(self, type_number: int) -> object:
        return _native.create_grid(type_number, *self._axes)

    def __repr__(self) -> str:
        return f"<simdclip.Grid of {self.cols} by {self.rows} cells>"


def grid_of_axes(x: _native.Axis, y: _native.Axis) -> Grid:
    grid = Grid.__new__(Grid)
    grid._set_axes(x, y)
    return grid


def check_buffer(buffer: float, cell_size: float) -> None:
    if (cells := float(buffer) / float(cell_size)) > _MOST_BUFFER_CELLS:
        warn(
            f"buffer is {cells:.3g} times the size of a cell;"
            " it is in the layer's units, not pixels"
        )


def _cell_count(name: str, count: int) -> int:
    if operator.index(count) < 1:
        raise ValueError(f"{name} is {count}, not at least 1")
    return int(count)


def _axis_of_lines(name: str, values: ArrayLike, buffer: float) -> _native.Axis:
    lines = np.array(values, dtype=np.float64)
    if lines.ndim != 1 or len(lines) < 2:
        raise ValueError(f"{name} has shape {lines.shape}, not (cells + 1,) with at least one cell")
    return len(lines) - 1, 0.0, 0.0, lines, float(buffer)


def _extent(axis: _native.Axis) -> tuple[float, float]:
    cells, origin, size, lines, buffer = axis
    if lines is not None:
        return float(lines[0]) - buffer, float(lines[-1]) + buffer
    # The library rounds the last line once.
    return origin - buffer, float(Fraction(origin) + cells * Fraction(size)) + buffer


Window: TypeAlias = Sequence[float] | Array | Polygon | Grid | Zones | Volume
# One that has been read, and that takes geometries.
Shape: TypeAlias = Bounds | Polygon | Grid | Zones


def as_bounds(window: object) -> Bounds:
    """A rectangle, or a box: (xmin, ymin, zmin, xmax, ymax, zmax)."""
    if type(window) is tuple and len(window) == 4 and set(map(type, window)) <= _REALS:
        return tuple(map(float, window))  # The usual case, without NumPy.
    _refuse_geometry("the window", window)
    try:
        bounds = np.asarray(named_bounds(window), dtype=np.float64)
    except (TypeError, ValueError):
        raise TypeError(
            f"the window is a {type(window).__name__}, not (xmin, ymin, xmax, ymax),"
            " a simdclip.Polygon or a simdclip.Grid"
        ) from None
    if bounds.shape not in ((4,), (6,)):
        raise ValueError(
            f"the window has shape {bounds.shape}, not (xmin, ymin, xmax, ymax)"
            " or (xmin, ymin, zmin, xmax, ymax, zmax)"
        )
    return tuple(bounds.tolist())


def as_plain_window(window: Any) -> Bounds | Polygon:
    """Bounds, or a matplotlib Bbox or Path."""
    if isinstance(window, tuple):
        return as_bounds(window)
    if is_instance(window, "matplotlib.path", "Path"):
        return Polygon(*path_rings(window))
    if is_instance(window, "matplotlib.transforms", "BboxBase"):
        # The view of an inverted axis has its ends the other way round.
        return as_bounds((window.xmin, window.ymin, window.xmax, window.ymax))
    return as_bounds(window)


def boxes_of_window(window: Shape) -> Array:
    """Boxes in x and y that together cover it."""
    if isinstance(window, _Rings):
        return window._ring_boxes
    bounds = window if isinstance(window, tuple) else window.bounds
    return np.array(bounds).reshape(2, -1)[:, :2].reshape(1, 4)


def native_request(window: Window, dtype: np.dtype[Any], options: Options) -> _native.Request:
    return _native_window(window, dtype), options.native(), is_main_thread()


def _native_window(window: Window, dtype: np.dtype[Any]) -> _native.Window:
    if isinstance(window, _Prepared):
        return window._shape, _NO_BOUNDS, window._handle(dtype)
    if isinstance(window, str):
        return _FIRST_VOLUME + choice("the window", window, get_args(Volume)), _NO_BOUNDS, None
    if len(bounds := as_bounds(window)) == 6:
        return _BOX, bounds, None
    return _RECT, (*bounds[:2], 0.0, *bounds[2:], 0.0), None


def cell_request(cell: bool | Array, window: Window) -> bool | Array:
    """Cell numbers are there for a grid or zones only."""
    if isinstance(window, Grid | Zones):
        return cell
    if isinstance(cell, np.ndarray):
        raise ValueError("cell is an array to fill, but the window is not a Grid or Zones")
    return False
