"""Puts the sections together: the report's page, and the marked places in the docs."""

import re
from collections.abc import Callable
from pathlib import Path

from . import papers, sections
from .blocks import Block, Chart, as_markdown, page
from .data import Report, ReportError, write_whole

# The name that marks a section's place in the docs, its heading on the page, and its maker.
SECTIONS: dict[str, tuple[str, Callable[[Report], list[Block]]]] = {
    "machine": ("Machine", sections.machine),
    "peers": ("Peers and the limit", sections.peers),
    "coastline": ("Coastline", sections.coastline),
    "windows": ("Other windows", sections.windows),
    "algorithms": ("Algorithm by instruction set", sections.algorithms),
    "sizes": ("Size of a call", sections.sizes),
    "accuracy": ("Accuracy against speed", sections.accuracy),
    "targets": ("Targets", sections.targets),
    "survey-rectangle": ("Matthes and Drakopoulos: rectangle", papers.survey_rectangle),
    "survey-convex": ("Matthes and Drakopoulos: convex", papers.survey_convex),
    "infinite-lines": ("Skala and Bui: infinite lines", papers.infinite_lines),
    "pyramid": ("Skala and Bui: pyramid", papers.pyramid),
    "rows": ("Every row", sections.every_row),
}
MEASURED_DOCS = ("performance.md", "papers.md")
MARKED_PLACE = re.compile(
    r"<!-- report: (\S+) -->\n(?:(?!<!-- report: ).)*?<!-- end -->", re.DOTALL
)


def report_page(report: Report) -> str:
    parts = {heading: make(report) for heading, make in SECTIONS.values()}
    return page(f"simdclip on {report.machine.cpu}", parts)


def rewritten_files(report: Report, document: Path) -> dict[Path, str]:
    """The new text of a document and of its charts."""
    files = {}

    def fill(place: re.Match[str]) -> str:
        if place[1] not in SECTIONS:
            raise ReportError(
                f"{document}: no section '{place[1]}'; there are {', '.join(SECTIONS)}"
            )
        blocks = SECTIONS[place[1]][1](report)
        for chart in blocks:
            if isinstance(chart, Chart):
                files[document.parent / "images" / f"{chart.name}.svg"] = chart.svg
        return "\n\n".join(
            [f"<!-- report: {place[1]} -->", *map(as_markdown, blocks), "<!-- end -->"]
        )

    text = document.read_text(encoding="utf-8")
    files[document], filled = MARKED_PLACE.subn(fill, text)
    if filled != text.count("<!-- report: "):
        raise ReportError(f"{document}: a '<!-- report: NAME -->' line lacks its '<!-- end -->'")
    return files


def rewrite_docs(report: Report, folder: Path) -> list[Path]:
    """Writes nothing unless every page can be made."""
    files: dict[Path, str] = {}
    for name in MEASURED_DOCS:
        files |= rewritten_files(report, folder / name)
    for path, text in files.items():
        write_whole(path, text)
    return list(files)
