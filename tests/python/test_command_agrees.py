"""The command and the package move masks, number tiles, name columns and hide secrets alike."""

import os
import subprocess
from pathlib import Path

import geopandas
import pandas
import pytest
import shapely

import simdclip
from simdclip._files.messages import without_secrets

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


@pytest.mark.filterwarnings("ignore:the columns .* are taken for the segments")
@pytest.mark.parametrize(
    ("names", "others"),
    [
        ("x0,y0,x1,y1", "lon0,lat0"),
        ("X_1,Y_1,X_2,Y_2", "from_x,from_y,to_x,to_y"),
        ("from_lon,from_lat,to_lon,to_lat", "x,y,xend,yend"),
        ("from_x,from_y,to_x,to_y", "from_x',from_y'"),
        ("src_x,src_y,dst_x,dst_y", "start_station_lon,start_station_lat,end_st_lon,end_st_lat"),
        ("start_station_lng,start_station_lat,end_station_lng,end_station_lat", "trip"),
        ("lon°:1,lat°:1,lon°:2,lat°:2", "größe"),
        ("x,y,x.end (m),y.end (m)", "trip"),
    ],
)
def test_the_same_columns_hold_a_segment(tmp_path, names, others):
    header = f"{others},{names}".split(",")
    frame = pandas.DataFrame([[1.0] * (len(header) - 4) + [-5.0, 4, 15, 4]], columns=header)
    frame.to_csv(tmp_path / "in.csv", index=False)
    words = [COMMAND, "clip", "--rect=0,0,10,10", "in.csv", "-o", "out.csv"]
    subprocess.run(words, cwd=tmp_path, check=True)
    theirs = pandas.read_csv(tmp_path / "out.csv").iloc[:, -4:].to_numpy()
    ours = simdclip.clip_segments(frame, (0, 0, 10, 10)).segments
    assert ours.tolist() == theirs.tolist() == [[0, 4, 10, 4]]


def test_both_refuse_two_columns_for_one_coordinate(tmp_path):
    frame = pandas.DataFrame({"x": [1.0], "lon": [2.0], "lat": [3.0]})
    frame.to_csv(tmp_path / "in.csv", index=False)
    words = [COMMAND, "clip", "--rect=0,0,10,10", tmp_path / "in.csv"]
    problem = "several columns could hold the same coordinate"
    assert problem in subprocess.run(words, capture_output=True, text=True).stderr
    with pytest.raises(ValueError, match=problem):
        simdclip.clip_polylines(frame, [0, 1], (0, 0, 10, 10))


@pytest.mark.parametrize(
    ("fields", "in_a_frame", "in_a_file"),
    [
        ("name,people", "name_2,people", "name_2,people"),
        ("Name,zone,fid", "Name,zone_2,fid", "Name_2,zone_2,fid_2"),
        ("name,name_2", "name_3,name_2", "name_3,name_2"),
        ("kind,KIND", "kind,KIND", "kind,KIND_2"),
    ],
)
def test_joined_fields_agree_where_a_file_allows(tmp_path, fields, in_a_frame, in_a_file):
    roads = geopandas.GeoDataFrame({"name": ["A1"]}, geometry=[shapely.Point(1, 1)])
    columns = {name: ["a"] for name in fields.split(",")}
    zones = geopandas.GeoDataFrame(columns, geometry=[shapely.box(0, 0, 2, 2)])
    roads.to_csv(tmp_path / "in.csv", index=False)
    zones.to_csv(tmp_path / "zones.csv", index=False)
    words = [COMMAND, "split", "--zones=zones.csv", "in.csv"]
    theirs = subprocess.check_output(words, cwd=tmp_path, text=True).splitlines()[0]
    assert ",".join(simdclip.split(roads, zones)) == f"name,geometry,zone,{in_a_frame}"
    assert theirs == f"name,geometry,zone,{in_a_file}"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("none://me:hunter2@host/a", "none://me:***@host/a"),
        ("none://me:hun/ter@2@host/a", "none://me:***@host/a"),
        ("NONE:user=me password = 'hunter 2' port=1", "NONE:user=me password = *** port=1"),
        ("NONE:UID=me;PWD=hunter 2;X=1", "NONE:UID=me;PWD=***;X=1"),
        ("NONE:UID=me;PWD={hun;ter}2;X=1", "NONE:UID=me;PWD=***;X=1"),
        ("NONE-OCI:me/hunter2@host", "NONE-OCI:me/***@host"),
        (
            "NONE:AccountKey=hunter2 Credential=hunter2 sig=a",
            "NONE:AccountKey=*** Credential=*** sig=***",
        ),
        ("NONE:token=a&password='hunter 2' port=1", "NONE:token=*** port=1"),
    ],
)
def test_the_same_secrets_are_hidden(text, shown):
    """A value that is not known is quoted in the message, and nothing is opened."""
    done = subprocess.run([COMMAND, "clip", f"--keep={text} "], capture_output=True, text=True)
    assert shown in done.stderr
    assert without_secrets(text) == shown
