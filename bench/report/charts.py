"""The report's charts, as SVG. The same report always gives the same bytes."""

import io
import math

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FuncFormatter, LogLocator, NullFormatter

from .blocks import Chart, figure
from .data import FLOATS, PEERS, RECT_WORKLOADS, Report

SPEED = "million segments a second"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = {
    "scalar": "#999999",
    "sse4": "#9fd3f2",
    "avx2": "#56b4e9",
    "avx512": "#0072b2",
    "neon": "#0072b2",
    "exact": "#0072b2",
    "limit": "#000000",
    "branchless": "#56b4e9",
    "textbook": "#999999",
    "agg": "#e69f00",
    "sdl": "#d55e00",
    "opencv": "#009e73",
    "geos": "#cc79a7",
}

matplotlib.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "simdclip",
        "font.size": 9,
        "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#e6eaef",
        "legend.frameon": False,
    }
)


def panels(height: float, share_y: bool = True) -> tuple[Figure, dict[str, Axes]]:
    """A panel for each floating-point type."""
    canvas = Figure(figsize=(9.5, height), layout="constrained")
    by_type = dict(zip(FLOATS, canvas.subplots(1, 2, sharey=share_y), strict=True))
    for number_type, axes in by_type.items():
        axes.set_title(number_type)
    return canvas, by_type


def logarithmic(axes: Axes, which: str, label: str) -> None:
    axes.set(**{f"{which}scale": "log", f"{which}label": label})
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_locator(LogLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())
    axis.grid(True)


def finish(canvas: Figure, name: str, description: str) -> Chart:
    legend: dict[str, Artist] = {}
    for axes in canvas.axes:
        handles, labels = axes.get_legend_handles_labels()
        legend.update(zip(labels, handles, strict=True))
    if legend:
        canvas.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=len(legend))
    text = io.StringIO()
    canvas.savefig(
        text, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
    )
    return Chart(name, description, text.getvalue())


def grouped_bars(axes: Axes, groups: list[str], times: dict[str, list[float]]) -> None:
    times = {name: row for name, row in times.items() if not all(map(math.isnan, row))}
    for place, (series, row) in enumerate(times.items()):
        thickness = 0.84 / len(times)
        positions = [group - 0.42 + (place + 0.5) * thickness for group in range(len(groups))]
        speeds = [1000 / time for time in row]
        bars = axes.barh(positions, speeds, thickness, color=COLOURS[series], label=series)
        axes.bar_label(bars, list(map(figure, speeds)), padding=2, fontsize=7)
    axes.set_yticks(range(len(groups)), groups)
    axes.set(ylim=(len(groups) - 0.5, -0.5), xlabel=SPEED)
    axes.margins(x=0.1)


def peers(report: Report) -> Chart:
    canvas, by_type = panels(5.4)
    for number_type, axes in by_type.items():
        cases = [f"rect/{workload}/{number_type}" for workload in RECT_WORKLOADS]
        times = {
            "limit": [report.time(f"{case}/limit") for case in cases],
            "exact": [report.exact(case) for case in cases],
            **{peer: [report.time(f"{case}/{peer}") for case in cases] for peer in PEERS},
        }
        grouped_bars(axes, list(RECT_WORKLOADS), times)
    return finish(canvas, "peers", "Speed of exact, the peers and the limit on each workload")


def algorithms(report: Report) -> Chart:
    names = ["exact", *report.named("rect/survey/f32")]
    canvas, by_type = panels(1.2 + 0.14 * len(names) * len(report.machine.isas))
    for number_type, axes in by_type.items():
        case = f"rect/survey/{number_type}"
        times = {
            isa: [report.time(f"{case}/{name}:{isa}") for name in names]
            for isa in report.machine.isas
        }
        grouped_bars(axes, names, times)
        axes.axvline(
            1000 / report.time(f"{case}/limit"), color="black", ls="--", lw=1, label="limit"
        )
    return finish(canvas, "algorithms", "Speed of each algorithm on each instruction set")


def call_sizes(report: Report) -> dict[int, str]:
    """The variant that makes calls of each size."""
    sizes = {
        int(name.split("/n=")[1])
        for name in report.rows
        if name.startswith("rect/survey/") and "/n=" in name
    }
    variants = {1: "/single"} | {size: f"/n={size}" for size in sizes}
    return dict(sorted((variants | {10_000_000 // report.machine.shrink: ""}).items()))


def sizes(report: Report) -> Chart:
    canvas, by_type = panels(3.6)
    variants = call_sizes(report)
    for number_type, axes in by_type.items():
        for series in ("limit", "exact", "branchless", "textbook", "agg"):
            contender = f"exact:{report.machine.default_isa}" if series == "exact" else series
            prefix = f"rect/survey/{number_type}/{contender}"
            names = [prefix + variant for variant in variants.values()]
            speeds = [
                1000 / report.time(name) if name in report.rows else math.nan for name in names
            ]
            if sum(not math.isnan(speed) for speed in speeds) > 2:
                axes.plot(list(variants), speeds, "o-", ms=3, color=COLOURS[series], label=series)
        logarithmic(axes, "x", "segments in a call")
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        logarithmic(axes, "y", SPEED if number_type == "f32" else "")
    return finish(canvas, "sizes", "Speed against the number of segments in a call")


def accuracy(report: Report) -> Chart:
    """Points are numbered, not named, since many lie close together."""
    contenders = accuracy_contenders(report)
    canvas, by_type = panels(4.2, share_y=False)
    for number_type, axes in by_type.items():
        errors = [1.0]
        for number, contender in enumerate(contenders, 1):
            name = f"rect/survey/{number_type}/{contender}"
            speed, error = (
                1000 / report.time(name),
                report.counter(f"{name}/accuracy", "worst_error"),
            )
            if math.isnan(speed + error):
                continue
            errors.append(error)
            kind = "peer" if contender in PEERS else "exact" if number == 1 else "named algorithm"
            colour = {"peer": COLOURS["sdl"], "exact": COLOURS["exact"]}.get(kind, "#666666")
            axes.scatter(speed, error, s=150, color=colour, edgecolors="white", label=kind)
            axes.text(speed, error, str(number), color="white", size=7, ha="center", va="center")
        axes.set_yscale("symlog", linthresh=1)
        axes.set(ylim=(-0.5, max(errors) * 4), ylabel="worst error, units in the last place")
        logarithmic(axes, "x", SPEED)
        axes.set_xlim(axes.get_xlim()[0] / 1.3, axes.get_xlim()[1] * 1.3)
    return finish(canvas, "accuracy", "Worst error against speed")


def accuracy_contenders(report: Report) -> list[str]:
    names = ["exact", *report.named("rect/survey/f32")]
    candidates = [*(f"{name}:{report.machine.default_isa}" for name in names), *PEERS]
    return [name for name in candidates if f"rect/survey/f32/{name}/accuracy" in report.rows]
