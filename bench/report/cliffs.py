"""The section on cliffs: inputs that tempt a clipper into quadratic time, each at two sizes."""

import math
from collections import defaultdict

from .blocks import NOT_MEASURED, Block, Table, count, figure
from .data import Report

NAMES = (
    "buffers",
    "specks-on-buffers",
    "repeated",
    "nested",
    "bands",
    "cells",
    "spiral",
    "combs",
    "band-zones",
    "strip-zones",
    "scattered-zones",
    "layer-of-holes",
)


def sizes(report: Report) -> dict[str, list[int]]:
    """The sizes that were measured of each input, in rising order."""
    found = defaultdict(list)
    for case in report.cases("cliff"):
        name, _, size = case.split("/")[1].rpartition("-")
        found[name].append(int(size))
    return {name: sorted(found[name]) for name in NAMES if name in found}


def growth(report: Report, name: str) -> float:
    """The time an item at the larger size over that at the smaller: 8 if time is quadratic."""
    times = [report.exact(f"cliff/{name}-{size}/f64") for size in sizes(report).get(name, [])]
    return times[1] / times[0] if len(times) == 2 else math.nan


def section(report: Report) -> list[Block]:
    rows = []
    for name, measured in sizes(report).items():
        case = f"cliff/{name}-{measured[-1]}/f64"
        times = (report.exact(case), report.time(f"{case}/geos"))
        milliseconds = [figure(time * measured[-1] / 1e6) for time in times]
        rows.append([f"`{name}`", count(measured[-1]), *milliseconds, figure(growth(report, name))])
    header = ["input", "size", "ms", "`geos`, ms", "time an item over an eighth of the size"]
    return [Table(header, rows)] if rows else NOT_MEASURED
