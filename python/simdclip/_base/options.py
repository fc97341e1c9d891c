"""The options and flags of the C API, by name."""

from __future__ import annotations

import itertools
import operator
from typing import Final, Literal, NamedTuple, TypeAlias, get_args

from .. import _native

Keep: TypeAlias = Literal["inside", "outside", "both"]
Edges: TypeAlias = Literal["closed", "open", "half-open"]

CUT_START: Final = 1
CUT_END: Final = 2
OUTSIDE: Final = 4

_MAX_THREADS = 256
_KEEPS, _EDGES = get_args(Keep), get_args(Edges)


class Options(NamedTuple):
    """What a call was asked to do."""

    keep: Keep = "inside"
    edges: Edges = "closed"
    threads: int = 1
    isa: str | None = None
    join_rings: bool = False
    algorithm: str = "exact"
    infinite: bool = False
    whole_by_index: bool = False
    keep_misses: bool = False

    def native(self) -> _native.Options:
        if not 1 <= operator.index(self.threads) <= _MAX_THREADS:
            raise ValueError(f"threads is {self.threads}, not from 1 to {_MAX_THREADS}")
        keep = choice("keep", self.keep, _KEEPS)
        edges = choice("edges", self.edges, _EDGES)
        switches = self.infinite, self.join_rings, self.whole_by_index, self.keep_misses
        return self.algorithm, self.isa, keep, edges, self.threads, *switches


def choice(name: str, value: str, known: tuple[str, ...]) -> int:
    """The position of `value` among the known ones."""
    if value not in known:
        raise ValueError(f"{name} is {value!r}, not one of {', '.join(map(repr, known))}")
    return known.index(value)


def algorithms() -> list[str]:
    """The names that `algorithm=` takes."""
    names: list[str] = []
    while name := _native.algorithm_name(len(names)):
        names.append(name)
    return names


def isas() -> list[str]:
    """The instruction sets that run on this CPU, "scalar" first and the best last."""
    described = map(_native.describe_isa, itertools.count(1))
    known = itertools.takewhile(operator.itemgetter(0), described)
    return [name for name, runs in known if name and runs]
