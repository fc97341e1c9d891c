from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# shape, box, prepared window
Window: TypeAlias = tuple[int, tuple[float, ...], object]
# algorithm, isa, keep, edges, threads, infinite, join_rings, whole_by_index, keep_misses
Options: TypeAlias = tuple[str, str | None, int, int, int, bool, bool, bool, bool]
# cells, origin, size, lines, buffer
Axis: TypeAlias = tuple[int, float, float, Array | None, float]
# window, options, whether this is the main thread
Request: TypeAlias = tuple[Window, Options, bool]
# whether source, flags, and t0 and t1 are wanted
Wishes: TypeAlias = tuple[bool, bool, bool, bool]
# values, and then the levels of offsets from the innermost
Ragged: TypeAlias = tuple[Array, ...]
# indices, and the size of one
Indices: TypeAlias = tuple[Array, int] | None
# fits, count, vertex_count, byte_count, invalid, ring_count, part_count
Outcome: TypeAlias = tuple[bool, int, int, int, int, int, int]
# The counts, and a writable buffer or None for source, flags, cell, t0, t1 and then each array of
# the geometry. Segments are one array of rows, or eight columns in the order of the C struct.
Answer: TypeAlias = tuple[Outcome, tuple[Any, ...]]
# coordinates, ring offsets, part offsets
Rings: TypeAlias = tuple[Array, Array, Array]
# whether they are angles, and the size of one in radians or metres
Units: TypeAlias = tuple[bool, float]

def version() -> str: ...
def algorithm_name(number: int, /) -> str | None: ...
def describe_isa(number: int, /) -> tuple[str | None, bool]: ...
def create_polygon(type: int, rings: Rings, /) -> object: ...
def polygon_is_convex(polygon: object, /) -> bool: ...
def create_grid(type: int, x: Axis, y: Axis, /) -> object: ...
def create_zones(type: int, rings: Rings, offsets: Array, is_main_thread: bool, /) -> object: ...
def create_layer(type: int, dimensions: int, input: Ragged, /) -> tuple[object, int]: ...
def clip_segments(
    request: Request, type: int, input: tuple[Array, ...], indices: Indices, wishes: Wishes, /
) -> Answer: ...
def clip_segments_into(
    request: Request,
    type: int,
    input: tuple[Array, ...],
    indices: Indices,
    output: tuple[Array, ...],
    /,
    *source_t0_t1_flags_cell_visible: Array | None,
) -> Outcome: ...
def clip_vertices(
    request: Request, type: int, dimensions: int, ragged_or_layer: object, wishes: Wishes, /
) -> Answer: ...
def clip_vertices_into(
    request: Request,
    type: int,
    dimensions: int,
    ragged_or_layer: object,
    output: Ragged,
    /,
    *source_flags_cell: Array | None,
) -> Outcome: ...
def clip_wkb(request: Request, input: Ragged, wishes: Wishes, /) -> Answer: ...
def part_with_gaps(type: int, xy: Array, offsets: Array, x: Array, y: Array, /) -> None: ...
def stream_schema(stream: object, /) -> object: ...
def survey_wkb(
    values: Array,
    offsets: Array,
    boxes: Array | None,
    heights: Array | None,
    types: Array | None,
    /,
) -> None: ...
def find_traits(
    values: Array,
    starts: Array,
    ends: Array,
    traits: Array,
    width: int,
    are_rings: bool,
    only_with_z: bool,
    /,
) -> None: ...

# Fills the last two as sc_group_pieces does, and gives the number of rows.
def group_pieces(source: Array, cell: Array | None, order: Array, starts: Array, /) -> int: ...

# Gives the bytes of the three arrays of the rings, and of each part's origin.
def reproject(
    transform: Callable[[int, bytes], Array], mask: Units, layer: Units, rings: Rings, /
) -> tuple[bytes, bytes, bytes, bytes]: ...

# Gives the first tile, and the axis: cells, origin, size, and the bytes of any lines.
def web_tile_axis(
    zoom: int, is_y: bool, in_degrees: bool, low: float, high: float, wraps: bool, /
) -> tuple[int, int, float, float, bytes]: ...

# The rules that the command follows too; see tools/rules.
def without_secrets(text: bytes, /) -> bytes: ...
def joined_name(names: list[bytes], index: int, /) -> bytes: ...

# Gives up to two ways, the best first: the places of the columns, and why it cannot be used or "".
def find_coordinates(
    names: list[bytes], are_segments: bool, with_z_and_w: bool, /
) -> list[tuple[list[int], str]]: ...
