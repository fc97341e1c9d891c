"""One real quick run of scripts/report, and then its logic on times that the tests choose."""

import copy
import math
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from report import compare, machine, measure, pages, papers, published, sections, whole_jobs
from report.blocks import figure
from report.data import SAMPLE, ReportError, Row, load, save
from report.targets import all_targets

PROJECT = Path(__file__).resolve().parents[2]


def script(*arguments):
    return subprocess.run(
        [PROJECT / "scripts" / "report", *arguments], capture_output=True, text=True
    )


@pytest.fixture(scope="module")
def quick_run(tmp_path_factory):
    page = tmp_path_factory.mktemp("report") / "quick.html"
    run = script("--quick", "-o", page)
    assert run.returncode == 0, run.stderr
    return page


@pytest.fixture
def report(quick_run):
    """The rows of a real run, as a full run in which each took 1 ns."""
    report = load(quick_run.with_suffix(".json"))
    report.machine.shrink, report.machine.emulation, report.machine.flags = 1, "", "-O3"
    for row in report.rows.values():
        row.median = row.low = row.high = 1
    return report


def set_time(report, name, time):
    report.rows[name] = Row(time, time, time, 1)


def find_target(report, subject, measure):
    return next(t for t in all_targets(report) if subject in t.subject and measure in t.measure)


def test_the_page_stands_alone_and_a_quick_run_gives_no_verdict(quick_run):
    page = quick_run.read_text()
    assert page.count("<svg") == 4
    assert not re.search(r'(src|href)="[^#]', page)
    assert "no evidence" in page
    assert not re.search(">(met|missed)<", page)
    assert papers.NOT_MEASURED[0] not in page


def test_the_plan_measures_every_target_that_this_machine_can(report):
    absent = [isa for isa in ("sse4", "avx2", "avx512") if isa not in report.machine.isas]
    for target in all_targets(report):
        words = f"{target.subject} {target.measure}"
        if not any(word in words for word in [*absent, "command", "Python"]):
            assert not math.isnan(target.value), (words, report.skipped)


def test_repetitions_fold_into_a_median_and_skips_keep_their_reason():
    runs = [
        {"run_name": "a", "run_type": "iteration", "ns_per_item": ns, "kept": 7} for ns in (9, 1, 2)
    ]
    runs.append({"run_name": "a", "run_type": "aggregate", "ns_per_item": 100})
    runs.append({"run_name": "b", "error_occurred": True, "error_message": "no data"})
    assert measure.summarise(runs) == ({"a": Row(2, 1, 9, 3, {"kept": 7})}, {"b": "no data"})


@pytest.mark.parametrize(("time", "verdict"), [(1.75, "met"), (1.76, "**missed**")])
def test_a_ceiling(report, time, verdict):
    set_time(report, f"rect/short/f64/exact:{report.machine.default_isa}", time)
    assert sections.verdict(report, find_target(report, "rect/short/f64", "limit")) == verdict


def test_a_floor_is_judged_against_the_fastest_peer(report):
    for peer, time in {"agg": 30, "sdl": 7, "opencv": 20, "geos": 300}.items():
        set_time(report, f"rect/short/f32/{peer}", time)
    set_time(report, "rect/short/f32/exact:avx2", 2)
    target = find_target(report, "rect/short/f32`, avx2", "peer")
    assert (target.value, target.bound, target.met) == (3.5, 7, False)


def test_several_cases_are_judged_by_the_worst_and_only_if_all_ran(report):
    name = f"rect/short/f64/exact:{report.machine.default_isa}/interleaved"
    set_time(report, name, 1.5)
    target = find_target(report, "interleaved", "")
    assert (target.value, target.worst_case, target.met) == (1.5, "rect/short/f64", False)
    del report.rows[name]
    assert sections.verdict(report, find_target(report, "interleaved", "")) == "not measured"


def test_the_tables_of_the_whole_jobs_give_their_targets(report):
    report.rows |= whole_jobs.command_rows(
        "| job | command | median s | range s | ratio | peak MB |\n|---|---|---|---|---|---|\n"
        "| copy | ogr2ogr, no clip | 2.00 | 1.90 to 2.10 | 1.00 | 50 |\n"
        "| copy | simdclip | 2.50 | 2.40 to 2.60 | 1.25 | 60 |\n"
        "| scale | the coastline | 2.00 | 2.00 to 2.00 | 1.00 | 60 |\n"
        "| scale | ten times | 24.00 | 23.00 to 25.00 | 12.00 | 70 |\n"
    )
    report.rows |= whole_jobs.python_rows("versions\nms\ngeodataframe/landmass 10.0 80.0 8.00 5 5")
    measures = ["`ogr2ogr` copy", "time over once", "peak megabytes", "`geopandas.clip`"]
    values = [find_target(report, "", words).value for words in measures]
    assert values == pytest.approx([1.25, 12, 70, 8])


def test_a_sample_stands_in_only_for_a_missing_full_row(report):
    set_time(report, f"x/y/f32/z:scalar/{SAMPLE}", 3)
    assert report.time("x/y/f32/z:scalar") == 3
    set_time(report, "x/y/f32/z:scalar", 4)
    assert report.time("x/y/f32/z:scalar") == 4


