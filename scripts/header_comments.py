"""Checks that every member of a struct in the public header has a comment, beside or above it.

A struct for another type needs none on a member that its f32 twin has too.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

HEADER = Path(__file__).parents[1] / "include/simdclip/simdclip.h"
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
FUNCTION_POINTER = re.compile(r"\(\*(\w+)\)\([^)]*\)")


def names_in(declarations: str) -> list[str]:
    declarations = FUNCTION_POINTER.sub(r"\1", declarations)
    return re.findall(r"(\w+)(?:\[\w+\])*\s*[,;]", declarations)


def faults(header: str) -> Iterator[str]:
    marked = COMMENT.sub("#", header)
    structs = dict(re.findall(r"^typedef struct (\w+) \{\n(.*?)^\}", marked, re.DOTALL | re.M))
    for struct, body in structs.items():
        twin = re.sub(r"_(f64|i32)$", "_f32", struct)
        explained = names_in(structs.get(twin, "")) if twin != struct else []
        lines = [line.strip() for line in body.splitlines()]
        for above, line in zip(["", *lines], lines, strict=False):
            if "#" not in line and above != "#":
                for name in names_in(line):
                    if name not in explained:
                        yield f"{HEADER.name}: {struct}.{name} has no comment"


if __name__ == "__main__":
    sys.exit("\n".join(faults(HEADER.read_text("utf-8"))) or None)
