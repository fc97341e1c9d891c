"""The papers' experiments, run again in f32 and set beside the published ratios."""

import math
from collections.abc import Callable
from itertools import combinations
from statistics import geometric_mean

from . import published
from .blocks import Block, Table, figure
from .data import Report
from .targets import SMALL_NGONS

# A smaller difference between two measured times is within the noise of a run.
NOISE = 1.05
NOT_MEASURED: list[Block] = ["This run lacks the rows for this experiment."]

# For each source (published, scalar, vector), each algorithm's ratio in each case.
Ratios = dict[str, dict[str, list[float]]]


def ranking(source: str, printed: dict[str, float], times: dict[str, float]) -> str:
    """Says how the order of measured times departs from that of the printed ones."""
    expected = sorted(printed, key=printed.__getitem__)
    overtaken: dict[str, list[str]] = {}
    for faster, slower in combinations(expected, 2):
        if times[faster] > times[slower] * NOISE:
            overtaken.setdefault(slower, []).append(f"`{faster}`")
    order = ", ".join(f"`{name}`" for name in sorted(printed, key=times.__getitem__))
    if not overtaken:
        return f"Here, {source}: {order}. No pair departs from print by more than 5%."
    changes = "; ".join(f"`{name}` beats {', '.join(others)}" for name, others in overtaken.items())
    return f"Here, {source}: {order}. The ranking differs from print: {changes}."


def rankings(ratios: Ratios, baseline: str, are_speeds: bool = False) -> list[Block]:
    def times(source: str) -> dict[str, float]:
        means = {name: geometric_mean(cases) for name, cases in ratios[source].items()}
        return {baseline: 1} | {
            name: 1 / mean if are_speeds else mean for name, mean in means.items()
        }

    printed = times("published")
    order = ", ".join(f"`{name}`" for name in sorted(printed, key=printed.__getitem__))
    ours = [ranking(source, printed, times(source)) for source in ratios if source != "published"]
    return [f"Published, fastest first: {order}.", *ours]


def measured(
    report: Report, cases: list[str], names: list[str], baseline: str, as_speeds: bool = False
) -> Ratios:
    """Each algorithm's time over the baseline's, or the inverse; empty if any row is missing."""
    ratios: Ratios = {}
    for isa in dict.fromkeys(["scalar", report.machine.default_isa]):
        ratios[isa] = {
            name: [
                (report.time(f"{case}/{name}:{isa}") / report.time(f"{case}/{baseline}:{isa}"))
                ** (-1 if as_speeds else 1)
                for case in cases
            ]
            for name in names
        }
        if not cases or any(math.isnan(sum(values)) for values in ratios[isa].values()):
            return {}
    return ratios


def by_case(corner: str, labels: list[str], ratios: Ratios) -> Table:
    """A row for each case and a column for each algorithm, with all sources in each cell."""
    names = list(ratios["scalar"])
    rows = [
        [
            label,
            *(
                " / ".join(figure(source[name][case]) for source in ratios.values())
                for name in names
            ),
        ]
        for case, label in enumerate(labels)
    ]
    return Table([f"{corner} ({' / '.join(ratios)})", *(f"`{name}`" for name in names)], rows)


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


def class_labels(cases: list[str]) -> list[str]:
    return [f"`{case.split('/')[1].removeprefix('case-')}`" for case in cases]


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
    return [table, *rankings(ratios, baseline)]


def survey_convex(report: Report) -> list[Block]:
    baseline = "matthes-drakopoulos"
    printed = relative(published.SURVEY_CONVEX, baseline)
    ours = measured(report, SMALL_NGONS, list(printed), baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": printed} | ours
    labels = [f"{edges} edges" for edges in range(5, 11)]
    return [by_case(f"time over `{baseline}`", labels, ratios), *rankings(ratios, baseline)]


def infinite_lines(report: Report) -> list[Block]:
    baseline, names = "liang-barsky", ["lsa", "sf", "msf", "msf-1"]
    cases = case_classes(report, "infinite")
    every_case = measured(report, cases, names, baseline, as_speeds=True)
    if not every_case:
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
        blocks += rankings(ratios, baseline, are_speeds=True)
    return [*blocks, by_case(f"speed over `{baseline}`", class_labels(cases), every_case)]


def pyramid(report: Report) -> list[Block]:
    baseline, cases = "pyramidal", case_classes(report, "pyramid")
    ours = measured(report, cases, list(published.PYRAMID), baseline)
    if not ours:
        return NOT_MEASURED
    ratios = {"published": published.PYRAMID} | ours
    losses = " and ".join(
        f"{sum(min(case) * NOISE < 1 for case in zip(*source.values(), strict=True))} of the "
        f"{len(cases)} classes on {isa}"
        for isa, source in ours.items()
    )
    return [
        by_algorithm(f"time over `{baseline}`", ratios, mean_and_range),
        *rankings(ratios, baseline),
        f"In print `{baseline}` is never the slower. Here it loses by over 5% in {losses}.",
        by_case(f"time over `{baseline}`", class_labels(cases), ours),
    ]
