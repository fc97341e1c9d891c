"""Checks on the arrays that callers pass, each naming the argument at fault."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
# Coordinates, ring offsets and part offsets.
Rings: TypeAlias = tuple[Array, Array, Array]

# The numbers of simdclip_type.
TYPES: dict[np.dtype[Any], int] = {np.dtype("f8"): 0, np.dtype("f4"): 1, np.dtype("i4"): 2}
_NAMES = tuple(dtype.name for dtype in TYPES)
# The buffers of a `_native.Answer` that come before those of its geometry.
ANSWER_EXTRAS = ("source", "flags", "cell", "t0", "t1")


def as_coordinates(name: str, values: ArrayLike, dtypes: tuple[str, ...]) -> Array:
    """An array keeps its type, since converting could change its values. Lists become float64."""
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError(f"{name} is a masked array; fill it with NaN to drop the masked values")
    if not hasattr(values, "__array__"):
        try:
            return np.asarray(values, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{name} is not an array of numbers: {error}") from None
    array = np.asarray(values)
    if array.dtype in TYPES and _NAMES[TYPES[array.dtype]] in dtypes:
        return array  # The usual case, without `dtype.name`, which takes microseconds.
    if array.dtype.name not in dtypes:
        raise TypeError(f"{name} has dtype {array.dtype}, not {' or '.join(dtypes)}")
    return array.astype(array.dtype.name, copy=False)


def as_offsets(name: str, values: ArrayLike) -> NDArray[np.int64]:
    """Contiguous int64. The library checks their order and range."""
    array = np.asarray(values)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} has shape {array.shape}, not (count + 1,)")
    if array.dtype.kind not in "iu":
        raise TypeError(f"{name} has dtype {array.dtype}, not an integer type")
    return as_contiguous(array.astype(np.int64, copy=False))


def as_contiguous(array: Array) -> Array:
    """C-contiguous and aligned, as `np.require` would make it in several times as long."""
    flags = array.flags
    return array if flags.c_contiguous and flags.aligned else array.copy(order="C")


def check_output(name: str, array: object, dtype: DTypeLike, tail: tuple[int, ...] = ()) -> Array:
    """An array that can be written where it is, with rows of shape `tail`."""
    if not isinstance(array, np.ndarray):
        raise TypeError(f"{name} is a {type(array).__name__}, not a NumPy array")
    if array.dtype != dtype:
        raise TypeError(f"{name} has dtype {array.dtype}, not {np.dtype(dtype)}")
    if array.ndim == 0 or array.shape[1:] != tail:
        wanted = f"(n, {', '.join(map(str, tail))})" if tail else "(n,)"
        raise ValueError(f"{name} has shape {array.shape}, not {wanted}")
    if not array.flags.writeable:
        raise ValueError(f"{name} is read-only")
    if not array.flags.aligned:
        raise ValueError(f"{name} is not aligned for its dtype")
    return array


def check_contiguous(name: str, array: Array) -> Array:
    if not array.flags.c_contiguous:
        raise ValueError(f"{name} is not C-contiguous")
    return array


def check_apart(outputs: Iterable[tuple[str, Array]], inputs: Iterable[tuple[str, Array]]) -> None:
    """No output may share memory with an input or another output."""
    others = list(inputs)
    for name, array in outputs:
        for other_name, other in others:
            if np.shares_memory(array, other):
                raise ValueError(f"{name} overlaps {other_name}")
        others.append((name, array))


class Extras:
    """The optional outputs of a call. Each is asked for with True, or with an array to fill."""

    def __init__(self, requests: Mapping[str, tuple[bool | Array, DTypeLike]]) -> None:
        self._names = list(requests)
        self._wanted: dict[str, DTypeLike] = {}
        self.supplied: dict[str, Array] = {}
        for name, (request, dtype) in requests.items():
            if not isinstance(request, bool | np.bool_):
                self.supplied[name] = check_contiguous(name, check_output(name, request, dtype))
            elif request:
                self._wanted[name] = dtype

    def __contains__(self, name: str) -> bool:
        return name in self._wanted or name in self.supplied

    def wishes(self, segments_in_rows: bool = False) -> tuple[bool, bool, bool, bool]:
        """What to ask of an answer that the library allocates."""
        return "source" in self, "flags" in self, "t0" in self or "t1" in self, segments_in_rows

    def adopt(self, buffers: Sequence[Any], count: int) -> dict[str, Any]:
        """The outputs of such an answer. Those with a supplied array are copied there."""
        self.check_room(count)
        arrays: dict[str, Any] = dict.fromkeys(self._names)
        for name, dtype in self._wanted.items():
            arrays[name] = np.ndarray(count, dtype, buffers[ANSWER_EXTRAS.index(name)])
        for name, array in self.supplied.items():
            arrays[name] = array[:count]
            arrays[name][:] = np.ndarray(count, array.dtype, buffers[ANSWER_EXTRAS.index(name)])
        return arrays

    def limit(self, capacity: int) -> int:
        """The capacity that the supplied arrays allow."""
        return min([capacity, *map(len, self.supplied.values())])

    def check_room(self, count: int) -> None:
        for name, array in self.supplied.items():
            check_room(name, array, count)

    def allocate(self, capacity: int) -> dict[str, Array | None]:
        made = {name: np.empty(capacity, dtype) for name, dtype in self._wanted.items()}
        arrays = self.supplied | made
        return {name: arrays.get(name) for name in self._names}

    def trim(self, arrays: Mapping[str, Array | None], count: int) -> dict[str, Any]:
        return {
            name: None if array is None else trim(array, count, own=name in self._wanted)
            for name, array in arrays.items()
        }


def check_room(name: str, array: Array, count: int) -> None:
    if len(array) < count:
        raise ValueError(f"{name} has length {len(array)}, but the answer needs {count}")


def trim(array: Array, count: int, *, own: bool) -> Array:
    """The first rows. An array of our own, which must have no live view, gives back the rest."""
    if not own:
        return array[:count]
    array.resize((count, *array.shape[1:]), refcheck=False)
    return array


def offsets_of(lengths: Array) -> Array:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets
