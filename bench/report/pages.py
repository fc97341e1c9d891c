"""Puts the sections together: the report's page, and the marked places in the docs."""

import re
from collections.abc import Callable
from pathlib import Path

from . import cliffs, headline, papers, sections, shapes, small_windows, targets
from .blocks import Block, Chart, as_markdown, page
from .data import Report, ReportError, write_whole

# The name that marks a section's place in the docs, its heading on the page, and its maker.
SECTIONS: dict[str, tuple[str, Callable[[Report], list[Block]]]] = {
    "machine": ("Machine", sections.machine),
    "peers": ("Peers and the limit", sections.peers),
    "options": ("Options, a star and a grid", sections.options),
    "polylines": ("Polylines", sections.polylines),
    "areas": ("Areas", sections.areas),
    "fill": ("Sutherland-Hodgman beside exact", sections.fill),
    "shapes": ("Small shapes", shapes.section),
    "prepared": ("Prepared layers", sections.prepared),
    "zones": ("Zones", sections.zones),
    "renderers": ("3D and index buffers", sections.renderers),
    "windows": ("Other windows", sections.windows),
    "small-windows": ("Small windows and zones", small_windows.section),
    "spikes": ("Long, thin edges", sections.spikes),
    "cliffs": ("Hard masks, zones and layers", cliffs.section),
    "threads": ("Threads", sections.threads),
    "answers": ("Answers and sinks", sections.answers),
    "wasm": ("WebAssembly", sections.wasm),
    "python": ("Python", sections.python),
    "command": ("The command", sections.command),
    "named": ("Named algorithms beside exact", sections.named_beside_exact),
    "algorithms": ("Algorithm by instruction set", sections.algorithms),
    "sizes": ("Size of a call", sections.sizes),
    "accuracy": ("Accuracy against speed", sections.accuracy),
    "targets": ("Targets", targets.section),
    "survey-rectangle": ("Matthes and Drakopoulos: rectangle", papers.survey_rectangle),
    "survey-convex": ("Matthes and Drakopoulos: convex", papers.survey_convex),
    "outside-pieces": ("Zubieta and Cortes: outside pieces", papers.outside_pieces),
    "infinite-lines": ("Skala and Bui: infinite lines", papers.infinite_lines),
    "pyramid": ("Skala and Bui: pyramid", papers.pyramid),
    "rows": ("Every row", sections.every_row),
}
MAKERS = {name: make for name, (_, make) in SECTIONS.items()} | {"headline": headline.section}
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
        if place[1] not in MAKERS:
            raise ReportError(f"{document}: no section '{place[1]}'; there are {', '.join(MAKERS)}")
        blocks = MAKERS[place[1]](report)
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


def measured_docs(folder: Path) -> list[Path]:
    """The pages that have a marked place, among those of the folder and the README above it."""
    pages = [*sorted(folder.glob("*.md")), *folder.resolve().parent.glob("README.md")]
    return [path for path in pages if "<!-- report: " in path.read_text(encoding="utf-8")]


def rewrite_docs(report: Report, folder: Path) -> list[Path]:
    """Writes nothing unless every page can be made."""
    files: dict[Path, str] = {}
    for document in measured_docs(folder):
        files |= rewritten_files(report, document)
    if not files:
        raise ReportError(f"no page in {folder} has a '<!-- report: NAME -->' line")
    for path, text in files.items():
        write_whole(path, text)
    return list(files)
