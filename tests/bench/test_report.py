"""One real quick run of scripts/report, and then its logic on times that the tests choose."""

import copy
import json
import math
import re
import shutil
import subprocess
from dataclasses import asdict
from pathlib import Path
from xml.etree import ElementTree

import pytest
from report import (
    compare,
    headline,
    machine,
    measure,
    pages,
    papers,
    plan,
    published,
    sections,
    targets,
    whole_jobs,
)
from report.blocks import NOT_MEASURED, figure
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


def test_the_plan_measures_the_targets_and_fills_the_tables(report):
    for group in (targets.segments, targets.polylines, targets.growth, targets.named_algorithms):
        for target in group(report):
            if not re.match("`(command|python)", target.subject):
                assert not math.isnan(target.value), (target.subject, report.skipped)
    for name in ("peers", "options", "windows", "spikes", "threads", "fill", "answers"):
        assert "'-'" not in str(pages.MAKERS[name](report)[-1].rows[:4]), name
    for name in ("prepared", "renderers"):
        assert " - " not in pages.MAKERS[name](report)[-1], name
    for name in ("named", "survey-rectangle", "survey-convex", "outside-pieces", "pyramid"):
        assert pages.MAKERS[name](report) != NOT_MEASURED, name


def test_the_plan_samples_slow_rows_and_takes_up_new_jobs():
    everyday = ["rect/short/f32/agg", "rect/short/f32/branchless", "new/job/f64/peer"]
    every = [*everyday, *(f"{name}/{SAMPLE}" for name in everyday), "new/job/f64/kwc:avx2"]
    chosen = plan.choose(everyday, every, "avx2", sampled=True)
    assert chosen == [f"rect/short/f32/agg/{SAMPLE}", *everyday[1:]]
    assert [group.names for group in plan.groups(chosen)] == [chosen[:2], chosen[2:]]


def test_a_pattern_matches_the_chosen_rows_and_no_others():
    chosen = ["a/b/c", "a/b/c/z", "a/d/c/n=16", "e/b/cc"]
    others = ["a/b", "a/b/cc", "a/d/c", "a/d/c/z", "a/b/c/n=16", "e/b/c", "e/b/cc/z"]
    pattern = measure.pattern_of(chosen)
    assert [name for name in chosen + others if re.fullmatch(pattern, name)] == chosen


def test_a_report_of_the_first_release_opens_whole(report, tmp_path):
    path = Path(__file__).parent / "data" / "report-0.1.0.json"
    old = load(path)
    assert {"format": 1, **asdict(old)} == json.loads(path.read_text())
    page = pages.report_page(old)
    assert all(name in page for name in old.rows)
    assert (
        f"Of {len(old.rows.keys() & report.rows.keys())} rows in both"
        in compare.comparison_page(old, report)
    )


def test_repetitions_fold_into_a_median_and_skips_keep_their_reason():
    runs = [
        {
            "run_name": "a",
            "run_type": "iteration",
            "ns_per_item": ns,
            "kept": 7,
            "real_time": 10 * ns,
        }
        for ns in (9, 1, 2)
    ]
    runs.append({"run_name": "a", "run_type": "aggregate", "ns_per_item": 100})
    runs.append({"run_name": "b", "error_occurred": True, "error_message": "no data"})
    row = Row(2, 1, 9, 3, {"kept": 7, "milliseconds": 20})
    assert measure.summarise(runs) == ({"a": row}, {"b": "no data"})


@pytest.mark.parametrize(("time", "verdict"), [(3.5, "met"), (3.51, "**missed**")])
def test_a_ceiling(report, time, verdict):
    set_time(report, report.exact_name("frustum/volume/f32"), time)
    assert targets.verdict(report, find_target(report, "frustum/volume", "limit")) == verdict


def test_a_floor(report):
    set_time(report, "rect/short/f32/textbook", 7)
    set_time(report, report.exact_name("rect/short/f32", "/mask"), 2)
    target = find_target(report, "rect/short/f32/mask", "textbook")
    assert (target.value, target.bound, target.met) == (3.5, 4, False)


def test_several_cases_are_judged_by_the_worst_and_only_if_all_ran(report):
    name = report.exact_name("polyline/signal/f32", "/z")
    report.rows[name].median = 4.5
    target = find_target(report, "polylines, `z`", "")
    assert (target.value, target.worst_case) == (pytest.approx(3), "polyline/signal/f32")
    del report.rows[name]
    assert targets.verdict(report, find_target(report, "polylines, `z`", "")) == "not measured"


