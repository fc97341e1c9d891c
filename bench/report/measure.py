"""Chooses the rows that a report needs, and runs them."""

import json
import os
import platform
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import machine
from .data import SAMPLE, Machine, Report, ReportError, Row
from .targets import RECT_CASES

QUICK_SHRINK = 100
COUNTERS = (
    "kept",
    "vertices",
    "worst_error",
    "inexact",
    "disagreed",
    "bytes_per_vertex",
    "peak_bytes_per_vertex",
)


@dataclass
class Group:
    """Rows for one process. Shuffling the repetitions of rows that share an input spreads the
    machine's slow spells over both sides of a ratio."""

    patterns: list[str]
    repetitions: int = 5
    shuffled: bool = True


def plan(isa: str, sample: str) -> Iterator[Group]:
    """`sample` ends the names of the rows that are too slow to repeat at full size."""
    # No named algorithm begins as `exact` does, and these patterns have no look-ahead.
    named, vector, wide = "[^e/][^/]*", "(sse4|avx2|avx512|neon)", "(avx2|avx512|neon)"
    light_peer = "(agg|sdl|opencv)"
    for case in RECT_CASES:
        rows = [
            "limit",
            f"exact:{vector}",
            f"exact:{isa}/interleaved",
            light_peer + sample,
            "geos/n=65536",
        ]
        if "crossing" in case:
            rows.append(f"exact:{isa}/threads=2")
        if "survey" in case:
            rows += [f"{named}:{wide}", f"[^/]+:scalar{sample}", f"{named}:sse4{sample}"]
            rows.append(f"(limit|exact:{isa}|{light_peer})/(n=[0-9]+|single)")
            yield Group([f"{case}/([^/]+:{isa}|{light_peer})/accuracy"], 1)
        yield Group([f"{case}/{row}" for row in rows])
    for case in ("infinite/survey/f32", "pyramid/volume/f32", "frustum/volume/f32"):
        yield Group([f"{case}/(limit|exact:{isa}|{named}:{wide}|{named}:scalar{sample})"])
    named_rows = f"convex/ngon-([5-9]|10)/f32/{named}:(scalar{sample}|avx2|{isa})"
    yield Group([f"convex/[^/]+/f32/(limit|exact:{isa})", named_rows], 3)
    yield Group([f"[a-z]+/case-[^/]+/f32/({named}:scalar|[^/]+:{isa})"], 3, shuffled=False)
    yield Group(
        [
            f"(polyline/(europe|world)|tile/grid-1024)/f64/(limit|geos|exact:{isa})",
            f"polygon/landmass/f64/(limit|exact:{isa}(/threads=2)?)",
        ],
    )
    yield Group(["polygon/landmass/f64/geos"], 1)
    yield Group(["prepare/.*"], 3)


def run_bench(command: list[str], patterns: list[str], options: list[str]) -> dict[str, Any]:
    """Returns Google Benchmark's JSON, and counts the rows off on a terminal."""
    command = [*command, *options, f"--benchmark_filter=^({'|'.join(patterns)})$"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        output = Path(folder) / "rows.json"
        command += [f"--benchmark_out={output}", "--benchmark_color=false"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as bench:
            for line in bench.stdout or ():
                if sys.stderr.isatty() and "/" in line:
                    print(f"\r\033[K{line.split()[0][:78]}\r", end="", file=sys.stderr)
        if sys.stderr.isatty():
            print("\033[K", end="", file=sys.stderr)
        if bench.returncode != 0:
            errors.seek(0)
            raise ReportError(
                f"{command[0]} ended with status {bench.returncode}:\n{errors.read()}"
            )
        content: dict[str, Any] = json.loads(output.read_text())
        return content


def summarise(runs: list[dict[str, Any]]) -> tuple[dict[str, Row], dict[str, str]]:
    """Folds repetitions into rows, and sets apart the rows that were skipped."""
    repetitions = defaultdict(list)
    skipped = {}
    for run in runs:
        if run.get("error_occurred"):
            skipped[run["run_name"]] = run["error_message"]
        elif run["run_type"] == "iteration":
            repetitions[run["run_name"]].append(run)
    rows = {}
    for name, group in sorted(repetitions.items()):
        times = [float(f"{run['ns_per_item']:.5g}") for run in group]
        counters = {key: group[0][key] for key in COUNTERS if key in group[0]}
        label = group[0].get("label", "")
        rows[name] = Row(
            statistics.median(times), min(times), max(times), len(times), counters, label
        )
    return rows, skipped


def measure(bench: Path, emulator: str, quick: bool) -> Report:
    started = time.monotonic()
    shrink = QUICK_SHRINK if quick else 1
    command = [*shlex.split(emulator), str(bench), f"--shrink={shrink}"]
    probe = run_bench(command, ["rect/survey/f32/exact:[^/]+/n=65536"], ["--benchmark_min_time=0"])
    context = probe["context"]
    isas = [run["name"].split("/")[3].split(":")[1] for run in probe["benchmarks"]]

    runs = []
    for group in plan(context["default_isa"], "" if quick else f"/{SAMPLE}"):
        options = [
            f"--benchmark_repetitions={1 if quick else group.repetitions}",
            f"--benchmark_min_time={0 if quick else 0.008}",
            f"--benchmark_enable_random_interleaving={group.shuffled}",
        ]
        runs += run_bench(command, group.patterns, options)["benchmarks"]

    cpuinfo = machine.read_cpuinfo()
    described = Machine(
        cpu=machine.cpu_name(cpuinfo),
        cores=os.cpu_count() or 1,
        system=f"{platform.system()} {context['architecture']}",
        date=context["date"][:10],
        version=context["simdclip"],
        compiler=context["compiler"],
        flags=context["flags"],
        peers=context["peers"],
        isas=isas,
        default_isa=context["default_isa"],
        emulation=machine.emulation(context["architecture"], emulator, cpuinfo),
        shrink=shrink,
        seconds=round(time.monotonic() - started),
    )
    return Report(described, *summarise(runs))
