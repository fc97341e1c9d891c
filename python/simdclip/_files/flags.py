"""The verbs and flags that `python -m simdclip` and `python -m simdclip.dask` both have."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, get_args

from .. import _native
from .._base.options import Edges, Keep
from .messages import without_secrets

_TAKE_NUMBERS = "--rect", "--bbox", "--box", "--grid", "--cells", "--x-lines", "--y-lines"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(without_secrets(message))


def _numbers(*types: type) -> Callable[[str], list[Any]]:
    """Takes them as people paste them: in brackets or not, and apart by commas or spaces.

    With no types, it takes any number of floats.
    """

    def parse(text: str) -> list[Any]:
        words = re.split(r"\s*,\s*|\s+", text.strip(" \t()[]"))
        try:
            return [
                kind(word) for kind, word in zip(types or [float] * len(words), words, strict=True)
            ]
        except ValueError:
            wanted = ",".join(kind.__name__ for kind in types) or "a list of numbers"
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}") from None

    return parse


def _names(text: str) -> list[str]:
    return text.split(",") if text not in ("", "none") else []


def _two_names(text: str) -> list[str]:
    if len(names := _names(text)) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two names")
    return names


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return int(text)


def _add_clip_flags(clip: argparse.ArgumentParser) -> None:
    window = clip.add_mutually_exclusive_group(required=True)
    window.add_argument("--rect", "--bbox", type=_numbers(*[float] * 4), metavar="X0,Y0,X1,Y1")
    window.add_argument(
        "--box", dest="rect", type=_numbers(*[float] * 6), metavar="X0,Y0,Z0,X1,Y1,Z1"
    )
    window.add_argument("--polygon", dest="polygons", metavar="WKT_OR_FILE")
    clip.add_argument(
        "--polygon-layer", dest="polygon_layer", metavar="NAME", help="the layer of that file"
    )
    clip.add_argument(
        "--polygon-where", dest="polygon_where", metavar="SQL", help="only the polygons that pass"
    )
    clip.add_argument(
        "--keep", choices=get_args(Keep), default="inside", help="both adds a column named side"
    )
    clip.add_argument("--edges", choices=get_args(Edges), default="closed")


def _add_tile_flags(tile: argparse.ArgumentParser) -> None:
    cells = tile.add_mutually_exclusive_group(required=True)
    cells.add_argument(
        "--grid", type=_numbers(*[float] * 4, int, int), metavar="X0,Y0,WIDTH,HEIGHT,COLS,ROWS"
    )
    cells.add_argument(
        "--cells", type=_numbers(*[float] * 4, int, int), metavar="XMIN,YMIN,XMAX,YMAX,COLS,ROWS"
    )
    cells.add_argument("--x-lines", type=_numbers(), metavar="X,X,...", help="with --y-lines")
    cells.add_argument("--zoom", type=int, help="the tiles of a web map at this level")
    tile.add_argument("--y-lines", type=_numbers(), metavar="Y,Y,...", help="with --x-lines")
    tile.add_argument("--buffer", type=float, default=0.0, help="grow each cell by this much")
    tile.add_argument(
        "--columns",
        type=_two_names,
        default=["col", "row"],
        metavar="COL,ROW",
        help="names for the two new columns",
    )


def _add_split_flags(split: argparse.ArgumentParser) -> None:
    split.add_argument(
        "--zones", dest="polygons", required=True, metavar="FILE", help="a layer of polygons"
    )
    split.add_argument(
        "--zone-layer", dest="polygon_layer", metavar="NAME", help="the layer of that file"
    )
    split.add_argument(
        "--zone-where", dest="polygon_where", metavar="SQL", help="only those that pass"
    )
    split.add_argument(
        "--zone-fields", type=_names, metavar="NAME,...", help="join only these, or none"
    )
    split.add_argument("--column", default="zone", help="a name for the zone's number")
    split.add_argument("--edges", choices=get_args(Edges), default="closed")


def _attach_negative_values(words: Sequence[str]) -> list[str]:
    """argparse takes "-10,35,30,71" for a flag unless it follows "="."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in _TAKE_NUMBERS and word.startswith("-"):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def parse_verbs(
    words: Sequence[str], program: str, description: str, examples: str, shared: Parser
) -> argparse.Namespace:
    """`shared` has the program's own flags, which go with every verb."""
    shared.add_argument("--join-rings", action="store_true", help="join across a ring's start")
    shared.add_argument(
        "--select", type=_names, metavar="NAME,...", help="carry only these fields, or none"
    )
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(program, description=description, epilog=examples, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"simdclip {_native.version()}")
    verbs = parser.add_subparsers(dest="command", required=True)
    _add_clip_flags(verbs.add_parser("clip", parents=[shared], help="keep what lies in a window"))
    _add_tile_flags(verbs.add_parser("tile", parents=[shared], help="cut into cells"))
    _add_split_flags(verbs.add_parser("split", parents=[shared], help="cut by many polygons"))
    flags, rest = parser.parse_known_args(_attach_negative_values(words))
    # argparse takes only the first run of inputs, if flags come between them.
    if rest and (not hasattr(flags, "inputs") or any(re.match("-.", word) for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if rest:
        flags.inputs += rest
    if flags.command == "tile" and bool(flags.x_lines) != bool(flags.y_lines):
        parser.error("--x-lines and --y-lines go together")
    return flags
