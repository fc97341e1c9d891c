"""Lines or areas that are indexed once, to be clipped to many windows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Generic, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._base.arrays import TYPES, Array, as_offsets
from .._base.options import Edges, Keep, Options
from .._base.waiting import run_interruptibly
from .._window.mistakes import checked_window
from .._window.shapes import Window
from .areas import Areas, as_levels
from .polylines import Polylines, as_polylines
from .ragged import as_vertices, clip_ragged

_Answer = TypeVar("_Answer", Polylines, Areas)


class Layer(Generic[_Answer]):
    """An index over lines or areas, with which the cost of a clip follows its answer.

    Make one with `from_polylines` or `from_areas`. Contiguous coordinates are not copied, so they
    must not change while it is in use. Threads may share it, and it pickles as its arrays.
    """

    def __init__(self, vertices: Array, levels: Sequence[Array]) -> None:
        self._vertices = np.require(vertices, requirements=["C", "A"])
        # The library trusts the offsets from now on, so they must be out of the caller's reach.
        self._levels = tuple(np.array(level, np.int64) for level in levels)
        arrays = self._vertices.reshape(-1), *self._levels
        self._handle, self._bytes = run_interruptibly(
            lambda: _native.create_layer(TYPES[vertices.dtype], vertices.shape[1], arrays),
            is_long=len(vertices) > 1_000_000,
        )

    @staticmethod
    def from_polylines(coordinates: ArrayLike, offsets: ArrayLike) -> Layer[Polylines]:
        """The arguments are those of `clip_polylines`."""
        return Layer(as_vertices(coordinates), [as_offsets("offsets", offsets)])

    @staticmethod
    def from_areas(
        coordinates: ArrayLike, offsets: ArrayLike | tuple[ArrayLike, ...]
    ) -> Layer[Areas]:
        """The arguments are those of `clip_areas`."""
        return Layer(as_vertices(coordinates), as_levels(offsets))

    @property
    def nbytes(self) -> int:
        """The memory that it holds beside the coordinates."""
        return self._bytes + sum(level.nbytes for level in self._levels)

    def clip(
        self,
        window: Window,
        *,
        whole_by_index: bool = False,
        keep: Keep = "inside",
        edges: Edges = "closed",
        join_rings: bool = False,
        threads: int = 1,
        isa: str | None = None,
        out: tuple[Array, ...] | None = None,
        source: bool | Array = True,
        flags: bool | Array = False,
        cell: bool | Array = True,
    ) -> _Answer:
        """Gives what `clip_polylines` or `clip_areas` would, bit for bit.

        With `whole_by_index`, a piece that is its whole input is empty, and `source` names it.
        """
        options = Options(keep, edges, threads, isa, join_rings, whole_by_index=whole_by_index)
        given = self._vertices, self._levels, checked_window(window), options
        pieces = clip_ragged(*given, out, source, flags, cell, layer=self._handle)
        return cast(_Answer, as_polylines(pieces) if len(self._levels) == 1 else Areas(*pieces))

    def __len__(self) -> int:
        return len(self._levels[-1]) - 1

    def __reduce__(self) -> tuple[Any, ...]:
        return Layer, (self._vertices, self._levels)

    def __repr__(self) -> str:
        return f"<simdclip.Layer of {len(self)} {'lines' if len(self._levels) == 1 else 'areas'}>"
