"""The project's speed targets, each as a ratio of rows from one run."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from . import cliffs, shapes
from .blocks import Block, Table, figure
from .data import FLOATS, SMALL_NGONS, Report

EVERYDAY = ("survey", "short")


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

    @property
    def wanted(self) -> str:
        return f"{'≥' if self.is_floor else '≤'} {self.bound:g}"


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


def beats(report: Report, case: str, peer: str, bound: float, variant: str = "") -> Target:
    ratio = report.time(f"{case}/{peer}") / report.exact(case, variant)
    return at_least(bound, f"`{case}{variant}`", f"speed over `{peer}`", ratio)


def near_limit(report: Report, case: str, bound: float) -> Target:
    ratio = report.exact(case) / report.time(f"{case}/limit")
    return at_most(bound, f"`{case}`", "time over `limit`", ratio)


def python_beats(report: Report, job: str, peer: str, bound: float) -> Target:
    case = f"python/{job}/f64"
    ratio = report.time(f"{case}/peer") / report.time(f"{case}/simdclip")
    return at_least(bound, f"`{case}`", f"speed over `{peer}`", ratio)


def segments(report: Report) -> Iterator[Target]:
    for workload, outside, optional in zip(EVERYDAY, (5, 3), (10, 4), strict=True):
        case = f"rect/{workload}/f32"
        yield beats(report, f"polygon/star-{workload}/f32", "textbook", 1.5)
        yield beats(report, f"tile/bins-{workload}/f32", "textbook", 1.5)
        yield beats(report, case, "textbook", outside, "/outside")
        for variant in ("/t", "/flags", "/z", "/mask"):
            yield beats(report, case, "textbook", optional, variant)
        yield beats(report, f"rect/{workload}/i32", "textbook", optional)
    speeds = {c: report.fastest_named(c, ["scalar"]) / report.exact(c) for c in SMALL_NGONS}
    yield at_least(8, "`convex`, 5 to 10 edges", "speed over the fastest scalar algorithm", speeds)
    speeds = {
        case: report.time(f"{case}/agg/single") / report.exact(case, "/single")
        for case in (f"rect/short/{kind}" for kind in FLOATS)
    }
    yield at_least(0.9, "one segment a call", "speed over `agg`", speeds)


def polylines(report: Report) -> Iterator[Target]:
    def each_number(case: str, variant: str = "") -> float:
        name = report.exact_name(case, variant)
        return report.time(name) / report.counter(name, "numbers")

    for workload, bound in (("signal", 1.5), ("scribble", 2)):
        job = f"polyline/{workload}"
        yield beats(report, f"{job}/f64", "textbook", bound)
        ratio = report.exact(f"{job}/f32") / report.exact(f"{job}/f64")
        yield at_most(1, f"`{job}/f32`", "time over f64", ratio)
    lines = [f"polyline/{name}" for name in ("europe", "world", "town", "signal", "scribble")]
    for variant in ("/z", "/open", "/rings", "/buffered"):
        jobs = ["tile/grid-1024"] if variant == "/buffered" else lines
        cases = [f"{job}/{kind}" for job in jobs for kind in FLOATS]
        costs = {case: each_number(case, variant) / each_number(case) for case in cases}
        yield at_most(2, f"polylines, `{variant[1:]}`", "time a number written over plain", costs)
    yield beats(report, "tile/grid-1024/f64", "geos", 8)
    for window in ("europe", "world"):
        yield python_beats(report, f"wkb-{window}", "shapely.clip_by_rect", 4)


def growth(report: Report) -> Iterator[Target]:
    def each_event(edges: int, kind: str) -> float:
        name = report.exact_name(f"polygon/spikes-{edges}/{kind}")
        return report.time(name) / (1 + report.counter(name, "crossings"))

    costs = {kind: each_event(100_000, kind) / each_event(1000, kind) for kind in FLOATS}
    words = "time a segment or crossing over `spikes-1000`"
    yield at_most(3, "`polygon/spikes-100000`", words, costs)
    for name in ("prepare/zoom-24/f64/exact", "command/zoom-24/f64/simdclip"):
        yield at_most(20, f"`{name}`", "peak megabytes", report.counter(name, "peak_megabytes"))
    for name in cliffs.NAMES:
        words = "time an item over an eighth of the size"
        yield at_most(2, f"`cliff/{name}`", words, cliffs.growth(report, name))


def areas(report: Report) -> Iterator[Target]:
    for layer in ("land", "ocean"):
        yield beats(report, f"area/{layer}-rect/f64", "geos", 3)
        yield beats(report, f"area/{layer}-rect/f64", "geos-intersection", 20)
        yield beats(report, f"area/{layer}-grid/f64", "geos", 10)
    yield beats(report, "area/ocean-landmass/f64", "geos-intersection", 5)
    yield beats(report, "cliff/buffers-2000/f64", "geos", 1)
    yield near_limit(report, "area/footprints-rect/f64", 2)
    for kind in shapes.KINDS:
        yield beats(report, f"shapes/{kind}-screen/f32", "plain", 1)
        yield beats(report, f"shapes/{kind}-tiles/f32", "plain", 0.5)
    yield python_beats(report, "footprints-landmass", "geopandas.clip", 10)


def many_windows(report: Report) -> Iterator[Target]:
    for window in ("europe", "world", "town"):
        case = f"prepared/{window}/f64"
        ratio = report.time(f"polyline/{window}/f64/geos-boxed") / report.exact(case)
        yield at_least(2, f"`{case}`", "speed over `geos-boxed`", ratio)
    yield beats(report, "prepared/windows/f64", "geos-strtree", 5)
    case = "prepare/coastline/f64"
    ratio = report.exact(case) / report.exact("polyline/europe/f64")
    yield at_most(3, f"`{case}`", "time over `polyline/europe`", ratio)
    share = report.counter(report.exact_name(case), "bytes") / (2 * 10_640_359 + 64 * 211_907)
    yield at_most(1, f"`{case}`", "bytes over 2 a vertex and 64 a line", share)
    yield python_beats(report, "zones-coastline", "geopandas.overlay", 20)
    yield python_beats(report, "zones-footprints", "geopandas.overlay", 10)
    ratio = report.exact("zones/cells-1000/f64") / report.exact("zones/cells-100/f64")
    yield at_most(2, "`zones/cells-1000/f64`", "time over a tenth as many zones", ratio)
    for case in ("command/town-gpkg/f64", "command/town-fgb/f64"):
        ratio = report.time(f"{case}/simdclip") / report.time(f"{case}/ogr2ogr")
        yield at_most(1, f"`{case}`", "time over `ogr2ogr -spat`", ratio)


def small_windows(report: Report) -> Iterator[Target]:
    yield beats(report, "portal/segments-32/f32", "plain", 1)
    yield beats(report, "portal/segments-200/f32", "plain", 2.5)
    case = "prepare/hexagons/f64"
    size = report.counter(f"{case}/exact", "bytes_per_zone")
    yield at_most(500, f"`{case}`", "bytes a zone", size)
    yield python_beats(report, "zones-hexagons", "STRtree", 1)


def files(report: Report) -> Iterator[Target]:
    def cpu_speed(case: str) -> float:
        peer, ours = (f"{case}/{side}" for side in ("ogr2ogr", "simdclip"))
        return report.counter(peer, "cpu_milliseconds") / report.counter(ours, "cpu_milliseconds")

    bounds = {"gpkg": 3, "fgb": 6, "shp": 6, "geojson": 10, "geojsonl": 10, "parquet": 2}
    for suffix, bound in bounds.items():
        case = f"command/buildings-{suffix}/f64"
        yield at_least(bound, f"`{case}`", "speed over `ogr2ogr`, in CPU time", cpu_speed(case))
    for suffix in ("gpkg", "fgb", "shp"):
        case = f"command/few-buildings-{suffix}/f64"
        yield at_least(3, f"`{case}`", "speed over `ogr2ogr -spat`, in CPU time", cpu_speed(case))
    for suffix in ("geojson", "geojsonl"):
        name = f"command/buildings-{suffix}/f64/simdclip"
        ratio = report.time(f"{name}/threads=2") / report.time(name)
        yield at_most(0.67, f"`{name}/threads=2`", "time over one thread", ratio)
    peaks = {
        suffix: report.counter(f"command/buildings-{suffix}/f64/simdclip", "peak_megabytes")
        for suffix in bounds
        if suffix != "parquet"
    }
    yield at_most(100, "`command/buildings`", "peak megabytes", peaks)


def renderers(report: Report) -> Iterator[Target]:
    case = "frustum/strip/f32"
    ratio = report.exact(case) / report.exact(case, "/apart")
    yield at_most(1.3, f"`{case}`", "time over the segments given apart", ratio)
    yield near_limit(report, "frustum/volume/f32", 3.5)
    case = "rect/mesh/f32"
    ratio = report.exact(case, "/indexed") / report.exact(case)
    yield at_most(2, f"`{case}/indexed`", "time over separate arrays", ratio)
    case = "wasm/survey/f32"
    ratio = report.time(f"{case}/textbook") / report.time(f"{case}/exact:wasm128")
    yield at_least(3, f"`{case}`", "speed over `textbook`", ratio)


def named_algorithms(report: Report) -> Iterator[Target]:
    for bound, algorithm, jobs in (
        (3, "sobkow", ["rect/survey"]),
        (3, "skala-1994", ["convex/ngon-10", "convex/ngon-64", "convex/ngon-1024"]),
        (3, "liang-barsky", ["polygon/star-survey", "polygon/star-short"]),
        (1.5, "sutherland-hodgman", ["fill/blobs-rect", "fill/blobs-octagon"]),
    ):
        gains = {
            job: report.time(f"{job}/f32/{algorithm}:scalar")
            / report.time(f"{job}/f32/{algorithm}:avx2")
            for job in jobs
        }
        yield at_least(bound, f"`{algorithm}`, f32", "avx2 speed over scalar", gains)
    case = "convex/ngon-1024/f32"
    ratio = report.time(f"{case}/s-clip:scalar") / report.time(f"{case}/skala-1994:scalar")
    yield at_least(10, f"scalar `skala-1994` on `{case}`", "speed over scalar `s-clip`", ratio)


def all_targets(report: Report) -> list[Target]:
    groups = (
        segments,
        polylines,
        growth,
        areas,
        many_windows,
        small_windows,
        files,
        renderers,
        named_algorithms,
    )
    return [found for group in groups for found in group(report)]


def verdict(report: Report, found: Target) -> str:
    if math.isnan(found.value):
        return "not measured"
    if report.caveat():
        return "no evidence"
    return "met" if found.met else "**missed**"


def tally(report: Report) -> str:
    verdicts = [verdict(report, found) for found in all_targets(report)]
    met, missed = verdicts.count("met"), verdicts.count("**missed**")
    return report.caveat() or (
        f"Of {len(verdicts)} targets, {met} are met, {missed} missed and "
        f"{len(verdicts) - met - missed} not measured."
    )


def table(report: Report) -> Table:
    rows = []
    for found in all_targets(report):
        worst = f" (worst: `{found.worst_case}`)" if found.worst_case else ""
        numbers = [found.wanted, figure(found.value), verdict(report, found)]
        rows.append([found.subject + worst, found.measure, *numbers])
    return Table(["benchmark", "measure", "target", "measured", "verdict"], rows, 2)


def section(report: Report) -> list[Block]:
    note = f"Rows are `exact` on {report.machine.default_isa} and one thread, unless they say."
    if not report.cases("python"):
        note += " The command and Python are measured only with `--whole-jobs`."
    return [f"{tally(report)} {note}", table(report)]
