"""Two reports side by side."""

from statistics import geometric_mean

from .blocks import Block, Table, figure, page
from .data import NOISE, Report, ReportError, Row
from .sections import machine_facts
from .targets import all_targets, verdict


def change(first: Row, second: Row) -> str:
    """A row has changed only if the two ranges of repetitions lie well apart."""
    if second.high * NOISE < first.low:
        return "faster"
    return "**slower**" if first.high * NOISE < second.low else ""


def shared_rows(first: Report, second: Report) -> dict[str, tuple[Row, Row]]:
    shared = {
        name: (row, second.rows[name]) for name, row in first.rows.items() if name in second.rows
    }
    if not shared:
        raise ReportError("the two reports have no row in common")
    return shared


def summary(first: Report, second: Report) -> list[str]:
    shared = shared_rows(first, second).values()
    changes = [change(*pair) for pair in shared]
    speed = geometric_mean(before.median / after.median for before, after in shared)
    caveats = {"First": first.caveat(), "Second": second.caveat()}
    return [
        *(f"{which} report: {caveat}" for which, caveat in caveats.items() if caveat),
        f"Of {len(changes)} rows in both, the second report is faster in {changes.count('faster')} "
        f"and slower in {changes.count('**slower**')}, by more than the spread and 5%. "
        f"Its speed is {figure(speed)} times the first's (geometric mean). "
        f"{len(first.rows) + len(second.rows) - 2 * len(changes)} rows are in only one.",
    ]


def comparison_page(first: Report, second: Report) -> str:
    facts = machine_facts(second)
    machines = [[key, fact, facts[key]] for key, fact in machine_facts(first).items()]
    targets = [
        [
            a.subject,
            a.measure,
            a.wanted,
            figure(a.value),
            verdict(first, a),
            figure(b.value),
            verdict(second, b),
        ]
        for a, b in zip(all_targets(first), all_targets(second), strict=True)
    ]
    by_speed = sorted(
        shared_rows(first, second).items(), key=lambda item: item[1][0].median / item[1][1].median
    )
    rows = [
        [f"`{name}`", figure(a.median), figure(b.median), figure(a.median / b.median), change(a, b)]
        for name, (a, b) in by_speed
    ]
    parts: dict[str, list[Block]] = {
        "Summary": [*summary(first, second), Table(["", "first", "second"], machines, 3)],
        "Targets": [
            Table(["benchmark", "measure", "target", "first", "", "second", ""], targets, 2)
        ],
        "Every row": [Table(["ns an item", "first", "second", "second's speed", "change"], rows)],
    }
    return page("simdclip: two reports compared", parts)
