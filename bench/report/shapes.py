"""The section on small filled shapes, as a renderer clips them to its screen or into tiles."""

from .blocks import NOT_MEASURED, Block, Table, figure
from .data import Report

KINDS = ("triangles", "strokes", "fills")


def section(report: Report) -> list[Block]:
    rows = []
    for case in report.cases("shapes"):
        peer, ours = report.time(f"{case}/plain"), report.exact(case)
        rows.append([f"`{case}`", *map(figure, (peer, ours, peer / ours))])
    header = ["ns a shape", "`plain`", "`exact`", "speed over `plain`"]
    return [Table(header, rows)] if rows else NOT_MEASURED
