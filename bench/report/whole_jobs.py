"""Adds the tables of bench/command.py and bench/python.py to a report, as rows on the coastline."""

import subprocess
import sys
import time
from pathlib import Path

from .data import Report, Row

COASTLINE_SEGMENTS = 10_640_359 - 211_907
COMMAND_RUNS = 11  # one run may take twice as long as the next
# The job and command that bench/command.py prints, the row's name, and the copies of the input.
COMMAND_ROWS = {
    ("copy", "ogr2ogr, no clip"): ("command/world/f64/ogr2ogr-copy", 1),
    ("copy", "simdclip"): ("command/world/f64/simdclip", 1),
    ("scale", "the coastline"): ("command/world/f64/simdclip/once", 1),
    ("scale", "ten times"): ("command/world/f64/simdclip/tenfold", 10),
}


def command_rows(table: str) -> dict[str, Row]:
    rows = {}
    for line in table.splitlines()[2:]:
        job, command, median, extremes, _, megabytes = map(str.strip, line.split("|")[1:-1])
        if (job, command) in COMMAND_ROWS:
            name, copies = COMMAND_ROWS[job, command]
            middle, low, high = (
                float(seconds) * 1e9 / (copies * COASTLINE_SEGMENTS)
                for seconds in [median, *extremes.split(" to ")]
            )
            rows[name] = Row(middle, low, high, COMMAND_RUNS, {"peak_megabytes": float(megabytes)})
    return rows


def python_rows(table: str) -> dict[str, Row]:
    """That table has only medians, in milliseconds."""
    versions, _, *lines = table.splitlines()
    rows = {}
    for job, ours, theirs, _, kept, peer_kept in map(str.split, lines):
        for contender, milliseconds, results in (
            ("simdclip", ours, kept),
            ("peer", theirs, peer_kept),
        ):
            each = float(milliseconds) * 1e6 / COASTLINE_SEGMENTS
            name = f"python/{job.replace('/', '-')}/f64/{contender}"
            rows[name] = Row(each, each, each, 1, {"kept": int(results)}, versions)
    return rows


def measure_whole_jobs(report: Report, build: Path) -> None:
    """A script that fails is noted as skipped, so that it does not cost the rest of the run."""
    started = time.monotonic()
    for job, read_rows, arguments in (
        (
            "command",
            command_rows,
            [f"{build}/tools/cli/simdclip", "copy", "scale", f"--runs={COMMAND_RUNS}"],
        ),
        ("python", python_rows, [f"{build}/src/libsimdclip.so"]),
    ):
        script = Path(__file__).resolve().parents[1] / f"{job}.py"
        try:
            report.rows |= read_rows(
                subprocess.check_output([sys.executable, script, *arguments], text=True)
            )
        except (ValueError, subprocess.CalledProcessError) as error:
            report.skipped[job] = f"bench/{script.name} failed: {error}"
    report.machine.seconds += round(time.monotonic() - started)
