#!/usr/bin/env python3
"""Times the simdclip command on the full GSHHG coastline, beside ogr2ogr.

Needs Debian's gmt, gmt-gshhg-full and gdal-bin, and 8 GB for files in the data folder.
"""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

WORLD = ["-170.3", "-60.2", "170.7", "80.1"]
WORLD_RECT = "--rect=" + ",".join(WORLD)
NO_INDEX = "SPATIAL_INDEX=NO"
GIGABYTE = 10**9

Command = list[str | Path]


class Files:
    """The inputs, each made on first use and kept for later runs."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.output = folder / "output"

    def _made(self, name: str, make: Callable[[Path], object]) -> Path:
        path = self.folder / name
        if not path.exists():
            partial = self.folder / f"partial-{name}"
            partial.unlink(missing_ok=True)
            make(partial)
            partial.rename(path)
        return path

    def _write_coastline(self, path: Path) -> None:
        command = ["gmt", "coast", "-Df", "-W", "-M", "-Rd"]
        with (
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=self.folder) as gmt,
            path.open("w") as file,
        ):
            assert gmt.stdout
            vertices: list[str] = []
            for line in gmt.stdout:
                if line[0] not in ">#":
                    vertices.append(" ".join(line.split()))
                elif vertices:
                    file.write(f"LINESTRING ({', '.join(vertices)})\n")
                    vertices = []
            file.write(f"LINESTRING ({', '.join(vertices)})\n")
        if gmt.returncode:
            sys.exit("gmt failed; is gmt-gshhg-full installed?")

    def wkt(self, copies: int = 1) -> Path:
        def repeat(path: Path) -> None:
            with path.open("wb") as file:
                for _ in range(copies):
                    with self.wkt().open("rb") as coastline:
                        shutil.copyfileobj(coastline, file)

        return self._made(f"coast-{copies}.wkt", self._write_coastline if copies == 1 else repeat)

    def flatgeobuf(self, copies: int = 1) -> Path:
        def convert(path: Path) -> None:
            table = self.folder / "coast.csv"
            with table.open("w") as file, self.wkt(copies).open() as lines:
                file.write("id,WKT\n")
                file.writelines(f'{i},"{line.strip()}"\n' for i, line in enumerate(lines))
            options = ["-oo", "KEEP_GEOM_COLUMNS=NO", "-oo", "AUTODETECT_TYPE=YES"]
            options += ["-nlt", "LINESTRING", "-a_srs", "EPSG:4326", "-lco", NO_INDEX]
            subprocess.run(["ogr2ogr", *options, str(path), str(table)], check=True)
            table.unlink()

        return self._made(f"coast-{copies}.fgb", convert)

    def segments(self) -> Path:
        def generate(path: Path) -> None:
            draw = random.Random(1).uniform
            block = "".join(
                f"{draw(-960, 960)},{draw(-720, 720)},{draw(-960, 960)},{draw(-720, 720)}\n"
                for _ in range(10_000)
            )
            with path.open("w") as file:
                file.write("x0,y0,x1,y1\n")
                file.writelines(block for _ in range(GIGABYTE // len(block) + 1))

        return self._made("segments.csv", generate)


def measure(command: Command, output: Path) -> tuple[float, float]:
    """Seconds, and peak megabytes; Linux counts this script's own size as a floor."""
    output.mkdir()
    try:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    finally:
        shutil.rmtree(output)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return seconds, usage.ru_maxrss * 1024 / 1e6


def jobs(simdclip: Path, files: Files) -> dict[str, Callable[[], dict[str, Command]]]:
    """The commands of each job. Ratios are to the first."""

    def clip(source: Path, *flags: str, window: str = WORLD_RECT) -> Command:
        options = ["--layer-option", NO_INDEX] if source.suffix == ".fgb" else []
        return [simdclip, "clip", "-q", window, *flags, *options, source, "-o", source.name]

    def ogr2ogr(*flags: str) -> Command:
        options = ["-lco", NO_INDEX, "-nlt", "MULTILINESTRING"] if flags else ["-lco", NO_INDEX]
        return ["ogr2ogr", *flags, *options, "out.fgb", files.flatgeobuf()]

    return {
        "copy": lambda: {
            "ogr2ogr, no clip": ogr2ogr(),
            "simdclip": clip(files.flatgeobuf()),
            "simdclip --threads=2": clip(files.flatgeobuf(), "--threads=2"),
        },
        "clipsrc": lambda: {
            "simdclip": clip(files.flatgeobuf()),
            "ogr2ogr -clipsrc": ogr2ogr("-clipsrc", *WORLD),
        },
        "scale": lambda: {
            "the coastline": clip(files.flatgeobuf()),
            "ten times": clip(files.flatgeobuf(10)),
        },
        "wkt": lambda: {
            "the coastline": clip(files.wkt()),
            "--threads=2": clip(files.wkt(), "--threads=2"),
            "four times (1.3 GB)": clip(files.wkt(4)),
        },
        "csv": lambda: {
            "1 GB of segments": clip(files.segments(), window="--rect=-100,-75,100,75"),
            "--threads=2": clip(files.segments(), "--threads=2", window="--rect=-100,-75,100,75"),
        },
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simdclip", type=Path, help="the command, such as build/tools/cli/simdclip")
    parser.add_argument("jobs", nargs="*", help="copy, clipsrc, scale, wkt or csv; default: all")
    parser.add_argument("--data", type=Path, help="keep the inputs in this folder for later runs")
    parser.add_argument("--runs", type=int, default=5, help="0 only makes the inputs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = Files((options.data or Path(scratch)).resolve())
        files.folder.mkdir(exist_ok=True)
        known = jobs(options.simdclip.resolve(), files)
        if unknown := set(options.jobs) - set(known):
            parser.error(f"no such job: {', '.join(sorted(unknown))}")
        print("| job | command | median s | range s | ratio | peak MB |\n" + "|---" * 6 + "|")
        for job in options.jobs or known:
            commands = known[job]()
            # Taking turns spreads a noisy spell over all the commands.
            turns = [
                [measure(command, files.output) for command in commands.values()]
                for _ in range(options.runs)
            ]
            base = 0.0
            for name, runs in zip(commands, zip(*turns, strict=True), strict=False):
                seconds, megabytes = zip(*runs, strict=True)
                median = statistics.median(seconds)
                base = base or median
                print(
                    f"| {job} | {name} | {median:.2f} | {min(seconds):.2f} to {max(seconds):.2f} "
                    f"| {median / base:.2f} | {max(megabytes):.0f} |"
                )


if __name__ == "__main__":
    main()
