from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# shape, rectangle, prepared polygon or grid
Window: TypeAlias = tuple[int, tuple[float, ...], object]
# algorithm, isa, keep, edges, threads, infinite, join_rings
Options: TypeAlias = tuple[str, str | None, int, int, int, bool, bool]
# cells, origin, size, lines, buffer
Axis: TypeAlias = tuple[int, float, float, Array | None, float]
# window, options, values, offsets, output values, output offsets, source, flags, cell
RaggedCall: TypeAlias = tuple[Window, Options, *tuple[Array | None, ...]]
# fits, count, vertex_count, byte_count, invalid
Outcome: TypeAlias = tuple[bool, int, int, int, int]

def version() -> str: ...
def algorithm_name(number: int, /) -> str | None: ...
def describe_isa(number: int, /) -> tuple[str | None, bool]: ...
def create_polygon(type: int, coordinates: Array, rings: Array, parts: Array, /) -> object: ...
def polygon_is_convex(polygon: object, /) -> bool: ...
def create_grid(type: int, x: Axis, y: Axis, /) -> object: ...
def clip_segments(
    type: int,
    window: Window,
    options: Options,
    input: tuple[Array, ...],
    output: tuple[Array, ...],
    /,
    *source_t0_t1_flags_cell_visible: Array | None,
) -> Outcome: ...
def clip_polylines(type: int, dimensions: int, call: RaggedCall, /) -> Outcome: ...
def clip_wkb(call: RaggedCall, /) -> Outcome: ...
def stream_schema(stream: object, /) -> object: ...
