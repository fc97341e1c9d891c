"""The papers' experiments, run again in f32 and set beside the published ratios."""

import math
from collections import defaultdict
from collections.abc import Callable
from statistics import geometric_mean

from . import published
from .blocks import NOT_MEASURED, Block, Table, figure
from .data import NOISE, SMALL_NGONS, Report

# For each source (published, scalar, vector), each algorithm's ratio in each case.
Ratios = dict[str, dict[str, list[float]]]


def conclusion(ratios: Ratios, baseline: str, are_speeds: bool = False) -> str:
    """Whether the published winner is ours too, within the noise, and if not, which is."""

    def times(source: str) -> dict[str, float]:
        means = {name: geometric_mean(cases) for name, cases in ratios[source].items()}
        return {baseline: 1.0} | {n: 1 / mean if are_speeds else mean for n, mean in means.items()}

    printed = times("published")
    winner = min(printed, key=printed.__getitem__)
    places = defaultdict(list)
    for source in list(ratios)[1:]:
        ours = times(source)
        best = min(ours, key=ours.__getitem__)
        finding = (
            "their result holds" if ours[winner] <= ours[best] * NOISE else f"`{best}` is fastest"
        )
        places[finding].append("in scalar code" if source == "scalar" else f"with {source}")
    findings = (f"{finding} {' and '.join(where)}" for finding, where in places.items())
    return f"The authors find `{winner}` fastest. Here {', but '.join(findings)}."


def measured(
    report: Report, cases: list[str], names: list[str], baseline: str, as_speeds: bool = False
) -> Ratios:
    """Each algorithm's time over the baseline's, or the inverse; empty if any row is missing.
    A case may end in a variant."""

    def time(case: str, contender: str) -> float:
        parts = case.split("/")
        return report.time("/".join([*parts[:3], contender, *parts[3:]]))

    ratios: Ratios = {}
    for isa in dict.fromkeys(["scalar", report.machine.default_isa]):
        ratios[isa] = {
            name: [
                (time(case, f"{name}:{isa}") / time(case, f"{baseline}:{isa}"))
                ** (-1 if as_speeds else 1)
                for case in cases
            ]
            for name in names
        }
        if not cases or any(math.isnan(sum(values)) for values in ratios[isa].values()):
            return {}
    return ratios


def by_algorithm(corner: str, ratios: Ratios, cell: Callable[[list[float]], str]) -> Table:
    rows = [
        [
            f"`{name}`",
            *(cell(source[name]) if name in source else "-" for source in ratios.values()),
        ]
        for name in ratios["scalar"]
    ]
    return Table([corner, *ratios], rows)


def mean_and_range(values: list[float]) -> str:
    return f"{figure(geometric_mean(values))} ({figure(min(values))} to {figure(max(values))})"


def case_classes(report: Report, job: str) -> list[str]:
    workloads = (name.split("/")[1] for name in report.rows if name.startswith(f"{job}/case-"))
    return [f"{job}/{workload}/f32" for workload in dict.fromkeys(workloads)]


def relative(times: dict[str, list[float]], baseline: str) -> dict[str, list[float]]:
    return {
        name: [time / base for time, base in zip(row, times[baseline], strict=True)]
        for name, row in times.items()
        if name != baseline
    }


def survey_rectangle(report: Report) -> list[Block]:
    baseline = "matthes-drakopoulos"
    printed = relative(
        {name: [time] for name, time in published.SURVEY_RECTANGLE.items()}, baseline
    )
    ours = measured(report, ["rect/survey/f32"], list(printed), baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": printed} | ours
    table = by_algorithm(f"time over `{baseline}`", ratios, lambda values: figure(values[0]))
    return [table, conclusion(ratios, baseline)]


def survey_convex(report: Report) -> list[Block]:
    baseline = "matthes-drakopoulos"
    printed = relative(published.SURVEY_CONVEX, baseline)
    ours = measured(report, SMALL_NGONS, list(printed), baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": printed} | ours
    table = by_algorithm(f"time over `{baseline}`", ratios, mean_and_range)
    return [table, conclusion(ratios, baseline)]


def outside_pieces(report: Report) -> list[Block]:
    baseline, other = "liang-barsky", "cohen-sutherland"
    cases = [f"rect/screen/f32/both={lines}" for lines in published.SLIDES_LINES]
    ours = measured(report, cases, [other], baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": relative(published.SLIDES, baseline)} | ours
    rows = [
        [f"{lines:,} lines", *(figure(source[other][case]) for source in ratios.values())]
        for case, lines in enumerate(published.SLIDES_LINES)
    ]
    table = Table([f"time of `{other}` over `{baseline}`", *ratios], rows)
    return [table, conclusion(ratios, baseline)]


def infinite_lines(report: Report) -> list[Block]:
    baseline, names = "liang-barsky", ["lsa", "sf", "msf", "msf-1"]
    cases = case_classes(report, "infinite")
    if not measured(report, cases, names, baseline):
        return NOT_MEASURED
    parallel = [case for case in cases if "horizontal" in case or "vertical" in case]
    blocks: list[Block] = []
    for kind, group, printed in (
        ("oblique", [case for case in cases if case not in parallel], published.OBLIQUE_LINES),
        ("axis-parallel", parallel, published.AXIS_PARALLEL_LINES),
    ):
        ratios = {"published": printed} | measured(report, group, names, baseline, as_speeds=True)
        blocks.append(
            by_algorithm(f"speed over `{baseline}`, {kind} lines", ratios, mean_and_range)
        )
        blocks.append(conclusion(ratios, baseline, are_speeds=True))
    return blocks


def pyramid(report: Report) -> list[Block]:
    baseline, cases = "pyramidal", case_classes(report, "pyramid")
    ours = measured(report, cases, list(published.PYRAMID), baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": published.PYRAMID} | ours
    table = by_algorithm(f"time over `{baseline}`", ratios, mean_and_range)
    return [table, conclusion(ratios, baseline)]
