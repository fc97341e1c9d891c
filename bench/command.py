#!/usr/bin/env python3
"""Times the simdclip command beside ogr2ogr, on the full GSHHG coastline and on made-up buildings.

Needs Debian's gmt, gmt-gshhg-full, libmagics++-data and gdal-bin, and 4 GB in the data folder.
The variable SIMDCLIP_OGR2OGR names another ogr2ogr than the one on the PATH. Name a recent one,
such as conda-forge's: it is faster than Debian's, and the GeoParquet job needs its driver.
"""

import argparse
import functools
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from report.data import COASTLINE_SEGMENTS, Row, save_rows

WORLD = ["-170.3", "-60.2", "170.7", "80.1"]
WORLD_RECT = "--rect=" + ",".join(WORLD)
TOWN = ["23.5", "59.9", "25.5", "60.5"]
NO_INDEX = "SPATIAL_INDEX=NO"
LAND = "/usr/share/magics/50m/ne_50m_land.shp"
CSV_BYTES = 250 * 10**6
SECONDS_A_COMMAND = 3
OGR2OGR = os.environ.get("SIMDCLIP_OGR2OGR", "ogr2ogr")

BUILDINGS = 500_000
MOST_BUILDINGS = ["-5", "40", "25", "58"]  # keeps 56% of them
FEW_BUILDINGS = ["10", "50", "11", "51"]  # keeps 0.1%
# The formats of the buildings, with what ogr2ogr is told when it makes each input.
BUILDING_FORMATS = {
    "gpkg": [],
    "fgb": [],
    "shp": ["-lco", "SPATIAL_INDEX=YES"],
    "geojson": ["-lco", "COORDINATE_PRECISION=7"],
    "geojsonl": ["-lco", "COORDINATE_PRECISION=7"],
    "parquet": [],
}
INDEXED_FORMATS = ["gpkg", "fgb", "shp"]

Command = list[str | Path]


@dataclass
class Run:
    """One contender of a job."""

    name: str  # ends the row's name
    label: str
    command: Command
    items: int = COASTLINE_SEGMENTS


def write_buildings(path: Path, count: int) -> None:
    """Hexagons of about 20 m radius over -10,36,30,60, in 100 bands from south to north."""
    draw = random.Random(1)
    corners = [(math.cos(i * math.pi / 3), math.sin(i * math.pi / 3)) for i in (*range(6), 0)]
    uses = ["house", "apartments", "garage", "retail", "school", "industrial"]
    with path.open("w") as file:
        file.write("number,height,use,address,WKT\n")
        for number in range(count):
            band, along = divmod(100 * (number + draw.random()) / count, 1)
            x, y = -10 + 40 * along, 36 + 0.24 * (band + draw.random())
            north = draw.uniform(15, 25) / 111_000
            east = north / math.cos(math.radians(y))
            ring = ",".join([f"{x + east * c:.7f} {y + north * s:.7f}" for c, s in corners])
            file.write(
                f"{number},{draw.uniform(3, 60):.2f},{draw.choice(uses)},"
                f'{number % 199 + 1} Street {number // 199},"POLYGON (({ring}))"\n'
            )


