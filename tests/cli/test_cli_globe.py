"""Where things are on the globe: masks in another CRS, the antimeridian, and likely slips."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pyproj
import pytest
from command_line import COMMAND, run, table, write
from gis_files import feature, geojson, names, needs_gdal, query

FIJI = [
    feature([[175, -17], [179, -17]], name="west"),
    feature([[-179.5, -17], [-179, -17]], name="east"),
    feature([[20, -17], [30, -17]], name="africa"),
]
# A CRS, and a box in it.
MASKS = {
    "pacific": (3832, (2226390, -2500000, 4452780, -1500000)),
    "world": (4326, (-180, -85, 180, 85)),
    "long edges": (4326, (20, 60, 34, 70)),
    "past 180": (4326, (150, -50, 200, 10)),
    "north cap": (4326, (-180, 66, 180, 90)),
    "north pole": (3413, (-3e6, -2e6, 2e6, 3e6)),
    "south pole": (3031, (-3e6, -3e6, 1e6, 3e6)),
    "europe": (3035, (3e6, 2e6, 6e6, 5e6)),
    "mercator": (3857, (-2e7, -9e6, 3e6, 9e6)),
}
# A CRS, and the longitudes and latitudes of a layer in it.
LAYERS = {
    "degrees": (4326, (-180, -90, 180, 90)),
    "mercator": (3857, (-180, -85, 180, 85)),
    "pacific": (3832, (-180, -70, 180, 70)),
    "equal earth": (8857, (-180, -89, 180, 89)),
    "utm": (32633, (5, 0, 25, 84)),
    "finland": (3067, (15, 55, 39, 75)),
    "fiji": (3460, (174, -22, 184, -12)),
    "arctic": (3995, (-180, 40, 180, 90)),
    "antarctic": (3031, (-180, -90, 180, -40)),
    "feet": (2263, (-76, 39, -70, 43)),
}
EVERY_PAIR = [(mask, layer) for mask in MASKS for layer in LAYERS]
EVERY_PAIR.remove(("past 180", "degrees"))  # A mask in the layer's own CRS is not moved.
# Each mask and each layer at least once. SIMDCLIP_TEST_PERCENT=1000 takes every pair.
SOME_PAIRS = [
    ("pacific", "degrees"),
    ("pacific", "fiji"),
    ("world", "utm"),
    ("world", "feet"),
    ("long edges", "finland"),
    ("past 180", "mercator"),
    ("north cap", "arctic"),
    ("north pole", "degrees"),
    ("south pole", "equal earth"),
    ("europe", "pacific"),
    ("mercator", "antarctic"),
]
TAKES_ALL = int(os.environ.get("SIMDCLIP_TEST_PERCENT", "100")) >= 1000


def moved(x, y, source, target):
    return pyproj.Transformer.from_crs(source, target, always_xy=True).transform(x, y)


@needs_gdal
@pytest.mark.parametrize(("mask", "layer"), EVERY_PAIR if TAKES_ALL else SOME_PAIRS)
def test_a_moved_mask_keeps_the_points_that_move_into_it(mask, layer):
    (mask_crs, (x0, y0, x1, y1)), (layer_crs, ground) = MASKS[mask], LAYERS[layer]
    lon, lat = np.random.default_rng(1).uniform(ground[:2], ground[2:], (4000, 2)).T
    x, y = moved(lon, lat, 4326, layer_crs)
    u, v = moved(x, y, layer_crs, mask_crs)
    u = np.where(u < x0, u + 360, u) if mask_crs == 4326 else u
    depth = np.minimum.reduce([u - x0, x1 - u, v - y0, y1 - v]) / (x1 - x0)
    write("a.wkt", "".join(f"POINT ({a} {b})\n" for a, b in zip(x, y, strict=True)))
    ring = f"{x0} {y0}, {x1} {y0}, {x1} {y1}, {x0} {y1}, {x0} {y0}"
    flags = [f"--polygon=SRID={mask_crs};POLYGON (({ring}))", f"--crs={layer_crs}"]
    kept = np.array(
        ["EMPTY" not in line for line in run("clip", *flags, "a.wkt").stdout.splitlines()]
    )
    is_clear = abs(depth) > 1e-5
    assert np.array_equal(kept[is_clear], depth[is_clear] > 0)
    assert TAKES_ALL or kept.any()


@needs_gdal
@pytest.mark.parametrize("crs", ["ESRI:54009", "EPSG:8857"])
def test_a_mask_may_run_along_the_rim_of_its_map(crs):
    """Its corner is the pole, and its numbers are rounded to millimetres."""
    outline = [(170, -90), *((180, lat) for lat in range(-90, 1, 2)), (170, 0), (170, -90)]
    ring = np.round(moved(*np.transpose(outline), 4326, crs), 3).T.tolist()
    mask = geojson(
        "mask.geojson",
        [feature([ring], "Polygon")],
        crs={"type": "name", "properties": {"name": crs}},
    )
    points = "POINT (179 -17)\nPOINT (-179 -17)\nPOINT (179 5)\n"
    done = run("clip", f"--polygon={mask}", "--crs=4326", "-", stdin=points)
    assert done.stdout == "POINT (179 -17)\nPOINT EMPTY\nPOINT EMPTY\n"


@needs_gdal
def test_a_mask_that_is_not_on_the_globe_is_refused():
    mask = "--polygon=SRID=4326;POLYGON ((0 0, 500000 0, 0 6000000))"
    assert "too large for the CRS" in run("clip", mask, "--crs=3857", "-", status=1).stderr


@needs_gdal
def test_a_box_with_west_beyond_east_crosses_the_antimeridian():
    box = "--bbox=170,-20,-170,-10"
    assert names(run("clip", box, geojson("a.geojson", FIJI)).stdout) == ["west", "east"]
    assert "XMIN <= XMAX" in run("clip", box, geojson("b.geojson", FIJI, 3857), status=2).stderr


@pytest.mark.parametrize(
    ("line", "columns"),
    [("202 20, 205 21", ["0"]), ("170 20, 190 21", ["1", "0"]), ("-190 20, -185 21", ["1"])],
)
def test_tiles_wrap_past_180_degrees(line, columns):
    rows = table(run("tile", "--zoom=1", "-", stdin=f"LINESTRING ({line})").stdout)
    assert [row["col"] for row in rows] == columns


def test_the_finest_tiles_take_little_memory():
    """A batch is read ahead of the rows, so the input stays open while the peak is read."""
    arguments = [COMMAND, "tile", "-q", "--zoom=24", "-"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        process.stdin.write(b"LINESTRING (1 1, 1.0001 1)\n" * 40000)
        status = Path(f"/proc/{process.pid}/status").read_text()
    assert process.returncode == 0
    assert int(status.split("VmHWM:")[1].split()[0]) < 20000


@needs_gdal
def test_mbtiles_holds_the_zoom_that_was_asked_for():
    run("tile", "--zoom=8", write("a.wkt", "LINESTRING (1 1, 2 2)"), "-o", "o.mbtiles")
    assert query("o.mbtiles", "select distinct zoom_level from tiles") == [(8,)]


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        (["clip", "--rect=0,10,0,10"], "no area"),
        (["clip", "--rect=5e5,5e6,6e5,6e6"], "misses the whole extent"),
        (["tile", "--zoom=8", "--buffer=16"], "not in pixels"),
        (["tile", "--zoom=8", "--buffer=0.1"], None),
        (["clip", "--rect=0,0,10,10"], None),
    ],
)
def test_likely_slips_get_a_warning(flags, warning):
    messages = run(*flags, "-q", "-", stdin="LINESTRING (-5 5, 15 5)").stderr
    assert warning in messages if warning else messages == ""


@pytest.mark.parametrize(
    ("bounds", "far_side", "lost"),
    [
        ("170,-20,190,-10", -178, "-180 to -170"),
        ("-185,-20,-170,-10", -178, "175 to 180"),
        ("170,-20,190,-10", 182, None),
        ("-185,-20,185,-10", -178, None),
    ],
)
def test_a_window_past_180_says_what_it_leaves_out(bounds, far_side, lost):
    lines = f"LINESTRING (177 -17, 179 -17)\nLINESTRING ({far_side} -17, {far_side} -16)"
    messages = run("clip", f"--rect={bounds}", "-q", "-", stdin=lines).stderr
    assert f"leaves out longitudes {lost}" in messages if lost else messages == ""


@pytest.mark.parametrize(
    "bounds",
    [
        "0 0 10 10",
        "[0, 0, 10, 10]",
        "(0,0,10,10)",
        "BOX(0 0,10 10)",
        "(0, 0) - (10, 10)",
        "[ 0.  0. 10. 10.]",
    ],
)
def test_bounds_as_people_paste_them(bounds):
    done = run("clip", "--rect", bounds, "-", stdin="LINESTRING (-5 -5, 15 15)")
    assert done.stdout == "MULTILINESTRING ((0 0, 10 10))\n"
