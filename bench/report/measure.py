"""Runs the rows of the plan, and folds their repetitions."""

import json
import os
import platform
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from . import machine, plan
from .data import Machine, Report, ReportError, Row

QUICK_SHRINK = 100
SLOW_MILLISECONDS = 1000  # a row that takes longer is run only once
# Google Benchmark's own keys, and the time.
NOT_COUNTERS = {
    *("name", "run_name", "run_type", "label", "family_index", "per_family_instance_index"),
    *("repetitions", "repetition_index", "threads", "iterations", "real_time", "cpu_time"),
    *("time_unit", "items_per_second", "ns_per_item"),
}


def pattern_of(names: list[str]) -> str:
    """A regular expression for just these rows, with each shared prefix written once.

    Google Benchmark tries it on each of thousands of names, and a plain list of alternatives would
    take it seconds.
    """
    whole, endings = [], defaultdict(list)
    for name in names:
        first, slash, rest = name.partition("/")
        if slash:
            endings[first].append(rest)
        else:
            whole.append(name)
    longer = [f"{first}/{pattern_of(rests)}" for first, rests in endings.items()]
    return f"({'|'.join(whole + longer)})"


def run_bench(command: list[str], pattern: str, options: list[str]) -> dict[str, Any]:
    """Returns Google Benchmark's JSON, and counts the rows off on a terminal."""
    command = [*command, *options, f"--benchmark_filter=^{pattern}$"]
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
        counters = {key: value for key, value in group[0].items() if key not in NOT_COUNTERS}
        counters["milliseconds"] = round(statistics.median(run["real_time"] for run in group), 4)
        label = group[0].get("label", "")
        rows[name] = Row(
            statistics.median(times), min(times), max(times), len(times), counters, label
        )
    return rows, skipped


def list_rows(command: list[str], *options: str) -> list[str]:
    return subprocess.check_output(
        [*command, "--benchmark_list_tests", *options], text=True
    ).split()


def run_group(command: list[str], group: plan.Group, seconds: float) -> list[dict[str, Any]]:
    options = [
        f"--benchmark_repetitions={group.repetitions}",
        f"--benchmark_min_time={seconds}",
        f"--benchmark_enable_random_interleaving={group.shuffled}",
    ]
    runs: list[dict[str, Any]] = run_bench(command, pattern_of(group.names), options)["benchmarks"]
    return runs


def run_plan(command: list[str], names: list[str]) -> list[dict[str, Any]]:
    runs = []
    if doubtful := list(filter(plan.may_be_slow, names)):
        trial = run_group(command, plan.Group(doubtful, 1, False), 0)
        runs = [run for run in trial if run["real_time"] > SLOW_MILLISECONDS]
    done = {run["run_name"] for run in runs}
    for group in plan.groups([name for name in names if name not in done]):
        runs += run_group(command, group, 0.008)
    return runs


def measure(bench: Path, emulator: str, quick: bool, only: str = "") -> Report:
    started = time.monotonic()
    shrink = QUICK_SHRINK if quick else 1
    command = [*shlex.split(emulator), str(bench), f"--shrink={shrink}"]
    probe = run_bench(command, "rect/survey/f32/exact:[^/]+/n=65536", ["--benchmark_min_time=0"])
    context = probe["context"]
    isas = [run["name"].split("/")[3].split(":")[1] for run in probe["benchmarks"]]

    # Every name has a slash. With the filter "all", Google Benchmark 1.7 takes quadratic time.
    every = list_rows(command, "--benchmark_filter=/")
    names = plan.choose(list_rows(command), every, context["default_isa"], sampled=not quick)
    names = [name for name in names if re.search(only, name)]
    if not names:
        raise ReportError(f"no row of the report matches '{only}'")
    runs = run_group(command, plan.Group(names, 1, False), 0) if quick else run_plan(command, names)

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