def test_a_script_that_fails_keeps_the_rows_that_it_finished(report, tmp_path):
    script = tmp_path / "jobs.py"
    script.write_text(
        f"""import sys
sys.path.append({str(PROJECT / "bench")!r})
from pathlib import Path
from report.data import Row, save_rows
ours, peer = Row.of_job([1, 2, 9], 100, "all"), Row.of_job([1], 10, "a sample")
rows = {{"python/wkb-world/f64/simdclip": ours, "python/wkb-world/f64/peer": peer}}
save_rows(Path(sys.argv[1].removeprefix("--json=")), "peer 1.0", rows)
sys.exit(3)"""
    )
    whole_jobs.run_script(report, script)
    assert report.skipped["jobs"] == "jobs.py ended with status 3"
    assert report.machine.peers.endswith("peer 1.0")
    assert find_target(report, "wkb-world", "").value == 5
    assert sections.python(report)[0].rows[0][1:] == ["all", "a sample", "2,000", "10,000", "5.00"]


def test_the_lines_of_the_webassembly_program_become_rows(report):
    report.rows |= whole_jobs.wasm_rows(
        "rect/survey/f32: textbook 30.00 ns and 7 kept, exact:wasm128 6.00 ns and 7 kept"
    )
    assert find_target(report, "wasm/survey/f32", "textbook").value == 5
    assert sections.wasm(report)[0].rows == [["`wasm/survey/f32`", "30.0", "6.00", "5.00"]]


def test_the_readme_gets_the_weakest_common_call(report):
    set_time(report, report.exact_name("tile/bins-short/f64"), 4)
    words, speed, time = headline.section(report)[-1].rows[-1]
    assert words.endswith("short segments into a grid, f64")
    assert (speed[:4], time) == ("0.25", "4.00")


def test_a_sample_stands_in_only_for_a_missing_full_row(report):
    set_time(report, f"x/y/f32/z:scalar/{SAMPLE}", 3)
    assert report.time("x/y/f32/z:scalar") == 3
    set_time(report, "x/y/f32/z:scalar", 4)
    assert report.time("x/y/f32/z:scalar") == 4


def test_an_experiment_says_whether_the_published_winner_is_level_with_ours(report):
    for name, seconds in published.SURVEY_RECTANGLE.items():
        set_time(report, f"rect/survey/f32/{name}:scalar", seconds * 10)
    set_time(report, "rect/survey/f32/liang-barsky:scalar", 17.2)
    table, sentence = papers.survey_rectangle(report)
    assert ["`liang-barsky`", "1.05", "0.970", "1.00"] in table.rows
    assert sentence.startswith("The authors find `matthes-drakopoulos` fastest. Here their result")
    set_time(report, "rect/survey/f32/liang-barsky:scalar", 16)
    assert "Here `liang-barsky` is fastest in scalar code" in papers.survey_rectangle(report)[1]


def test_speeds_rank_the_other_way_round_from_times(report):
    for case in papers.case_classes(report, "infinite"):
        set_time(report, f"{case}/lsa:scalar", 0.5)
    table, sentence, *_ = papers.infinite_lines(report)
    assert table.rows[0][:3] == ["`lsa`", "1.52 (1.30 to 1.81)", "2.00 (2.00 to 2.00)"]
    assert sentence.startswith("The authors find `msf-1` fastest. Here `lsa` is fastest in scalar")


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
    assert (targets.verdict(report, find_target(report, "frustum/volume", "")) == "met") != emulated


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
    (tmp_path / "docs").mkdir()
    for path in pages.measured_docs(PROJECT / "docs"):
        shutil.copy(path, tmp_path / path.relative_to(PROJECT))
    return tmp_path / "docs"


def test_docs_get_the_figures_and_keep_their_prose(report, docs):
    prose = pages.MARKED_PLACE.sub("", (docs / "performance.md").read_text())
    set_time(report, "rect/short/f32/limit", 7654)
    written = {path: path.read_text() for path in pages.rewrite_docs(report, docs)}
    text = written[docs / "performance.md"]
    assert "| `rect/short/f32` | 7,650 |" in text
    assert pages.MARKED_PLACE.sub("", text) == prose
    assert report.machine.cpu in written[docs.parent / "README.md"]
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
