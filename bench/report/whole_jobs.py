"""Adds the rows of bench/command.py and bench/python.py to a report."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .data import Report, load_rows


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


def measure_whole_jobs(report: Report, build: Path) -> None:
    started = time.monotonic()
    folder = Path(__file__).resolve().parents[1]
    # The command goes last, as the disk is still busy with its files when it ends.
    run_script(report, folder / "python.py", f"{build}/src/libsimdclip.so")
    run_script(report, folder / "command.py", f"{build}/tools/cli/simdclip")
    report.machine.seconds += round(time.monotonic() - started)
