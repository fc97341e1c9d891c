"""The library and `plain` do the same job in the benchmark's rows for small filled shapes."""

import json
import os
import subprocess
from pathlib import Path

import pytest

BENCH = Path(os.environ["SIMDCLIP_BUILD_DIR"]) / "bench" / "simdclip-bench"


@pytest.mark.parametrize("kind", ["triangles", "strokes", "fills"])
def test_screen_and_tiles_keep_the_same_area_by_either_contender(kind: str) -> None:
    options = [
        f"--benchmark_filter=^shapes/{kind}-(screen|tiles)/f32/(plain|exact:scalar)$",
        "--benchmark_min_time=0",
        "--benchmark_format=json",
    ]
    rows = json.loads(subprocess.check_output([BENCH, "--shrink=100", *options]))["benchmarks"]
    plain_screen, screen, plain_tiles, tiles = rows
    assert screen["area"] > 0
    assert [row["area"] for row in rows] == pytest.approx([screen["area"]] * 4, rel=1e-4)
    assert plain_screen["kept"] == pytest.approx(screen["kept"], rel=0.02)
    assert plain_tiles["kept"] == pytest.approx(tiles["kept"], rel=0.05)
    assert tiles["kept"] > 2 * screen["kept"]
