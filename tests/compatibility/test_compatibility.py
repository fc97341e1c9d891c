"""Programs built against a past release run with today's shared library.

Each folder here is named for a release, and holds its header and the programs of its manual, with
what they print. It may also hold a program that makes the calls that were new in it, and windows
that it pickled (see stored_windows.py). Those files never change.
"""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
BUILD = Path(os.environ.get("SIMDCLIP_BUILD_DIR", HERE.parents[1] / "build")).resolve()
LIBRARY = BUILD / "src/libsimdclip.so.0"
RELEASES = sorted(header.parents[1] for header in HERE.glob("*/simdclip/simdclip.h"))
# Only the members of a window's shape are read, so this struct alone may grow.
GROWING = {"simdclip_window"}


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return done.stdout


def build_and_run(source, include, folder):
    program = folder / "program"
    link = LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}"
    run("cc", "-std=c11", "-Wall", "-Werror", f"-I{include}", source, *link, "-o", program)
    return run(program)


def print_from_c(statements, include, folder):
    source = folder / "print.c"
    headers = "#include <simdclip/simdclip.h>\n#include <stdio.h>\n"
    source.write_text(headers + "int main(void) {\n" + "\n".join(statements) + "\n}\n")
    return build_and_run(source, include, folder).splitlines()


def declarations(include):
    text = (include / "simdclip/simdclip.h").read_text()
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def functions(include):
    return set(re.findall(r"^SIMDCLIP_API [^(]*?(\w+)\(", declarations(include), re.MULTILINE))


def layout_facts(include):
    """An expression for each enum value, and for the size and place of each struct and member."""
    text = declarations(include)
    yield from re.findall(r"\b(SIMDCLIP_\w+) = ", text)
    # A struct ends at its name, since an anonymous union inside it has a closing brace too.
    for struct, body in re.findall(r"typedef struct (\w+) \{(.*?)\} \1;", text, re.DOTALL):
        if struct not in GROWING:
            yield f"sizeof({struct})"
        # A pointer to a function is reduced to its name, so that no parameter passes for a member.
        body = re.sub(r"\(\*(\w+)\)\([^)]*\)", r"\1", body)
        for member in re.findall(r"(\w+)(?:\[\w+\])?[,;]", body):
            if not member.startswith("reserved"):
                yield f"offsetof({struct}, {member})"
                yield f"sizeof((({struct} *)0)->{member})"


@pytest.mark.parametrize(
    "program", sorted(HERE.glob("*/*.c")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_an_old_program_prints_the_same(program, tmp_path):
    printed = build_and_run(program, program.parent, tmp_path)
    assert printed == program.with_suffix(".txt").read_text()
    assert "[libsimdclip.so.0]" in run("readelf", "--dynamic", tmp_path / "program")


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_old_structs_values_and_functions_stand(release, tmp_path):
    facts = [f'printf("{fact} %d\\n", (int){fact});' for fact in layout_facts(release)]
    assert len(facts) > 200
    assert print_from_c(facts, INCLUDE, tmp_path) == print_from_c(facts, release, tmp_path)
    assert functions(release) <= functions(INCLUDE)


def test_todays_header_can_serve_as_the_next_release(tmp_path):
    facts = list(layout_facts(INCLUDE))
    # One is a member of an anonymous union, and the other a pointer to a function.
    assert "offsetof(simdclip_input, segments_f64)" in facts
    assert "offsetof(simdclip_allocator, reallocate)" in facts
    statements = [f'printf("%d\\n", (int){fact});' for fact in facts]
    assert len(print_from_c(statements, INCLUDE, tmp_path)) == len(facts)


def test_the_library_exports_the_header_and_nothing_else():
    exported = run("nm", "--dynamic", "--defined-only", "--just-symbols", LIBRARY)
    assert set(exported.split()) == functions(INCLUDE)


def test_the_version_macros_agree_with_the_library_and_meson(tmp_path):
    version = json.loads((BUILD / "meson-info/intro-projectinfo.json").read_text())["version"]
    major, minor, patch = map(int, version.split("."))
    statements = [
        "puts(SIMDCLIP_VERSION_STRING);",
        "puts(simdclip_version());",
        'printf("%d.%d.", SIMDCLIP_VERSION_MAJOR, SIMDCLIP_VERSION_MINOR);',
        'printf("%d", SIMDCLIP_VERSION_PATCH);',
        f"#if !SIMDCLIP_VERSION_AT_LEAST({major}, {minor}, {patch})",
        "#error this version",
        "#elif !SIMDCLIP_VERSION_AT_LEAST(0, 1, 99)",
        "#error an earlier version",
        f"#elif SIMDCLIP_VERSION_AT_LEAST({major}, {minor}, {patch + 1})",
        "#error a later patch",
        f"#elif SIMDCLIP_VERSION_AT_LEAST({major + 1}, 0, 0)",
        "#error a later major version",
        "#endif",
    ]
    assert print_from_c(statements, INCLUDE, tmp_path) == [version] * 3
