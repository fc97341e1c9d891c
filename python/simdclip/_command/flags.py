"""The command line of `python -m simdclip`."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from .._base.options import isas
from .._files.flags import Parser, parse_verbs, positive_integer

_EXAMPLES = """examples:
  python -m simdclip clip --rect=-10,35,30,71 roads.parquet -o europe.parquet
  python -m simdclip tile --zoom=8 roads.parquet -o 'tiles/{col}/{row}.parquet'
  python -m simdclip split --zones=districts.gpkg north.fgb south.fgb -o roads.parquet

exit status: 0 done, 1 bad input or I/O, 2 bad usage
"""


def _setting(text: str) -> tuple[str, str]:
    name, is_set, value = text.partition("=")
    if not (name and is_set):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name.upper(), value


def parse(words: Sequence[str]) -> argparse.Namespace:
    shared = Parser(add_help=False)
    add = shared.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a file, a folder of GeoParquet files, or -")
    add("--crs", help="of the input, such as EPSG:3857; reprojects nothing")
    add("--layer", metavar="NAME", help="the layer to read, in a file that GDAL reads")
    add("--where", metavar="SQL", help="read only the features that match, in such a file")
    add("--encoding", metavar="NAME", help="of the text in such a file, such as cp1252")
    add("--ignore-boxes", action="store_true", help="read every row, whatever its stored box says")
    add(
        "-o",
        "--output",
        default="-",
        help="replaced only on success; a file for each {col}, {row}, {zone} or {FIELD}",
    )
    add("--no-clobber", action="store_true", help="refuse to replace an existing file")
    add("--format", metavar="NAME", help="parquet or a GDAL driver; default: by extension")
    for flag in "--layer-option", "--dataset-option":
        add(flag, type=_setting, action="append", default=[], metavar="NAME=VALUE", help="for GDAL")
    add("--isa", choices=isas(), help="the instruction set")
    add("--threads", type=positive_integer, default=1, help="the output is the same at any count")
    add("-q", "--quiet", action="store_true", help="no progress bar or closing count")
    description = "Clip, tile or split GeoParquet, or any vector file that pyogrio reads."
    return parse_verbs(words, "python -m simdclip", description, _EXAMPLES, shared)
