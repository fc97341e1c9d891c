"""The parts of a page, and how each is written as HTML and as Markdown."""

import html
import math
import re
from dataclasses import dataclass


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1  # the rest hold numbers


@dataclass
class Chart:
    name: str
    description: str
    svg: str


# Text may mark `code` and **emphasis** as Markdown does.
Block = str | Table | Chart

NOT_MEASURED: list[Block] = ["This run lacks the rows for this table."]

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #d5dbe3; }
nav a { margin-right: 1rem; white-space: nowrap; display: inline-block; }
code { font-size: .9em; }
strong { color: #b3261e; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .6rem; text-align: left; border-bottom: 1px solid #e6eaef; }
.number { text-align: right; }
td.number { white-space: nowrap; }
figure { margin: 1rem 0; }
svg { max-width: 100%; height: auto; }
"""


def figure(value: float) -> str:
    """Three significant digits, or a dash for what was not measured."""
    if math.isnan(value):
        return "-"
    if abs(value) >= 1e7:
        return f"{value:.2e}"
    rounded = float(f"{value:.3g}")
    decimals = max(2 - math.floor(math.log10(abs(rounded))), 0) if rounded else 0
    return f"{rounded:,.{decimals}f}"


def count(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:,.0f}"


def inline_html(text: str) -> str:
    text = re.sub("`(.+?)`", r"<code>\1</code>", html.escape(text))
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", text)


def as_html(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{inline_html(block)}</p>"
    if isinstance(block, Chart):
        svg = block.svg[block.svg.index("<svg") :]
        return f'<figure role="img" aria-label="{html.escape(block.description)}">{svg}</figure>'

    def line(tag: str, cells: list[str]) -> str:
        kinds = [""] * block.text_columns + [' class="number"'] * len(cells)
        return "".join(
            f"<{tag}{kind}>{inline_html(cell)}</{tag}>"
            for kind, cell in zip(kinds, cells, strict=False)
        )

    lines = [line("th", block.header), *(line("td", row) for row in block.rows)]
    body = "".join(f"<tr>{cells}</tr>\n" for cells in lines)
    return f'<div class="table"><table>\n{body}</table></div>'


def as_markdown(block: Block) -> str:
    if isinstance(block, str):
        return block
    if isinstance(block, Chart):
        return f"![{block.description}](images/{block.name}.svg)"
    rule = ["---"] * block.text_columns + ["--:"] * (len(block.header) - block.text_columns)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [block.header, rule, *block.rows])


def as_text(table: Table) -> str:
    """For a terminal."""
    lines = [[re.sub(r"[`*]", "", cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if column < table.text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        for line in lines
    )


def page(title: str, sections: dict[str, list[Block]]) -> str:
    """A page that needs no other file."""
    links, body = [], []
    for number, (heading, blocks) in enumerate(sections.items()):
        links.append(f'<a href="#part-{number}">{html.escape(heading)}</a>')
        body += [f'<h2 id="part-{number}">{html.escape(heading)}</h2>', *map(as_html, blocks)]
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(title)}</title>\n<style>{STYLE}</style>\n"
        f"<h1>{html.escape(title)}</h1>\n<nav>{' '.join(links)}</nav>"
    )
    return "\n".join([head, *body, "</html>\n"])
