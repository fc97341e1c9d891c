"""A report: the machine and the measured rows, as the JSON file holds them."""

import json
import math
import os
import re
import statistics
from dataclasses import asdict, dataclass, field
from pathlib import Path

FORMAT = 1
PEERS = ("branchless", "textbook", "agg", "sdl", "opencv", "geos")
# A smaller difference between two measured times is within the noise of a run.
NOISE = 1.05
FLOATS = ("f32", "f64")
RECT_WORKLOADS = ("survey", "crossing", "short", "lattice")
# Slow contenders are timed on this variant: the first tenth of the same segments.
SAMPLE = "n=1048576"
SMALL_SAMPLE = "n=65536"
SIZES = ("", f"/{SAMPLE}", f"/{SMALL_SAMPLE}")
SMALL_NGONS = [f"convex/ngon-{edges}/f32" for edges in range(5, 11)]
RECT_CASES = [f"rect/{workload}/{kind}" for workload in RECT_WORKLOADS for kind in FLOATS]
COASTLINE_SEGMENTS = 10_640_359 - 211_907


class ReportError(Exception):
    """A failure that the user can act on; its text is the whole message."""


@dataclass
class Row:
    """Nanoseconds an item, over the repetitions of one row."""

    median: float
    low: float
    high: float
    repetitions: int
    counters: dict[str, float] = field(default_factory=dict)
    label: str = ""

    def __post_init__(self) -> None:
        if not 0 < self.low <= self.median <= self.high < math.inf:
            raise ValueError(f"times {self.low}, {self.median}, {self.high} are out of order")

    @classmethod
    def of_job(cls, seconds: list[float], items: int, label: str, **counters: float) -> "Row":
        """From the runs of a whole job."""
        middle = statistics.median(seconds)
        times = (
            float(f"{1e9 * time / items:.5g}") for time in (middle, min(seconds), max(seconds))
        )
        median, low, high = times
        counters["milliseconds"] = round(1000 * middle, 3)
        return cls(median, low, high, len(seconds), counters, label)

    @property
    def spread(self) -> float:
        return (self.high - self.low) / self.median


@dataclass
class Machine:
    cpu: str
    cores: int
    system: str
    date: str
    version: str
    compiler: str
    flags: str
    peers: str
    isas: list[str]
    default_isa: str
    emulation: str  # why the run is taken to be emulated; empty if it is not
    shrink: int
    seconds: float


@dataclass
class Report:
    machine: Machine
    rows: dict[str, Row]
    skipped: dict[str, str]

    def time(self, name: str) -> float:
        """NaN for a row that was not measured, so that every figure made from it is NaN too."""
        row = next(filter(None, (self.rows.get(name + size) for size in SIZES)), None)
        return row.median if row else math.nan

    def counter(self, name: str, counter: str) -> float:
        return self.rows[name].counters.get(counter, math.nan) if name in self.rows else math.nan

    def exact_name(self, case: str, variant: str = "") -> str:
        """The row of the default algorithm on the default instruction set."""
        return f"{case}/exact:{self.machine.default_isa}{variant}"

    def exact(self, case: str, variant: str = "") -> float:
        return self.time(self.exact_name(case, variant))

    def cases(self, job: str) -> list[str]:
        """Each JOB/WORKLOAD/TYPE that was measured."""
        names = (name.split("/")[:3] for name in self.rows if name.startswith(job + "/"))
        return list(dict.fromkeys(map("/".join, names)))

    def named(self, case: str) -> list[str]:
        """The papers' algorithms that were measured on JOB/WORKLOAD/TYPE."""
        contenders = (name.split("/")[3] for name in self.rows if name.startswith(case + "/"))
        algorithms = dict.fromkeys(name.split(":")[0] for name in contenders if ":" in name)
        return [algorithm for algorithm in algorithms if algorithm != "exact"]

    def fastest_named(self, case: str, isas: list[str]) -> float:
        return least([self.time(f"{case}/{a}:{isa}") for a in self.named(case) for isa in isas])

    def caveat(self) -> str:
        """Why the times cannot be quoted; empty if they can."""
        if self.machine.emulation:
            return f"This run was emulated ({self.machine.emulation}): no evidence of speed."
        if re.search("-O[0g]|-fsanitize", self.machine.flags):
            return f"This build is for debugging ({self.machine.flags}): no evidence of speed."
        if self.machine.shrink > 1:
            return (
                f"This was a quick run, on inputs {self.machine.shrink} times smaller than the "
                "targets assume: no evidence that they are met."
            )
        return ""


def least(times: list[float]) -> float:
    return min((time for time in times if not math.isnan(time)), default=math.nan)


def write_whole(path: Path, text: str) -> None:
    """Replaces the file only once all of the text is written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def save(report: Report, path: Path) -> None:
    """One row a line, so that two files can be compared as text."""

    def block(entries: dict[str, object]) -> str:
        lines = (f"\n  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        return "{" + ",".join(lines) + "\n }"

    parts = "".join(f',\n "{key}": {block(value)}' for key, value in asdict(report).items())
    write_whole(path, f'{{\n "format": {FORMAT}{parts}\n}}\n')


def load(path: Path) -> Report:
    try:
        content = json.loads(path.read_bytes())
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']}, not {FORMAT}")
        rows = {name: Row(**row) for name, row in content["rows"].items()}
        return Report(Machine(**content["machine"]), rows, content["skipped"])
    except KeyError as error:
        raise ReportError(f"{path} is not a report: it lacks {error}") from error
    except (ValueError, TypeError, AttributeError) as error:
        raise ReportError(f"{path} is not a report: {error}") from error


def save_rows(path: Path, versions: str, rows: dict[str, Row]) -> None:
    """How a script hands its rows, and the versions of its peers, to the report."""
    content = {"versions": versions, "rows": {name: asdict(row) for name, row in rows.items()}}
    write_whole(path, json.dumps(content))


def load_rows(path: Path) -> tuple[str, dict[str, Row]]:
    content = json.loads(path.read_bytes())
    return content["versions"], {name: Row(**row) for name, row in content["rows"].items()}
