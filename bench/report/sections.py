"""The measured sections that the page and docs/performance.md share."""

import math
import statistics
from collections import defaultdict

from . import charts
from .blocks import NOT_MEASURED, Block, Table, count, figure
from .data import FLOATS, NOISE, PEERS, RECT_CASES, Report


def machine_facts(report: Report) -> dict[str, str]:
    machine = report.machine
    spreads = sorted(row.spread for row in report.rows.values() if row.repetitions > 1)
    return {
        "processor": f"{machine.cpu}, {machine.cores} cores, {machine.system}",
        "instruction sets": f"{', '.join(machine.isas)}; default {machine.default_isa}",
        "build": f"simdclip {machine.version}, {machine.compiler}, `{machine.flags}`",
        "peers": machine.peers or "none",
        "run": f"{machine.date}, {len(report.rows)} rows in {machine.seconds:.0f} s",
        "spread": (
            f"slowest less fastest repetition: {statistics.median(spreads):.0%} of the median in "
            f"the typical row, and up to {spreads[len(spreads) * 9 // 10]:.0%} in nine rows of ten"
            if spreads
            else "not measured"
        ),
    }


def machine(report: Report) -> list[Block]:
    facts = Table(["measured on", ""], [list(fact) for fact in machine_facts(report).items()], 2)
    return [f"**{report.caveat()}**", facts] if report.caveat() else [facts]


def peers(report: Report) -> list[Block]:
    isas = [isa for isa in reversed(report.machine.isas) if isa != "scalar"] or ["scalar"]
    contenders = ["limit", *(f"exact:{isa}" for isa in isas), *PEERS]
    rows = [
        [f"`{case}`", *(figure(report.time(f"{case}/{name}")) for name in contenders)]
        for case in RECT_CASES
    ]
    return [
        charts.peers(report),
        Table(["ns a segment", *(f"`{name}`" for name in contenders)], rows),
    ]


def options(report: Report) -> list[Block]:
    columns = [(workload, kind) for workload in ("survey", "short") for kind in FLOATS]

    def line(words: str, pattern: str) -> list[str]:
        names = [pattern.format(*column) for column in columns]
        return [words, *(figure(report.time(name)) for name in names)]

    plain = report.exact_name("rect/{}/{}")
    variants = ("interleaved", "source", "flags", "t", "z", "mask", "outside", "single")
    integers = [report.exact(f"rect/{workload}/i32") for workload in ("survey", "short")]
    rows = [
        line("`textbook`", "rect/{}/{}/textbook"),
        line("`exact`", plain),
        *(line(f"`{variant}`", f"{plain}/{variant}") for variant in variants),
        ["`i32` in place of `f32`", figure(integers[0]), "-", figure(integers[1]), "-"],
        line("against the decagon", report.exact_name("polygon/decagon-{}/{}")),
        line("against the star", report.exact_name("polygon/star-{}/{}")),
        line("into 8 by 6 bins", report.exact_name("tile/bins-{}/{}")),
        line("into those with a buffer", report.exact_name("tile/buffered-{}/{}")),
    ]
    return [Table(["ns a segment", *(f"`{name}`, {kind}" for name, kind in columns)], rows)]


def milliseconds(report: Report, cases: list[str], contenders: list[str]) -> Table:
    """A column for each contender, of which `exact` may have a variant."""

    def cell(case: str, contender: str) -> str:
        name = contender.replace("exact", f"exact:{report.machine.default_isa}")
        return figure(report.counter(f"{case}/{name}", "milliseconds"))

    rows = [[f"`{case}`", *(cell(case, name) for name in contenders)] for case in cases]
    return Table(["ms", *(f"`{name}`" for name in contenders)], rows)


def polylines(report: Report) -> list[Block]:
    jobs = [f"polyline/{name}" for name in ("signal", "scribble", "world", "europe", "town")]
    cases = [f"{job}/f64" for job in [*jobs, "tile/grid-1024", "polygon/landmass"]]
    variants = [f"exact/{name}" for name in ("z", "open", "rings", "outside", "buffered")]
    return [
        milliseconds(report, cases, ["limit", "exact", "textbook", "geos", "geos-boxed"]),
        "With options:",
        milliseconds(report, cases, variants),
    ]


def of_jobs(report: Report, *jobs: str) -> list[Block]:
    """Every case of these jobs, with whatever contenders they have but the named algorithms."""
    cases = [case for job in jobs for case in report.cases(job)]
    found = (name.split("/", 3) for name in report.rows)
    names = {parts[3] for parts in found if "/".join(parts[:3]) in cases}
    contenders = {name.replace(f"exact:{report.machine.default_isa}", "exact") for name in names}
    shown = sorted((n for n in contenders if ":" not in n), key=lambda n: (n != "limit", n))
    return [milliseconds(report, cases, shown)] if cases else NOT_MEASURED


