"""Adds the rows of bench/command.py, bench/python.py and bench/wasm to a report."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .data import Report, Row, load_rows

WASM_SEGMENTS = 2_000_000


def run_script(report: Report, script: Path, *arguments: str) -> None:
    """A script that fails is noted as skipped, and keeps the rows that it had finished."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "rows.json"
        command = [sys.executable, str(script), *arguments, f"--json={output}"]
        if status := subprocess.run(command, stdout=sys.stderr).returncode:
            report.skipped[script.stem] = f"{script.name} ended with status {status}"
        if output.exists():
            versions, rows = load_rows(output)
            report.rows |= rows
            report.machine.peers = ", ".join(filter(None, [report.machine.peers, versions]))


def wasm_rows(printed: str) -> dict[str, Row]:
    """The program gives a line for each case, with each contender's fastest turn."""
    return {
        f"wasm/{case}/{contender}": Row(float(ns), float(ns), float(ns), 1, {"kept": int(kept)})
        for case, rest in re.findall(r"^rect/(\S+): (.*)", printed, re.MULTILINE)
        for contender, ns, kept in re.findall(r"(\S+) (\S+) ns and (\d+) kept", rest)
    }


def run_wasm(report: Report, program: Path) -> None:
    # Debian's Emscripten would try to fetch() a file on node 18 and later.
    node = ["node", "--no-experimental-fetch"]
    segments = str(WASM_SEGMENTS // report.machine.shrink)
    done = subprocess.run([*node, program, segments], stdout=subprocess.PIPE, text=True)
    if done.returncode or not wasm_rows(done.stdout):
        report.skipped["wasm"] = f"{program.name} gave no rows, and status {done.returncode}"
        return
    report.rows |= wasm_rows(done.stdout)
    version = subprocess.check_output([*node, "--version"], text=True).strip()
    report.machine.peers += f", node {version}"


def measure_whole_jobs(report: Report, build: Path, wasm: Path | None) -> None:
    started = time.monotonic()
    folder = Path(__file__).resolve().parents[1]
    if wasm:
        run_wasm(report, wasm)
    quick = ["--quick", "--runs=1"] if report.machine.shrink > 1 else []
    # The command goes last, as the disk is still busy with its files when it ends.
    run_script(report, folder / "python.py", f"{build}/src/libsimdclip.so")
    run_script(report, folder / "command.py", f"{build}/tools/cli/simdclip", *quick)
    report.machine.seconds += round(time.monotonic() - started)
