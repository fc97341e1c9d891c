"""Runs the built command in the current folder."""

import csv
import io
import os
import resource
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SIMDCLIP_BUILD_DIR", ROOT / "build")).resolve()
COMMAND = BUILD / "tools/cli/simdclip"
COASTLINE = ROOT / "data/coastline.wkt"
RECT = "--rect=0,0,10,10"


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def run(*arguments, status=0, stdin="", file_limit=None, command=COMMAND, env=None):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_limit, file_limit))

    done = subprocess.run(
        [command, *map(str, arguments)],
        input=stdin if isinstance(stdin, bytes) else stdin.encode(),
        capture_output=True,
        timeout=60,
        check=False,
        preexec_fn=limit if file_limit else None,
        env={**os.environ, **(env or {})},
    )
    done.stdout = done.stdout.decode(errors="surrogateescape")
    done.stderr = done.stderr.decode(errors="replace")
    assert status in (None, done.returncode), done.stderr
    return done


def clip(text, *flags):
    """The output for `text`, against RECT."""
    return run("clip", RECT, *flags, "-", stdin=text).stdout


def table(text):
    csv.field_size_limit(1 << 30)
    return list(csv.DictReader(io.StringIO(text, newline="")))


def folder_content():
    return {path.name: path.is_file() and path.read_bytes() for path in Path().iterdir()}
