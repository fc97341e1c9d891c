"""The report's section on windows that are made for one call, and on zones of a few vertices."""

from .blocks import Block, Table, figure
from .data import Report


def section(report: Report) -> list[Block]:
    def line(segments: int) -> list[str]:
        case = f"portal/segments-{segments}/f32"
        plain, exact = report.time(f"{case}/plain"), report.exact(case)
        return [f"{segments} segments", *map(figure, (plain, exact, plain / exact))]

    header = ["ns a call, with a new pentagon", "`plain`", "`exact`", "speed over `plain`"]
    hexagons = "prepare/hexagons/f64/exact"
    size, peak = (report.counter(hexagons, f"{kind}bytes_per_zone") for kind in ("", "peak_"))
    return [
        Table(header, [line(32), line(200)]),
        f"Preparing a hexagon as a zone takes {figure(report.time(hexagons))} ns and "
        f"{figure(size)} bytes, or {figure(peak)} bytes at the peak.",
    ]
