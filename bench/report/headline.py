"""The README's table."""

import math

from .blocks import Block, Table, figure
from .data import FLOATS, Report

PEER_NAMES = {
    "textbook": "a textbook loop",
    "agg": "AGG",
    "branchless": "a branchless vector loop",
    "geos": "GEOS",
    "geos-boxed": "GEOS with known boxes",
    "geos-intersection": "GEOS's overlay",
}
SEGMENT_PEERS = ["textbook", "agg", "branchless"]

# The words, the case, and its peers; a peer with slashes is a row of another case.
HEADLINES = [
    ("Random segments, f32", "rect/survey/f32", SEGMENT_PEERS),
    ("Short segments, f64", "rect/short/f64", SEGMENT_PEERS),
    ("A zoomed plot", "polyline/signal/f64", ["textbook"]),
    ("The world's coastline, to a rectangle", "polyline/world/f64", ["geos", "geos-boxed"]),
    ("The same, prepared once", "prepared/world/f64", ["polyline/world/f64/geos-boxed"]),
    ("The coastline, to a 19,000-vertex polygon", "polygon/landmass/f64", ["geos"]),
    ("Filled land, to a rectangle", "area/land-rect/f64", ["geos", "geos-intersection"]),
]


def common_rows() -> dict[str, tuple[str, str]]:
    """The case and variant of each everyday call that `textbook` is the yardstick for."""
    rows: dict[str, tuple[str, str]] = {}
    for kind in FLOATS:
        for workload, words in (("survey", "random segments"), ("short", "short segments")):
            rows |= {
                f"{words} to a star, {kind}": (f"polygon/star-{workload}/{kind}", ""),
                f"{words} into a grid, {kind}": (f"tile/bins-{workload}/{kind}", ""),
                f"the outside of {words}, {kind}": (f"rect/{workload}/{kind}", "/outside"),
                f"{words}, one a call, {kind}": (f"rect/{workload}/{kind}", "/single"),
            }
        rows[f"a zoomed plot, {kind}"] = (f"polyline/signal/{kind}", "")
        rows[f"a scribbled polyline, {kind}"] = (f"polyline/scribble/{kind}", "")
    return rows


def speeds_over(report: Report, time: float, case: str, peers: list[str]) -> str:
    ratios = {
        peer.split("/")[-1]: report.time(peer if "/" in peer else f"{case}/{peer}") / time
        for peer in peers
    }
    return ", ".join(
        f"{float(f'{ratio:.2g}'):g}× {PEER_NAMES[peer]}"  # noqa: RUF001
        for peer, ratio in ratios.items()
        if not math.isnan(ratio)
    )


def section(report: Report) -> list[Block]:
    chosen = [(words, case, report.exact(case), peers) for words, case, peers in HEADLINES]
    common = [
        (report.time(f"{case}/textbook") / report.exact(case, variant), words, case, variant)
        for words, (case, variant) in common_rows().items()
    ]
    if measured := [entry for entry in common if not math.isnan(entry[0])]:
        _, words, case, variant = min(measured)
        time = report.exact(case, variant)
        chosen.append((f"The weakest common call: {words}", case, time, ["textbook"]))
    rows = [
        [words, speeds_over(report, time, case, peers), figure(time)]
        for words, case, time, peers in chosen
        if not math.isnan(time)
    ]
    machine = report.machine
    return [
        *([f"**{report.caveat()}**"] if report.caveat() else []),
        f"On one core of: {machine.cpu}, with {machine.default_isa.upper()}. "
        "The loops and AGG do not round correctly. "
        "[All figures, and what each peer is given](docs/performance.md).",
        Table(["`exact` on", "Speed", "ns a segment"], rows, 2),
    ]
