"""The project's speed targets, each as a ratio of rows from one run."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from .data import FLOATS, RECT_WORKLOADS, Report

TIMES_THE_FASTEST_PEER = {
    "survey": {"f32": 50, "f64": 25},
    "crossing": {"f32": 20, "f64": 10},
    "short": {"f32": 14, "f64": 8},
    "lattice": {"f32": 2, "f64": 2},
}
TIMES_THE_LIMIT = {"survey": (1.5, 1.25), "crossing": (1.75,), "short": (1.75,)}
SMALL_NGONS = [f"convex/ngon-{edges}/f32" for edges in range(5, 11)]
RECT_CASES = [f"rect/{workload}/{kind}" for workload in RECT_WORKLOADS for kind in FLOATS]


@dataclass
class Target:
    subject: str
    measure: str
    bound: float
    is_floor: bool
    value: float  # NaN if it was not measured
    worst_case: str = ""

    @property
    def met(self) -> bool:
        return self.value >= self.bound if self.is_floor else self.value <= self.bound


def target(
    subject: str, measure: str, bound: float, is_floor: bool, values: float | dict[str, float]
) -> Target:
    """A target over several cases is judged by the worst, and only if all were measured."""
    if not isinstance(values, dict):
        return Target(subject, measure, bound, is_floor, values)
    if not values or any(map(math.isnan, values.values())):
        return Target(subject, measure, bound, is_floor, math.nan)
    worst = (min if is_floor else max)(values, key=values.__getitem__)
    return Target(subject, measure, bound, is_floor, values[worst], worst)


def at_least(bound: float, subject: str, measure: str, values: float | dict[str, float]) -> Target:
    return target(subject, measure, bound, True, values)


def at_most(bound: float, subject: str, measure: str, values: float | dict[str, float]) -> Target:
    return target(subject, measure, bound, False, values)


def near_limit(report: Report, case: str, bound: float) -> Target:
    ratio = report.exact(case) / report.time(f"{case}/limit")
    return at_most(bound, f"`{case}`", "time over `limit`", ratio)


def beats_geos(report: Report, case: str, bound: float) -> Target:
    ratio = report.time(f"{case}/geos") / report.exact(case)
    return at_least(bound, f"`{case}`", "speed over `geos`", ratio)


def rectangles(report: Report) -> Iterator[Target]:
    def over_peers(case: str, isa: str) -> float:
        return report.fastest_peer(case) / report.time(f"{case}/exact:{isa}")

    for isa, share in (("avx512", 1), ("avx2", 0.5)):
        for case in RECT_CASES:
            _, workload, kind = case.split("/")
            bound = TIMES_THE_FASTEST_PEER[workload][kind] * share
            yield at_least(
                bound, f"`{case}`, {isa}", "speed over the fastest peer", over_peers(case, isa)
            )
    on_sse4 = {case: over_peers(case, "sse4") for case in RECT_CASES}
    yield at_least(1, "every `rect`, sse4", "speed over the fastest peer", on_sse4)
    for workload, bounds in TIMES_THE_LIMIT.items():
        yield from (
            near_limit(report, f"rect/{workload}/{kind}", bound)
            for kind in FLOATS
            for bound in bounds
        )
    interleaved = {
        case: report.exact(case, "/interleaved") / report.exact(case) for case in RECT_CASES
    }
    yield at_most(1.3, "every `rect`, interleaved", "time over separate arrays", interleaved)
    for variant, words in (("/n=16", "16 segments a call"), ("/single", "one segment a call")):
        for case in RECT_CASES[:2]:
            ratio = report.fastest_peer(case, variant) / report.exact(case, variant)
            yield at_least(1, f"`{case}`, {words}", "speed over the fastest peer", ratio)


def other_windows(report: Report) -> Iterator[Target]:
    def over_scalar(case: str) -> float:
        return report.fastest_named(case, ["scalar"]) / report.exact(case)

    words = "speed over the fastest scalar algorithm"
    yield at_least(8, "`infinite/survey/f32`", words, over_scalar("infinite/survey/f32"))
    yield at_least(
        12, "`convex`, 5 to 10 edges", words, {case: over_scalar(case) for case in SMALL_NGONS}
    )
    growth = report.exact("convex/ngon-1024/f32") / report.exact("convex/ngon-10/f32")
    yield at_most(4, "`convex/ngon-1024/f32`", "time over `ngon-10`", growth)
    case = "pyramid/volume/f32"
    ratio = report.time(f"{case}/pyramidal:scalar") / report.exact(case)
    yield at_least(8, f"`{case}`", "speed over scalar `pyramidal`", ratio)
    yield near_limit(report, "frustum/volume/f32", 4)
    for shape in ("comb", "star"):
        name, subject = f"prepare/{shape}/f64/exact", f"`prepare/{shape}/f64`"
        yield at_most(
            200, subject, "peak bytes a vertex", report.counter(name, "peak_bytes_per_vertex")
        )
        # n log n gives 1.2 and n^1.5 gives 3.2; the rest of the margin is for cache misses.
        growth = report.time(name) / report.time(f"{name}/n=100000")
        yield at_most(2, subject, "time a vertex over that at a tenth the size", growth)


def coastline(report: Report) -> Iterator[Target]:
    for case, bound in (("polyline/europe/f64", 5), ("polyline/world/f64", 4)):
        yield beats_geos(report, case, bound)
        yield near_limit(report, case, 1.25)
    yield beats_geos(report, "tile/grid-1024/f64", 8)
    yield beats_geos(report, "polygon/landmass/f64", 50)


def threads(report: Report) -> Iterator[Target]:
    for case in ("rect/crossing/f32", "rect/crossing/f64", "polygon/landmass/f64"):
        ratio = report.exact(case) / report.exact(case, "/threads=2")
        yield at_least(1.6, f"`{case}`, two threads", "speed over one thread", ratio)


def named_algorithms(report: Report) -> Iterator[Target]:
    def gains(cases: list[str], slow: str, fast: str) -> dict[str, float]:
        names = [f"{case}/{name}" for case in cases for name in report.named(case)]
        return {
            name: report.time(f"{name}:{slow}") / report.time(f"{name}:{fast}") for name in names
        }

    survey, words = ["rect/survey/f32", "infinite/survey/f32"], "avx2 speed over scalar"
    on_survey = gains(survey, "scalar", "avx2")
    midpoint = on_survey.pop("rect/survey/f32/midpoint", math.nan)
    yield at_least(5, "named kernels on `survey`", words, on_survey)
    yield at_least(2, "`midpoint` on `survey`", words, midpoint)
    yield at_least(
        1, "named kernels on `survey`", "avx512 speed over avx2", gains(survey, "avx2", "avx512")
    )
    yield at_least(3, "named kernels on `convex`", words, gains(SMALL_NGONS, "scalar", "avx2"))
    yield at_least(
        3, "named kernels on `pyramid`", words, gains(["pyramid/volume/f32"], "scalar", "avx2")
    )
    for case in RECT_CASES[:2]:
        ratio = report.fastest_named(case, report.machine.isas) / report.time(f"{case}/limit")
        yield at_most(1.15, f"fastest named kernel on `{case}`", "time over `limit`", ratio)


def command(report: Report) -> Iterator[Target]:
    name, subject = "command/world/f64/simdclip", "the command, FlatGeobuf to FlatGeobuf"
    ratio = report.time(name) / report.time("command/world/f64/ogr2ogr-copy")
    yield at_most(1.5, subject, "time over a plain `ogr2ogr` copy", ratio)
    subject = "the command on ten times the input"
    yield at_most(
        11,
        subject,
        "time over once",
        10 * report.time(f"{name}/tenfold") / report.time(f"{name}/once"),
    )
    yield at_most(
        300, subject, "peak megabytes", report.counter(f"{name}/tenfold", "peak_megabytes")
    )


def python(report: Report) -> Iterator[Target]:
    def speeds(*jobs: str) -> dict[str, float]:
        cases = [f"python/{job}/f64" for job in jobs]
        return {
            case: report.time(f"{case}/peer") / report.time(f"{case}/simdclip") for case in cases
        }

    arrays = speeds("segments-europe", "segments-world", "polylines-europe", "polylines-world")
    costs = {case: 1 / speed for case, speed in arrays.items()}
    yield at_most(1.1, "Python, NumPy arrays", "time over the C call", costs)
    words = "speed over `shapely.clip_by_rect`"
    yield at_least(5, "Python, GeoArrow", words, speeds("geoarrow-europe", "geoarrow-world"))
    yield at_least(1, "Python, shapely objects", words, speeds("shapely-europe", "shapely-world"))
    (frame,) = speeds("geodataframe-landmass").values()
    yield at_least(10, "Python, GeoDataFrame and `landmass`", "speed over `geopandas.clip`", frame)


def all_targets(report: Report) -> list[Target]:
    groups = (rectangles, coastline, other_windows, threads, named_algorithms, command, python)
    return [found for group in groups for found in group(report)]
