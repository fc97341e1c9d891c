"""Runs clang-tidy once on each tracked C and C++ file: tidy.py BUILD_DIRECTORY.

A file that is built in several variants takes them in turn with its neighbours, so that every
back end and both types are seen without checking each file eight times.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# At its default depth the path analyzer alone would take a third of CI's time.
ANALYZER_BUDGET = [
    f"--extra-arg={word}" for word in ("-Xclang", "-analyzer-config", "-Xclang", "max-nodes=5000")
]

# Clang's <immintrin.h> then declares only the extensions that are switched on, as it does for the
# platform that this macro names. Otherwise most of a kernel's time goes into checking the others.
FEWER_INTRINSICS = "--extra-arg=-D__SCE__"


def choose_commands(build: Path, sources: list[Path]) -> list[dict[str, str]]:
    variants: dict[Path, list[dict[str, str]]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        variants.setdefault(Path(entry["directory"], entry["file"]).resolve(), []).append(entry)
    chosen = []
    for turn, source in enumerate(sources):
        # The installation tests, and the files of other platforms, are built elsewhere.
        language = "clang++ -std=c++17" if source.suffix == ".cpp" else "clang -std=c11"
        folders = "-I../include -I../bench -I../tools -I../tools/cli"
        command = f"{language} -D_DEFAULT_SOURCE {folders} -c {source}"
        plain = {"directory": str(build), "file": str(source), "command": command}
        entries = variants.get(source, [plain])
        chosen.append(entries[turn % len(entries)])
    return chosen


def main() -> int:
    tracked = subprocess.check_output(["git", "ls-files", "*.c", "*.cpp"], text=True).split()
    sources = [Path(name).resolve() for name in sys.argv[2:] or tracked]
    # These need the headers of Windows.
    sources = [source for source in sources if not source.match("system/windows*.c")]
    with tempfile.TemporaryDirectory() as database:
        commands = choose_commands(Path(sys.argv[1]).resolve(), sources)
        Path(database, "compile_commands.json").write_text(json.dumps(commands))

        def passes(source: Path) -> bool:
            options = "--quiet", *ANALYZER_BUDGET, FEWER_INTRINSICS, "-p", database
            command = ["clang-tidy", *options, str(source)]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode:
                print(done.stdout or done.stderr, flush=True)
            return done.returncode == 0

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return int(not all(list(pool.map(passes, sources))))


if __name__ == "__main__":
    sys.exit(main())