def test_a_ranking_names_only_the_pairs_that_turned_round(report):
    for name, seconds in published.SURVEY_RECTANGLE.items():
        set_time(report, f"rect/survey/f32/{name}:scalar", seconds * 10)
    assert "No pair departs" in papers.survey_rectangle(report)[2]
    set_time(report, "rect/survey/f32/liang-barsky:scalar", 17.2)
    table, _, scalar, *_ = papers.survey_rectangle(report)
    assert ["`liang-barsky`", "1.05", "0.970", "1.00"] in table.rows
    assert scalar.endswith("`liang-barsky` beats `kwc`, `nicholl-lee-nicholl`.")


def test_speeds_rank_the_other_way_round_from_times(report):
    for case in papers.case_classes(report, "infinite"):
        set_time(report, f"{case}/lsa:scalar", 0.5)
    table, printed, scalar, *_ = papers.infinite_lines(report)
    assert table.rows[0][:3] == ["`lsa`", "1.52 (1.30 to 1.81)", "2.00 (2.00 to 2.00)"]
    assert printed.endswith("`msf-1`, `msf`, `lsa`, `liang-barsky`.")
    assert scalar.startswith("Here, scalar: `lsa`,")


@pytest.mark.parametrize(
    ("architecture", "emulator", "cpuinfo", "emulated"),
    [
        ("x86_64", "", "flags : sse2 hypervisor", False),
        ("aarch64", "", "Features : fp asimd", False),
        ("x86_64", "qemu-x86_64", "flags : sse2", True),
        ("aarch64", "", "flags : sse2", True),
        ("x86_64", "", "model name : QEMU TCG CPU\nflags : sse2", True),
    ],
)
def test_emulation_is_noticed_and_marked(report, architecture, emulator, cpuinfo, emulated):
    report.machine.emulation = machine.emulation(architecture, emulator, cpuinfo)
    assert ("no evidence of speed" in str(sections.machine(report))) == emulated
    assert (sections.verdict(report, find_target(report, "frustum", "")) == "met") != emulated


def test_a_comparison_counts_only_changes_beyond_the_spread(report, tmp_path):
    second = copy.deepcopy(report)
    second.machine.cpu = "<b>Other"
    a, b, c, d = list(second.rows)[:4]
    second.rows |= {
        a: Row(2, 2, 2, 3),
        b: Row(2, 1, 3, 3),
        c: Row(0.5, 0.5, 0.5, 3),
        d: Row(0.4, 0.3, 0.5, 3),
    }
    save(report, tmp_path / "a.json")
    save(second, tmp_path / "b.json")
    run = script("compare", tmp_path / "a.json", tmp_path / "b.json", "-o", tmp_path / "c.html")
    assert "faster in 2 and slower in 1" in run.stdout
    assert "&lt;b&gt;Other" in (tmp_path / "c.html").read_text()
    second.rows = {}
    with pytest.raises(ReportError, match="no row in common"):
        compare.comparison_page(report, second)


@pytest.fixture
def docs(tmp_path):
    for name in pages.MEASURED_DOCS:
        shutil.copy(PROJECT / "docs" / name, tmp_path)
    return tmp_path


def test_docs_get_the_figures_and_keep_their_prose(report, docs):
    prose = pages.MARKED_PLACE.sub("", (docs / "performance.md").read_text())
    set_time(report, "rect/short/f32/limit", 7654)
    written = {path: path.read_text() for path in pages.rewrite_docs(report, docs)}
    text = written[docs / "performance.md"]
    assert "| `rect/short/f32` | 7,650 |" in text
    assert pages.MARKED_PLACE.sub("", text) == prose
    charts = re.findall(r"\((images/.+?\.svg)\)", text)
    assert [ElementTree.parse(docs / chart).getroot().tag[-3:] for chart in charts] == ["svg"] * 4
    assert {path: path.read_text() for path in pages.rewrite_docs(report, docs)} == written


@pytest.mark.parametrize(
    "text", ["<!-- report: nothing -->\n<!-- end -->", "<!-- report: pyramid -->\nprose"]
)
def test_a_bad_marker_leaves_every_page_alone(report, docs, text):
    (docs / "performance.md").write_text("<!-- report: machine -->\n<!-- end -->")
    (docs / "papers.md").write_text(text)
    before = {path: path.read_text() for path in docs.iterdir()}
    with pytest.raises(ReportError, match=r"papers\.md"):
        pages.rewrite_docs(report, docs)
    assert {path: path.read_text() for path in docs.iterdir()} == before


def test_a_machine_without_peers_or_data_still_gets_a_page(report):
    report.rows = {
        name: row for name, row in report.rows.items() if re.match("rect.*(exact|limit)", name)
    }
    report.skipped = {"polyline/world/f64/limit": "no coastline"}
    page = pages.report_page(report)
    assert "not measured" in page
    assert "no coastline" in page
    assert not re.search(r"\bnan\b", page)


@pytest.mark.parametrize(
    "text", ["", "[]", '{"format": 2}', '{"format": 1, "rows": {"a": {}}}', "{}"]
)
def test_a_file_that_is_no_report_is_named(tmp_path, text):
    (tmp_path / "other.json").write_text(text)
    with pytest.raises(ReportError, match=r"other\.json is not a report"):
        load(tmp_path / "other.json")


def test_figures_have_three_digits():
    values = [0, 0.04567, 1, 9.996, 123.4, 12345, math.nan]
    assert list(map(figure, values)) == ["0", "0.0457", "1.00", "10.0", "123", "12,300", "-"]
