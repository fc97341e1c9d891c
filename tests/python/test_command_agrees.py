"""The command and the package move masks and number tiles alike."""

import os
import subprocess
from pathlib import Path

import geopandas
import pytest
import shapely

import simdclip

BUILD = Path(os.environ.get("SIMDCLIP_BUILD_DIR", Path(__file__).resolve().parents[2] / "build"))
COMMAND = BUILD.resolve() / "tools/cli/simdclip"

pytestmark = pytest.mark.skipif(not COMMAND.exists(), reason="the command is not built")


def command(lines, folder, *words):
    lines.to_file(folder / "in.gpkg")
    subprocess.run([COMMAND, *words, "in.gpkg", "-o", "out.gpkg"], cwd=folder, check=True)
    return geopandas.read_file(folder / "out.gpkg")


@pytest.fixture(scope="module")
def lines(rivers):
    return rivers[["geometry"]].dropna()[::3].reset_index(names="river")


@pytest.mark.parametrize(
    ("box", "source", "target"),
    [((-9e6, -5e6, 9e6, 9e6), 3832, 4326), ((-4e6, -3e6, 3e6, 4e6), 3413, 3857)],
)
def test_a_moved_mask(lines, tmp_path, box, source, target):
    mask, lines = geopandas.GeoSeries([shapely.box(*box)], crs=source), lines.to_crs(target)
    mask.to_file(tmp_path / "mask.gpkg")
    theirs = command(lines, tmp_path, "clip", "--polygon=mask.gpkg")
    ours = simdclip.clip(lines, mask, drop_empty=True)
    assert 20 < len(ours) < len(lines)
    assert list(ours.river) == list(theirs.river)
    # Each brings its own release of PROJ.
    gaps = shapely.hausdorff_distance(ours.geometry.array, theirs.geometry.array)
    assert gaps.max() < (1e-7 if target == 4326 else 0.01)


def test_web_tiles(lines, tmp_path):
    theirs = command(lines, tmp_path, "tile", "--zoom=5", "--buffer=0.1")
    ours = simdclip.tile(lines, zoom=5, buffer=0.1)
    labels = ["river", "col", "row"]
    assert ours[labels].to_numpy().tolist() == theirs[labels].to_numpy().tolist()
    assert (ours.get_coordinates().to_numpy() == theirs.get_coordinates().to_numpy()).all()