def areas(report: Report) -> list[Block]:
    return of_jobs(report, "area")


def fill(report: Report) -> list[Block]:
    isa = report.machine.default_isa
    contenders = [f"sutherland-hodgman:{name}" for name in dict.fromkeys(["scalar", isa])]
    contenders.append(f"exact:{isa}")
    rows = [
        [f"`{case}`", *(figure(report.time(f"{case}/{name}")) for name in contenders)]
        for case in report.cases("fill")
    ]
    header = ["ns a vertex", *(f"`{name}`" for name in contenders)]
    return [Table(header, rows)] if rows else NOT_MEASURED


def prepared(report: Report) -> list[Block]:
    if not report.cases("prepared"):
        return NOT_MEASURED

    def cell(name: str) -> str:
        return figure(report.counter(name, "milliseconds"))

    def line(workload: str, plain_case: str, peer: str) -> list[str]:
        names = [report.exact_name(f"prepared/{workload}/f64", way) for way in ("", "/copied")]
        return [f"`{workload}`", *map(cell, [*names, report.exact_name(plain_case), peer])]

    rows = [
        line(window, f"polyline/{window}/f64", f"polyline/{window}/f64/geos-boxed")
        for window in ("world", "europe", "town")
    ]
    rows.append(line("windows", "", "prepared/windows/f64/geos-strtree-boxed"))
    if "prepared/footprints/f64" in report.cases("prepared"):
        rows.append(line("footprints", "area/footprints-rect/f64", ""))
    header = ["ms", "prepared, by index", "prepared, copied", "plain call", "GEOS, by reference"]
    preparing = report.exact_name("prepare/coastline/f64")
    megabytes = figure(report.counter(preparing, "bytes") / 1e6)
    return [
        Table(header, rows),
        f"Preparing the coastline takes {cell(preparing)} ms and {megabytes} MB. With no test of "
        f"boxes after its tree, GEOS takes {cell('prepared/windows/f64/geos-strtree')} ms on "
        "`windows`.",
    ]


def zones(report: Report) -> list[Block]:
    return of_jobs(report, "zones")


def windows(report: Report) -> list[Block]:
    cases = ["infinite/survey/f32", *(f"convex/ngon-{edges}/f32" for edges in (5, 10, 64, 1024))]
    rows = [
        [f"`{case}`", figure(report.time(f"{case}/limit")), figure(report.exact(case))]
        for case in cases
    ]
    return [Table(["ns a segment", "`limit`", "`exact`"], rows)]


def renderers(report: Report) -> list[Block]:
    def line(job: str) -> list[str]:
        times = [report.time(f"{job}/volume/f32/limit"), report.exact(f"{job}/volume/f32")]
        times += [report.exact(f"{job}/strip/f32", way) for way in ("", "/apart", "/indexed")]
        return [f"`{job}`", *map(figure, times)]

    header = ["ns a segment, f32", "`volume`, `limit`", "`volume`", "`strip`", "`strip`, `apart`"]
    apart, indexed = (figure(report.exact("rect/mesh/f32", way)) for way in ("", "/indexed"))
    return [
        Table(
            [*header, "`strip`, `indexed`"], [line(job) for job in ("frustum", "pyramid", "box")]
        ),
        f"An edge of `rect/mesh` takes {indexed} ns from an index buffer, and {apart} ns from "
        "separate arrays.",
    ]


def spikes(report: Report) -> list[Block]:
    rows = []
    for edges in (1000, 10_000, 100_000):
        names = [report.exact_name(f"polygon/spikes-{edges}/{kind}") for kind in FLOATS]
        numbers = [report.counter(names[1], "crossings"), *map(report.time, names)]
        rows.append([count(edges), *map(figure, numbers)])
    header = ["edges", "crossings a segment", *(f"ns a segment, {kind}" for kind in FLOATS)]
    return [Table(header, rows, 0)]


def threads(report: Report) -> list[Block]:
    rows = [
        [f"`{case}`", figure(report.exact(case) / report.exact(case, "/threads=2"))]
        for case in ("rect/crossing/f32", "rect/crossing/f64", "polygon/landmass/f64")
    ]
    return [Table(["two threads", "speed over one"], rows)]


def answers(report: Report) -> list[Block]:
    ways = ("", "/interrupt", "/new", "/sink")
    rows = []
    for fixed in ("rect/survey/f64", "tile/grid-1024/f64", "area/footprints-grid/f64"):
        case = f"answer/{fixed.partition('/')[2]}"
        times = [report.exact(fixed), *(report.exact(case, way) for way in ways)]
        rows.append([f"`{fixed}`", *map(figure, times)])
    header = ["fixed arrays", "a reused answer", "with an interrupt", "a new answer", "a sink"]
    return [Table(["ns a segment", *header], rows)] if report.cases("answer") else NOT_MEASURED


