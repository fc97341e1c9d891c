"""The command line of `python -m simdclip.dask`."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from .._files.flags import Parser, parse_verbs, positive_integer

_EXAMPLES = """examples:
  python -m simdclip.dask clip --rect=-10,35,30,71 roads.parquet -o europe.parquet
  python -m simdclip.dask tile --zoom=8 roads.parquet -o tiles.parquet --scheduler=tcp://head:8786
"""


def parse(words: Sequence[str]) -> argparse.Namespace:
    shared = Parser(add_help=False)
    shared.add_argument("input", help="a GeoParquet file, or a folder of them")
    shared.add_argument("-o", "--output", required=True, help="a new folder for the result")
    shared.add_argument(
        "--trust-bounds",
        action="store_true",
        help="skip a file unread if the box in its metadata misses the window",
    )
    cluster = shared.add_mutually_exclusive_group()
    cluster.add_argument("--scheduler", metavar="ADDRESS", help="use this running Dask cluster")
    cluster.add_argument(
        "--workers", type=positive_integer, help="local processes (one for each core)"
    )
    description = "Clip, tile or split a GeoParquet dataset on a Dask cluster."
    return parse_verbs(words, "python -m simdclip.dask", description, _EXAMPLES, shared)
