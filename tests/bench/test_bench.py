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
    for name, row in rows.items():
        assert row["items_per_second"] > 0
        # SDL's float rectangle is a little too large; others may differ on a near-touch.
        slack = 0 if "exact" in name else kept / 100 if "sdl" in name else 2
        assert abs(row["kept"] - kept) <= slack, name


def test_small_calls_cover_the_same_segments():
    rows = run_rows("rect/survey/f64/(exact:[^/]+|limit)/(n=(16|256|65536)|single)")
    assert {name.split("/")[4] for name in rows} == {"n=16", "n=256", "n=65536", "single"}
    assert len({row["kept"] for row in rows.values()}) == 1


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
    rows = run_rows("polyline/.*|tile/.*", shrink=1, XDG_CACHE_HOME=str(tmp_path), PATH="")
    pieces = {"europe": 2, "world": 3, "grid-1024": rows["tile/grid-1024/f64/exact:scalar"]["kept"]}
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
