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
    "src/answer",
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


def imports_of(module: Path) -> Iterator[Path]:
    """Includes the imports within functions, which hide a circle but do not break it."""
    for node in ast.walk(ast.parse(module.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level > 0:
            origin = module.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                inner = origin / alias.name
                places = [inner.with_suffix(".py"), inner.with_suffix(".pyi")]
                places += [inner / "__init__.py", origin / "__init__.py", origin.with_suffix(".py")]
                yield from [place for place in places if place.is_file()][:1]


def python_uses(depth: int | None) -> dict[str, set[str]]:
    """What each module imports. With a depth of 1, a whole subpackage counts as one module."""

    def name_of(path: Path) -> str:
        return "/".join(path.relative_to(PACKAGE).parts[:depth])

    uses: dict[str, set[str]] = {}
    for module in PACKAGE.rglob("*.py"):
        uses.setdefault(name_of(module), set()).update(map(name_of, imports_of(module)))
    return uses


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
    yield from circle_in(python_uses(None))
    yield from circle_in(python_uses(1))


if __name__ == "__main__":
    os.chdir(Path(__file__).parents[1])
    sys.exit("\n".join(faults()) or None)
