"""The command line of scripts/report."""

import argparse
import re
import sys
from pathlib import Path

from . import compare, pages, targets
from .blocks import NOT_MEASURED, as_text
from .data import Report, ReportError, load, save, write_whole
from .measure import measure
from .whole_jobs import measure_whole_jobs

PROJECT = Path(__file__).resolve().parents[2]
EXAMPLES = """examples:
  scripts/report                              writes report.html and report.json in the build folder
  scripts/report --quick -o try.html          checks that it all runs
  scripts/report compare before.json after.json -o change.html
  scripts/report --only='^polyline/signal'    measures some rows
  scripts/report --manual                     measures all, and rewrites the manual's figures
  scripts/report docs build/report.json       rewrites them from an earlier run
"""


def page_path(text: str) -> Path:
    if Path(text).suffix.lower() != ".html":
        raise argparse.ArgumentTypeError(f"'{text}' must end in .html")
    return Path(text)


def pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}' is no regular expression: {error}") from error


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/report",
        description="Benchmarks this processor, and writes one HTML page with its JSON.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(action=run)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--wasm", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("-o", "--output", type=page_path, help="the page; the JSON goes beside it")
    parser.add_argument("--quick", action="store_true", help="small inputs: no evidence of speed")
    parser.add_argument(
        "--whole-jobs",
        action="store_true",
        help="also time the command, Python and WebAssembly; takes minutes more, and 3 GB of files",
    )
    parser.add_argument(
        "--manual",
        action="store_true",
        help="as --whole-jobs, and then rewrite every table and chart of docs/ and the README",
    )
    parser.add_argument(
        "--only", type=pattern, default="", metavar="REGEX", help="only the C rows that match"
    )
    parser.add_argument(
        "--emulator", default="", metavar="COMMAND", help="such as 'qemu-x86_64 -cpu Haswell'"
    )
    commands = parser.add_subparsers(title="in place of measuring")

    comparing = commands.add_parser("compare", help="set two reports side by side")
    comparing.add_argument("first", type=Path)
    comparing.add_argument("second", type=Path)
    comparing.add_argument("-o", "--output", type=page_path, default=argparse.SUPPRESS)
    comparing.set_defaults(action=write_comparison)

    rendering = commands.add_parser("page", help="make the page again from a report's JSON")
    rendering.add_argument("report", type=Path)
    rendering.add_argument("-o", "--output", type=page_path, default=argparse.SUPPRESS)
    rendering.set_defaults(action=write_page)

    judging = commands.add_parser("targets", help="print a report's table of targets")
    judging.add_argument("report", type=Path)
    judging.set_defaults(action=lambda given: print_targets(load(given.report)))

    documenting = commands.add_parser(
        "docs", help="rewrite the docs' tables and charts from a report's JSON"
    )
    documenting.add_argument("report", type=Path)
    documenting.add_argument("--folder", type=Path, default=PROJECT / "docs")
    documenting.set_defaults(action=write_docs)
    given = parser.parse_args(arguments)
    if given.manual and (given.quick or given.only or given.emulator):
        parser.error("--manual takes a whole, native run: no --quick, --only or --emulator")
    return given


def print_targets(report: Report) -> None:
    print(as_text(targets.table(report)), targets.tally(report), sep="\n")


def run(given: argparse.Namespace) -> None:
    output = given.output or given.build / "report.html"
    # A folder that cannot be made should not cost a whole run.
    output.parent.mkdir(parents=True, exist_ok=True)
    if not given.quick:
        print("Measuring for a few minutes; leave the machine idle.", file=sys.stderr)
    bench = given.build / "bench" / "simdclip-bench"
    report = measure(bench, given.emulator, given.quick, given.only)
    if given.whole_jobs or given.manual:
        measure_whole_jobs(report, given.build, given.wasm)
    save(report, output.with_suffix(".json"))
    write_whole(output, pages.report_page(report))
    for reason in sorted(set(report.skipped.values())):
        print(f"Some rows were skipped: {reason}", file=sys.stderr)
    print_targets(report)
    print(output, output.with_suffix(".json"), sep="\n")
    if given.manual:
        rewrite_docs(report, PROJECT / "docs")


def write_comparison(given: argparse.Namespace) -> None:
    first, second = load(given.first), load(given.second)
    output = given.output or given.build / "comparison.html"
    write_whole(output, compare.comparison_page(first, second))
    print(*compare.summary(first, second), output, sep="\n")


def write_page(given: argparse.Namespace) -> None:
    output = given.output or given.report.with_suffix(".html")
    write_whole(output, pages.report_page(load(given.report)))
    print(output)


def rewrite_docs(report: Report, folder: Path) -> None:
    print(*pages.rewrite_docs(report, folder), sep="\n")
    if empty := [name for name, make in pages.MAKERS.items() if make(report) == NOT_MEASURED]:
        print(f"This run lacks the rows for these tables: {', '.join(empty)}", file=sys.stderr)


def write_docs(given: argparse.Namespace) -> None:
    rewrite_docs(load(given.report), given.folder)


def main() -> int:
    given = parse_arguments(sys.argv[1:])
    try:
        given.action(given)
    except (ReportError, OSError) as error:
        print(f"report: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
