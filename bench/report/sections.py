"""The measured sections that the page and docs/performance.md share."""

import math
import statistics
from collections import defaultdict

from . import charts
from .blocks import Block, Table, count, figure
from .data import FLOATS, PEERS, Report
from .targets import RECT_CASES, Target, all_targets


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


def verdict(report: Report, target: Target) -> str:
    if math.isnan(target.value):
        return "not measured"
    if report.caveat():
        return "no evidence"
    return "met" if target.met else "**missed**"


def tally(report: Report) -> str:
    verdicts = [verdict(report, target) for target in all_targets(report)]
    met, missed = verdicts.count("met"), verdicts.count("**missed**")
    return report.caveat() or (
        f"Of {len(verdicts)} targets, {met} are met, {missed} missed and "
        f"{len(verdicts) - met - missed} not measured."
    )


def bound_of(target: Target) -> str:
    return f"{'≥' if target.is_floor else '≤'} {target.bound:g}"


def targets(report: Report) -> list[Block]:
    rows = []
    for target in all_targets(report):
        worst = f" (worst: `{target.worst_case}`)" if target.worst_case else ""
        numbers = [bound_of(target), figure(target.value), verdict(report, target)]
        rows.append([target.subject + worst, target.measure, *numbers])
    isa = report.machine.default_isa
    note = f"Rows are `exact` on {isa} and one thread, unless they say otherwise."
    if "avx512" not in report.machine.isas:
        note += " This processor lacks AVX-512, so the AVX2 targets stand in for those."
    if not any(name.startswith(("command", "python")) for name in report.rows):
        note += " The command and Python are measured only with `--whole-jobs`."
    table = Table(["benchmark", "measure", "target", "measured", "verdict"], rows, 2)
    return [f"{tally(report)} {note}", table]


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


def coastline(report: Report) -> list[Block]:
    rows = []
    for job in ("polyline/europe", "polyline/world", "tile/grid-1024", "polygon/landmass"):
        contenders = ("limit", f"exact:{report.machine.default_isa}", "geos")
        names = [f"{job}/f64/{contender}" for contender in contenders]
        times = [figure(report.time(name)) for name in names]
        rows.append(
            [f"`{job}/f64`", *times, *(count(report.counter(name, "kept")) for name in names[1:])]
        )
    header = ["ns a segment", "`limit`", "`exact`", "`geos`", "pieces, `exact`", "pieces, `geos`"]
    return [Table(header, rows)]


def windows(report: Report) -> list[Block]:
    jobs = ["infinite/survey", *(f"convex/ngon-{edges}" for edges in (5, 10, 64, 1024))]
    rows = []
    for job in [*jobs, "pyramid/volume", "frustum/volume"]:
        case = f"{job}/f32"
        named = [report.fastest_named(case, isas) for isas in (report.machine.isas, ["scalar"])]
        times = [report.time(f"{case}/limit"), report.exact(case), *named]
        rows.append([f"`{case}`", *map(figure, times)])
    header = [
        "ns a segment",
        "`limit`",
        "`exact`",
        "fastest named kernel",
        "fastest scalar algorithm",
    ]
    return [Table(header, rows)]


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
