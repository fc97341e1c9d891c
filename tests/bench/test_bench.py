"""The benchmark's rows do the job that their names say. No test looks at a time."""

import json
import math
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

BENCH = Path(os.environ["SIMDCLIP_BUILD_DIR"]) / "bench" / "simdclip-bench"


def run_rows(pattern, shrink=1000, **environment):
    options = [
        f"--benchmark_filter=^({pattern})$",
        "--benchmark_min_time=0",
        "--benchmark_format=json",
    ]
    output = subprocess.check_output(
        [BENCH, f"--shrink={shrink}", *options], env=os.environ | environment
    )
    return {row["name"]: row for row in json.loads(output)["benchmarks"]}


def assert_moved(row, read, written, arrays):
    """`limit` moves each array in whole cache lines, and has no results to count."""
    assert 0 <= row["bytes_read"] - read < 64 * arrays
    assert 0 <= row["bytes_written"] - written < 64 * arrays
    assert "kept" not in row


def share_kept(job):
    """The workload as the docs describe it, drawn and clipped without the benchmark's code."""
    draw = np.random.default_rng(1).uniform
    if job == "rect/crossing":
        return 1
    ends = draw([-960, -720, 1], [960, 720, 1], (2, 50_000, 3))
    planes = [[1, 0, 100], [-1, 0, 100], [0, 1, 75], [0, -1, 75]]
    if job == "rect/short":
        ends[0] = draw([-150, -110, 1], [150, 110, 1], ends[0].shape)
        ends[1] = ends[0] + draw([-10, -10, 0], [10, 10, 0], ends[0].shape)
    elif job == "convex/ngon-7":
        angles = (2 * np.arange(7) + 1) * np.pi / 7
        planes = [[-np.cos(a), -np.sin(a), 150 * np.cos(np.pi / 7)] for a in angles]
    elif job.endswith("volume"):
        axes = 2 if job == "pyramid/volume" else 3
        ends = draw([-2] * axes + [-0.25], 2, (2, 50_000, axes + 1))
        planes = [[*normal, 1] for normal in [*np.eye(axes), *-np.eye(axes)]]
    start, end = ends @ np.transpose(planes)
    t, reach = start / (start - end), np.inf if job == "infinite/survey" else 0
    enter = np.where(start < end, t, -np.inf).max(axis=1, initial=-reach)
    leave = np.where(start > end, t, np.inf).min(axis=1, initial=1 + reach)
    return np.mean(enter <= leave)


@pytest.mark.parametrize("number_type", ["f32", "f64"])
@pytest.mark.parametrize(
    "job",
    [
        "rect/survey",
        "rect/crossing",
        "rect/short",
        "infinite/survey",
        "convex/ngon-7",
        "pyramid/volume",
        "frustum/volume",
    ],
)
def test_all_contenders_keep_the_same_segments(job, number_type):
    rows = run_rows(f"{job}/{number_type}/[^/]+(/interleaved|/threads=2)?")
    kept = rows[f"{job}/{number_type}/exact:scalar"]["kept"]
    assert kept / 10_000 == pytest.approx(share_kept(job), abs=0.02)
    assert f"{job}/{number_type}/limit" in rows
    numbers = {"pyramid/volume": 6, "frustum/volume": 8}.get(job, 4)
    size = numbers * int(number_type[1:]) // 8
    for name, row in rows.items():
        assert row["items_per_second"] > 0
        if "limit" in name:
            assert_moved(row, 10_000 * size, kept * size, numbers)
            continue
        # SDL's float rectangle is a little too large; others may differ on a near-touch.
        slack = 0 if "exact" in name else kept / 100 if "sdl" in name else 2
        assert abs(row["kept"] - kept) <= slack, name


@pytest.mark.parametrize("fixed", ["rect/survey", "tile/grid-1024", "area/footprints-grid"])
def test_answers_and_sinks_keep_what_fixed_arrays_keep(fixed, tmp_path):
    write_cache(tmp_path, LINES)
    pattern = f"{fixed}/f64/exact:scalar|answer/{fixed.partition('/')[2]}/f64/exact:scalar(/.*)?"
    rows = run_rows(pattern, XDG_CACHE_HOME=str(tmp_path), PATH="")
    assert len(rows) == 6
    (kept,) = {row["kept"] for row in rows.values()}
    assert kept > 0


def test_small_calls_cover_the_same_segments():
    rows = run_rows("rect/survey/f64/(exact:[^/]+|textbook|branchless)/(n=(16|256|65536)|single)")
    assert {name.split("/")[4] for name in rows} == {"n=16", "n=256", "n=65536", "single"}
    assert len({row["kept"] for row in rows.values()}) == 1


@pytest.mark.parametrize("case", ["survey/f32", "short/f64"])
def test_optional_outputs_leave_the_same_segments(case):
    rows = run_rows(f"rect/{case}/exact:scalar(/t|/flags|/source|/z|/mask|/outside)?")
    outside = rows.pop(f"rect/{case}/exact:scalar/outside")["kept"]
    assert len(rows) == 6
    (inside,) = {row["kept"] for row in rows.values()}
    assert 10_000 - inside < outside < 10_000 + inside