class Files:
    """The inputs, each made on first use and kept for later runs."""

    def __init__(self, folder: Path, quick: bool = False) -> None:
        self.folder = folder / "quick" if quick else folder
        self.quick = quick
        self.output = self.folder / "output"

    def _made(self, name: str, make: Callable[[Path], object]) -> Path:
        path = self.folder / name
        if not path.exists():
            partial = self.folder / f"partial-{name}"
            shutil.rmtree(partial, ignore_errors=True)
            partial.unlink(missing_ok=True)
            make(partial)
            partial.rename(path)
        return path

    def _write_coastline(self, path: Path) -> None:
        command = ["gmt", "coast", "-Dc" if self.quick else "-Df", "-W", "-M", "-Rd"]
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

    def wkt(self) -> Path:
        return self._made("coast.wkt", self._write_coastline)

    def flatgeobuf(self, copies: int = 1) -> Path:
        """With no spatial index."""

        def repeat(path: Path) -> None:
            source = self.flatgeobuf().name
            layer = (
                f'<OGRVRTLayer name="coast"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
            )
            union = f'<OGRVRTUnionLayer name="coast">{layer * copies}</OGRVRTUnionLayer>'
            command = ["ogr2ogr", "-lco", NO_INDEX, path.name]
            command.append(f"<OGRVRTDataSource>{union}</OGRVRTDataSource>")
            subprocess.run(command, check=True, cwd=self.folder)

        def convert(path: Path) -> None:
            table = self.folder / "coast.csv"
            with table.open("w") as file, self.wkt().open() as lines:
                file.write("id,WKT\n")
                file.writelines(f'{i},"{line.strip()}"\n' for i, line in enumerate(lines))
            options = ["-oo", "KEEP_GEOM_COLUMNS=NO", "-oo", "AUTODETECT_TYPE=YES"]
            options += ["-nlt", "LINESTRING", "-a_srs", "EPSG:4326", "-lco", NO_INDEX]
            subprocess.run(["ogr2ogr", *options, str(path), str(table)], check=True)
            table.unlink()

        return self._made(f"coast-{copies}.fgb", convert if copies == 1 else repeat)

    def indexed(self, suffix: str) -> Path:
        def convert(path: Path) -> None:
            subprocess.run(["ogr2ogr", path, self.flatgeobuf()], check=True)

        return self._made(f"indexed.{suffix}", convert)

    def tiny_line(self) -> Path:
        return self._made("tiny.wkt", lambda path: path.write_text("LINESTRING (1 1, 1.0001 1)\n"))

    def segments(self) -> Path:
        def generate(path: Path) -> None:
            draw = random.Random(1).uniform
            block = "".join(
                f"{draw(-960, 960)},{draw(-720, 720)},{draw(-960, 960)},{draw(-720, 720)}\n"
                for _ in range(10_000)
            )
            with path.open("w") as file:
                file.write("x0,y0,x1,y1\n")
                file.writelines(block for _ in range(1 if self.quick else CSV_BYTES // len(block)))

        return self._made("segments.csv", generate)

    def buildings(self, suffix: str) -> Path:
        """Each format has a folder, since a Shapefile is several files."""
        name = f"buildings.{suffix}"

        def convert(folder: Path) -> None:
            folder.mkdir()
            table = folder / "buildings.csv"
            source: Command = [table, "-nlt", "POLYGON", "-a_srs", "EPSG:4326"]
            if suffix == "gpkg":
                write_buildings(table, BUILDINGS // 100 if self.quick else BUILDINGS)
                source += ["-oo", "KEEP_GEOM_COLUMNS=NO", "-oo", "AUTODETECT_TYPE=YES"]
            else:
                source = [self.buildings("gpkg")]
            subprocess.run([OGR2OGR, folder / name, *source, *BUILDING_FORMATS[suffix]], check=True)
            table.unlink(missing_ok=True)

        return self._made(f"buildings-{suffix}", convert) / name


def measure(command: Command, output: Path) -> tuple[float, float, float]:
    """Seconds, CPU seconds and peak megabytes; Linux counts this script's own size as a floor."""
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
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def can_time_parquet() -> bool:
    """Says why not."""
    if "Parquet" not in subprocess.check_output([OGR2OGR, "--formats"], text=True):
        print("GeoParquet is left out: this ogr2ogr lacks its driver; see SIMDCLIP_OGR2OGR")
        return False
    imports = [sys.executable, "-c", "import pyarrow, simdclip"]
    if subprocess.run(imports, stderr=subprocess.DEVNULL).returncode:
        print("GeoParquet is left out: this Python lacks simdclip or PyArrow")
        return False
    return True


def jobs(simdclip: Path, files: Files) -> dict[str, Callable[[], list[Run]]]:
    """The commands of each job. Ratios are to the first."""

    def clip(source: Path, *flags: str, window: str = WORLD_RECT) -> Command:
        options = ["--layer-option", NO_INDEX] if source.suffix == ".fgb" else []
        return [simdclip, "clip", "-q", window, *flags, *options, source, "-o", source.name]

    def split(source: Path) -> Command:
        flags = [f"--zones={LAND}", "--layer-option", NO_INDEX]
        return [simdclip, "split", "-q", *flags, source, "-o", source.name]

    def ogr2ogr(source: Path, *flags: str) -> Command:
        options = ["-lco", NO_INDEX] if source.suffix == ".fgb" else []
        options += ["-nlt", "MULTILINESTRING"] if flags else []
        return [OGR2OGR, *flags, *options, source.name, source]

    def world(source: Path) -> list[Run]:
        return [
            Run("ogr2ogr-copy", "`ogr2ogr`, copying with no clip", ogr2ogr(source)),
            Run("simdclip", "`simdclip clip`", clip(source)),
            Run("simdclip/threads=2", "`simdclip clip --threads=2`", clip(source, "--threads=2")),
            Run("ogr2ogr", "`ogr2ogr -clipsrc`", ogr2ogr(source, "-clipsrc", *WORLD)),
        ]

    def town(source: Path) -> list[Run]:
        peer = ogr2ogr(source, "-spat", *TOWN, "-clipsrc", "spat_extent")
        return [
            Run("ogr2ogr", "`ogr2ogr -spat`, with `-clipsrc spat_extent`", peer),
            Run("simdclip", "`simdclip clip`", clip(source, window="--rect=" + ",".join(TOWN))),
        ]

    def buildings(suffix: str, window: list[str], threads: bool = False) -> list[Run]:
        """Each side writes an index where the format has one by default. In a Shapefile only
        simdclip writes one, since the input has one."""
        if suffix == "parquet" and not can_time_parquet():
            return []
        source = files.buildings(suffix)
        peer: Command = [OGR2OGR, "-spat", *window, "-clipsrc", "spat_extent"]
        peer += ["-nlt", "PROMOTE_TO_MULTI", source.name, source]
        program: Command = [sys.executable, "-m", "simdclip"] if suffix == "parquet" else [simdclip]
        ours = [*program, "clip", "-q", "--rect=" + ",".join(window), source, "-o", source.name]
        label = "python -m simdclip clip" if suffix == "parquet" else "simdclip clip"
        runs = [
            Run("ogr2ogr", "`ogr2ogr -spat`, with `-clipsrc spat_extent`", peer, BUILDINGS),
            Run("simdclip", f"`{label}`", ours, BUILDINGS),
            Run("simdclip/threads=2", f"`{label} --threads=2`", [*ours, "--threads=2"], BUILDINGS),
        ]
        return runs if threads else runs[:2]

    def alone(label: str, command: Command, items: int) -> list[Run]:
        return [Run("simdclip", label, command, items)]

    return {
        "world": lambda: world(files.flatgeobuf()),
        "threefold": lambda: alone(
            "`simdclip clip`, on three copies", clip(files.flatgeobuf(3)), 3 * COASTLINE_SEGMENTS
        ),
        "split": lambda: alone(
            "`simdclip split`, by the polygons of the 1:50m land",
            split(files.flatgeobuf()),
            COASTLINE_SEGMENTS,
        ),
        **{
            f"buildings-{suffix}": functools.partial(
                buildings, suffix, MOST_BUILDINGS, "geojson" in suffix
            )
            for suffix in BUILDING_FORMATS
        },
        **{
            f"few-buildings-{suffix}": functools.partial(buildings, suffix, FEW_BUILDINGS)
            for suffix in INDEXED_FORMATS
        },
        "town-gpkg": lambda: town(files.indexed("gpkg")),
        "town-fgb": lambda: town(files.indexed("fgb")),
        "wkt": lambda: alone(
            "`simdclip clip`, on the coastline as WKT", clip(files.wkt()), COASTLINE_SEGMENTS
        ),
        "csv": lambda: alone(
            "`simdclip clip`, on 250 MB of `survey` as CSV",
            clip(files.segments(), window="--rect=-100,-75,100,75"),
            1,
        ),
        "zoom-24": lambda: alone(
            "`simdclip tile --zoom=24`, on one tiny line",
            [simdclip, "tile", "-q", "--zoom=24", files.tiny_line(), "-o", "tiles.csv"],
            1,
        ),
    }


def time_job(runs: list[Run], most_runs: int, output: Path) -> list[Row]:
    """Taking turns spreads a noisy spell over all the commands."""
    os.sync()
    seconds: list[list[float]] = [[] for _ in runs]
    cpu_seconds: list[list[float]] = [[] for _ in runs]
    megabytes = [0.0] * len(runs)
    for _ in range(most_runs):
        for index, run in enumerate(runs):
            if sum(seconds[index]) < SECONDS_A_COMMAND:
                taken, cpu, peak = measure(run.command, output)
                cpu_seconds[index].append(cpu)
                seconds[index].append(taken)
                megabytes[index] = max(megabytes[index], peak)
    return [
        Row.of_job(
            times,
            run.items,
            run.label,
            cpu_milliseconds=round(1000 * statistics.median(cpu), 3),
            peak_megabytes=peak,
        )
        for run, times, cpu, peak in zip(runs, seconds, cpu_seconds, megabytes, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simdclip", type=Path, help="the command, such as build/tools/cli/simdclip")
    names = list(jobs(Path(), Files(Path())))
    parser.add_argument("jobs", nargs="*", help=f"of {', '.join(names)}; default: all")
    parser.add_argument("--data", type=Path, help="keep the inputs in this folder for later runs")
    parser.add_argument("--runs", type=int, default=9, help="at most; 0 only makes the inputs")
    parser.add_argument("--quick", action="store_true", help="tiny inputs: no evidence of speed")
    parser.add_argument("--json", type=Path, help="also write the rows here, for the report")
    options = parser.parse_args()
    if unknown := set(options.jobs) - set(names):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    versions = subprocess.check_output([OGR2OGR, "--version"], text=True).split(",")[0]
    with tempfile.TemporaryDirectory() as scratch:
        files = Files((options.data or Path(scratch)).resolve(), options.quick)
        files.folder.mkdir(parents=True, exist_ok=True)
        print(f"{'':42}{'seconds':>10}{'spread':>8}{'ratio':>8}{'CPU s':>9}{'peak MB':>9}")
        rows: dict[str, Row] = {}
        for job in options.jobs or names:
            runs = jobs(options.simdclip.resolve(), files)[job]()
            timed = time_job(runs, options.runs, files.output) if options.runs else []
            for run, row in zip(runs, timed, strict=False):
                rows[f"command/{job}/f64/{run.name}"] = row
                print(
                    f"{job:22}{run.name:20}{row.counters['milliseconds'] / 1000:10.3f}"
                    f"{row.spread:8.0%}{row.median / timed[0].median:8.2f}"
                    f"{row.counters['cpu_milliseconds'] / 1000:9.3f}"
                    f"{row.counters['peak_megabytes']:9.0f}",
                    flush=True,
                )
            if options.json:
                save_rows(options.json, versions, rows)


if __name__ == "__main__":
    main()
