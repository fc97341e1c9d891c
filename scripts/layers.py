"""Checks that includes point one way, and that no modules of C or Python form a circle."""

from __future__ import annotations

import ast
import graphlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# The library, from the top. A file may include its own layer and those below it.
LAYERS = [
    "src/features",
    "src/clip",
    "src/output",
    "src/overlay",
    "simd/kernels",
    "src/scalar",
    "simd/vec",
    "src/dispatch",
    "src/window",
    "src/index",
    "src/exact",
    "src/geometry",
    "src/core",
]
# These see only the public header, and the headers in SHARED.
PROGRAMS = ["tools", "bench", "python/native", "examples"]
# The command and Python walk WKB, and group pieces into rows, with the library's own code.
SHARED = [Path("src/features", name) for name in ("format.h", "reader.h", "rows.h")]
SEARCHED = [Path("src"), Path("simd"), Path("tools/cli"), Path("bench")]
PACKAGE = Path("python/simdclip")


def layer_of(path: Path) -> int | None:
    return next((rank for rank, layer in enumerate(LAYERS) if path.is_relative_to(layer)), None)


def module_of(path: Path) -> str:
    """In the library, a source file and the header of the same name count as one."""
    return str(path if layer_of(path) is None else path.with_suffix(""))


def includes_of(source: Path) -> Iterator[Path]:
    for name in re.findall(r'^\s*#\s*include "(.+)"', source.read_text("utf-8"), re.MULTILINE):
        places = [Path(os.path.normpath(start / name)) for start in (source.parent, *SEARCHED)]
        yield from [place for place in places if place.is_file()][:1]


def imports_of(module: Path) -> Iterator[str]:
    """Includes the imports within functions, which hide a circle but do not break it."""
    for node in ast.walk(ast.parse(module.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                is_module = any(PACKAGE.glob(f"{name}.py*"))
                yield name if is_module else "__init__"


def circle_in(uses: dict[str, set[str]]) -> Iterator[str]:
    try:
        graphlib.TopologicalSorter({name: used - {name} for name, used in uses.items()}).prepare()
    except graphlib.CycleError as error:
        yield "these use each other in a circle: " + " -> ".join(reversed(error.args[1]))


def faults() -> Iterator[str]:
    uses: dict[str, set[str]] = {}
    for folder in LAYERS + PROGRAMS:
        for source in sorted(Path(folder).rglob("*")):
            if source.suffix not in (".c", ".h", ".cpp"):
                continue
            for header in includes_of(source):
                uses.setdefault(module_of(source), set()).add(module_of(header))
                own, other = layer_of(source), layer_of(header)
                if own is None and other is not None and header not in SHARED:
                    yield f"{source} includes {header}, but programs see only the public header"
                elif own is not None and (other is None or other < own):
                    yield f"{source} includes {header}, which is not in a layer below it"
    yield from circle_in(uses)
    yield from circle_in({path.stem: set(imports_of(path)) for path in PACKAGE.glob("*.py")})


if __name__ == "__main__":
    os.chdir(Path(__file__).parents[1])
    sys.exit("\n".join(faults()) or None)