def test_windows_of_several_pieces_beside_their_yardstick():
    rows = run_rows("(rect/|polygon/star-|tile/bins-)survey/f32/(textbook|exact:scalar)")
    kept = {name.replace("survey/f32/", ""): row["kept"] for name, row in rows.items()}
    assert kept["polygon/star-textbook"] == kept["tile/bins-textbook"] == kept["rect/textbook"]
    # By Crofton's formula the pieces of long segments follow the window's perimeter.
    star = 10 * abs(130 - 55 * np.exp(1j * np.pi / 5))
    for name, perimeter in {"polygon/star-": star, "tile/bins-": 48 * 100}.items():
        ratio = kept[f"{name}exact:scalar"] / kept["rect/exact:scalar"]
        assert ratio == pytest.approx(perimeter / 700, rel=0.1)


def test_crossings_follow_the_number_of_spikes():
    few, many = run_rows("polygon/spikes-(1000|10000)/f64/exact:scalar", shrink=100).values()
    assert many["crossings"] / few["crossings"] == pytest.approx(10, rel=0.2)


@pytest.mark.parametrize("case", ["signal/f64", "scribble/f32"])
def test_textbook_builds_the_same_polylines(case):
    rows = run_rows(f"polyline/{case}/(limit|textbook|exact:scalar(/z)?)")
    limit, textbook, exact, with_z = rows.values()
    assert textbook["kept"] == exact["kept"] > 500
    assert 2 * textbook["vertices"] == exact["numbers"] == with_z["numbers"] / 1.5
    size = int(case[-2:]) // 8
    written = exact["numbers"] * size + 16 * exact["kept"] + 8
    assert_moved(limit, 4000 * 2 * size + 16, written, 2)


def test_a_run_with_no_filter_keeps_to_the_everyday_rows():
    def listed(*flags):
        return set(subprocess.check_output([BENCH, "--benchmark_list_tests", *flags]).split())

    everyday, every = listed(), listed("--benchmark_filter=/")
    assert {b"rect/survey/f32/textbook", b"polyline/signal/f64/limit"} < everyday < every
    assert len(everyday) < len(every) / 5


def test_case_classes_hit_or_miss_as_named():
    rows = run_rows("[a-z]+/case-[^/]+/f32/exact:scalar", shrink=100)
    assert len(rows) == 11 + 22
    for name, row in rows.items():
        assert row["kept"] == (0 if "miss" in name or "reject" in name else 1000), name


def test_accuracy_tells_exact_from_inexact():
    rows = run_rows("rect/survey/f32/(exact|liang-barsky):scalar/accuracy")
    exact, plain = rows.values()
    assert exact["worst_error"] == exact["inexact"] == exact["disagreed"] == 0
    assert 1 <= plain["worst_error"] < 1e4
    assert 0.1 < plain["inexact"] <= 1


def write_cache(folder, lines, missing_pairs=0):
    pairs = [pair for line in lines for pair in [(math.nan, math.nan), *line]]
    pairs = [*pairs, (math.nan, len(pairs))][: len(pairs) + 1 - missing_pairs]
    (folder / "simdclip").mkdir()
    (folder / "simdclip" / "gshhg-full.f64").write_bytes(
        b"".join(struct.pack("dd", *pair) for pair in pairs)
    )


# The first leaves Europe and comes back, the second is in Asia, and the third is in the Pacific.
LINES = [[(15, 50), (15, 80), (20, 50)], [(90, 45), (90.5, 45.1)], [(-150, 1), (-150.05, 1)]]


def test_coastline_rows_read_the_cache(tmp_path):
    write_cache(tmp_path, LINES)
    pattern = "(polyline/(europe|world|town)|tile/grid-1024)/f../(geos|exact)[^/]*(/z|/open)?"
    rows = run_rows(pattern, shrink=1, XDG_CACHE_HOME=str(tmp_path), PATH="")
    pieces = {"europe": 2, "world": 3, "town": 0}
    pieces["grid-1024"] = rows["tile/grid-1024/f64/exact:scalar"]["kept"]
    assert pieces["grid-1024"] > 2 * 30 / (180 / 512)
    for name, row in rows.items():
        assert row["kept"] == pieces[name.split("/")[1]], name


def test_a_cache_cut_short_and_no_gmt_skip_with_the_reason(tmp_path):
    write_cache(tmp_path, LINES, missing_pairs=2)
    rows = run_rows("polyline/world/f64/limit", XDG_CACHE_HOME=str(tmp_path), PATH="")
    assert "gmt-gshhg-full" in rows["polyline/world/f64/limit"]["error_message"]


@pytest.mark.parametrize(
    "argument", ["--shrink=0", "--shrink=2x", "--fast", "--benchmark_filter=nothing"]
)
def test_bad_usage_is_named(argument):
    run = subprocess.run([BENCH, argument], capture_output=True, text=True)
    assert run.returncode == 2
    assert argument.removeprefix("--benchmark_filter=") in run.stderr


@pytest.mark.parametrize("segments", [32, 200])
def test_portals_keep_what_the_plain_loop_keeps(segments):
    rows = run_rows(f"portal/segments-{segments}/f32/[^/]+")
    plain = rows.pop(f"portal/segments-{segments}/f32/plain")["kept"]
    (exact,) = {row["kept"] for row in rows.values()}
    assert exact > 2_560
    # The plain loop may differ on a near-touch.
    assert abs(plain - exact) <= 2
