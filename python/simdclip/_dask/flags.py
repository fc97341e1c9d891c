"""The command line of `python -m simdclip.dask`, and its messages."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, get_args

from .. import _native
from .._base.named_columns import as_utf8
from .._base.options import Edges

_EXAMPLES = """examples:
  python -m simdclip.dask clip --rect=-10,35,30,71 roads.parquet -o europe.parquet
  python -m simdclip.dask tile --zoom=8 roads.parquet -o tiles.parquet --scheduler=tcp://head:8786
"""


def without_secrets(text: str) -> str:
    """URLs and connection strings may hold passwords, and messages end up in logs."""
    return _native.without_secrets(as_utf8(re.sub(r"[^\S\n]", " ", text))).decode()


def say(text: str) -> None:
    print(f"simdclip.dask: {without_secrets(text)}", file=sys.stderr)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(without_secrets(message))


def _numbers(*types: type) -> Callable[[str], list[Any]]:
    """Takes them as people paste them: in brackets or not, and apart by commas or spaces."""

    def parse(text: str) -> list[Any]:
        words = re.split(r"\s*,\s*|\s+", text.strip(" \t()[]"))
        try:
            return [kind(word) for kind, word in zip(types, words, strict=True)]
        except ValueError:
            wanted = ",".join(kind.__name__ for kind in types)
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}") from None

    return parse


def _names(text: str) -> list[str]:
    return text.split(",") if text not in ("", "none") else []


def _two_names(text: str) -> list[str]:
    if len(names := _names(text)) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two names")
    return names


def _worker_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return int(text)


def _shared_flags() -> _Parser:
    shared = _Parser(add_help=False)
    shared.add_argument("input", help="a GeoParquet file, or a folder of them")
    shared.add_argument("-o", "--output", required=True, help="a new folder for the result")
    shared.add_argument("--join-rings", action="store_true", help="join across a ring's start")
    shared.add_argument(
        "--select", type=_names, metavar="NAME,...", help="carry only these fields, or none"
    )
    shared.add_argument(
        "--trust-bounds",
        action="store_true",
        help="skip a file unread if the box in its metadata misses the window",
    )
    cluster = shared.add_mutually_exclusive_group()
    cluster.add_argument("--scheduler", metavar="ADDRESS", help="use this running Dask cluster")
    cluster.add_argument(
        "--workers", type=_worker_count, help="local processes (one for each core)"
    )
    return shared


def _add_clip_flags(clip: argparse.ArgumentParser) -> None:
    window = clip.add_mutually_exclusive_group(required=True)
    window.add_argument("--rect", "--bbox", type=_numbers(*[float] * 4), metavar="X0,Y0,X1,Y1")
    window.add_argument("--polygon", metavar="WKT_OR_FILE")
    clip.add_argument(
        "--polygon-layer", dest="layer", metavar="NAME", help="the layer of that file"
    )
    clip.add_argument(
        "--polygon-where", dest="where", metavar="SQL", help="only the polygons that pass"
    )
    clip.add_argument("--keep", choices=["inside", "outside"], default="inside")
    clip.add_argument("--edges", choices=get_args(Edges), default="closed")


def _add_tile_flags(tile: argparse.ArgumentParser) -> None:
    cells = tile.add_mutually_exclusive_group(required=True)
    cells.add_argument(
        "--grid", type=_numbers(*[float] * 4, int, int), metavar="X0,Y0,WIDTH,HEIGHT,COLS,ROWS"
    )
    cells.add_argument("--zoom", type=int, help="the tiles of a web map at this level")
    tile.add_argument("--buffer", type=float, default=0.0, help="grow each cell by this much")
    tile.add_argument(
        "--columns",
        type=_two_names,
        default=["col", "row"],
        metavar="COL,ROW",
        help="names for the two new columns",
    )


def _add_split_flags(split: argparse.ArgumentParser) -> None:
    split.add_argument("--zones", required=True, metavar="FILE", help="a layer of polygons")
    split.add_argument("--zone-layer", dest="layer", metavar="NAME", help="the layer of that file")
    split.add_argument("--zone-where", dest="where", metavar="SQL", help="only those that pass")
    split.add_argument(
        "--zone-fields", type=_names, metavar="NAME,...", help="join only these, or none"
    )
    split.add_argument("--column", default="zone", help="a name for the zone's number")
    split.add_argument("--edges", choices=get_args(Edges), default="closed")


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse takes "-10,35,30,71" for a flag unless it follows "="."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in ("--rect", "--bbox", "--grid") and word.startswith("-"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="python -m simdclip.dask",
        description="Clip, tile or split a GeoParquet dataset on a Dask cluster.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands, shared = parser.add_subparsers(dest="command", required=True), [_shared_flags()]
    _add_clip_flags(commands.add_parser("clip", parents=shared, help="keep what lies in a window"))
    _add_tile_flags(commands.add_parser("tile", parents=shared, help="cut into cells"))
    _add_split_flags(commands.add_parser("split", parents=shared, help="cut by many polygons"))
    return parser.parse_args(_attach_negative_values(words))