def wasm(report: Report) -> list[Block]:
    rows = []
    for case in report.cases("wasm"):
        peer, ours = (report.time(f"{case}/{name}") for name in ("textbook", "exact:wasm128"))
        rows.append([f"`{case}`", *map(figure, (peer, ours, peer / ours))])
    header = ["ns a segment", "`textbook`", "`exact:wasm128`", "speed over `textbook`"]
    return [Table(header, rows)] if rows else NOT_MEASURED


def python(report: Report) -> list[Block]:
    rows = []
    for case in report.cases("python"):
        ours, peer = report.rows[f"{case}/simdclip"], report.rows[f"{case}/peer"]
        # A peer that took a sample is scaled to the whole input.
        whole, ratio = ours.counters.get("milliseconds", math.nan), peer.median / ours.median
        numbers = map(figure, (whole, whole * ratio, ratio))
        rows.append([f"`{case.split('/')[1]}`", ours.label, peer.label, *numbers])
    header = ["job", "input and output", "peer", "ms", "peer's ms", "speed over the peer"]
    return [Table(header, rows, 3)] if rows else NOT_MEASURED


def command(report: Report) -> list[Block]:
    rows = [
        [
            f"`{name.split('/')[1]}`",
            row.label,
            figure(report.counter(name, "milliseconds") / 1000),
            figure(report.counter(name, "cpu_milliseconds") / 1000),
            count(report.counter(name, "peak_megabytes")),
        ]
        for name, row in report.rows.items()
        if name.startswith("command/")
    ]
    header = ["job", "command", "seconds", "CPU seconds", "peak MB"]
    return [Table(header, rows, 2)] if rows else NOT_MEASURED


def named_beside_exact(report: Report) -> list[Block]:
    isa = report.machine.default_isa
    cases = ["rect/survey/f32", "rect/survey/f64", "infinite/survey/f32"]
    cases += [f"convex/ngon-{edges}/f32" for edges in (5, 10, 1024)]
    rows = []
    for case in [*cases, "polygon/star-survey/f32", "pyramid/volume/f32", "fill/blobs-rect/f32"]:
        times = {name: report.time(f"{case}/{name}:{isa}") for name in report.named(case)}
        times = {name: time for name, time in times.items() if not math.isnan(time)}
        if times:
            best, exact = min(times, key=times.__getitem__), report.exact(case)
            faster = sum(time * NOISE < exact for time in times.values())
            numbers = [figure(exact / times[best]), f"{faster} of {len(times)}"]
            rows.append([f"`{case}`", f"`{best}`", *numbers])
    header = [f"with {isa}", "fastest named", "its speed over `exact`", "faster than `exact`"]
    return [Table(header, rows, 2)] if rows else NOT_MEASURED


def algorithms(report: Report) -> list[Block]:
    return [charts.algorithms(report)]


def sizes(report: Report) -> list[Block]:
    return [charts.sizes(report)]


def accuracy(report: Report) -> list[Block]:
    rows = []
    for number, contender in enumerate(charts.accuracy_contenders(report), 1):
        rows.append([str(number), f"`{contender}`"])
        for number_type in FLOATS:
            name = f"rect/survey/{number_type}/{contender}/accuracy"
            rows[-1] += [
                figure(report.counter(name, "worst_error")),
                figure(100 * report.counter(name, "inexact")),
                count(report.counter(name, "disagreed")),
            ]
    measures = ("worst error", "% inexact", "wrongly kept or lost")
    header = [
        "point",
        "contender",
        *(f"{kind} {measure}" for kind in FLOATS for measure in measures),
    ]
    method = (
        "Each contender is compared with `exact` on 65,536 `survey` segments. The error is the "
        "largest difference in a coordinate, in units in the last place of 100, the window's edge. "
        "A result is inexact if any coordinate is not the correctly rounded one. "
        "`sdl` has only `f32` and `opencv` only integers, so their errors include the conversion."
    )
    return [method, charts.accuracy(report), Table(header, rows, 2)]


def every_row(report: Report) -> list[Block]:
    by_reason = defaultdict(list)
    for name, reason in report.skipped.items():
        by_reason[reason].append(name)
    notes = [
        f"Skipped {len(names)} rows, such as `{names[0]}`: {reason}"
        for reason, names in by_reason.items()
    ]
    rows = [
        [
            f"`{name}`",
            row.label,
            figure(row.median),
            f"{row.spread:.0%}" if row.repetitions > 1 else "-",
            count(report.counter(name, "kept")),
        ]
        for name, row in sorted(report.rows.items())
    ]
    return [*notes, Table(["row", "note", "ns an item", "spread", "kept"], rows, 2)]
