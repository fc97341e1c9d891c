"""Runs simdclip-view, for screenshots and on a virtual display, and looks at its pixels."""

import os
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

VIEWER = Path(os.environ["SIMDCLIP_BUILD_DIR"]) / "tools" / "view" / "simdclip-view"
INSIDE, OUTSIDE = 0xFFB02E, 0x3F6F9F
INSIDE_FILL, OUTSIDE_FILL, BACKGROUND = 0x8A611F, 0x213850, 0x10151C
PANEL_HEIGHT = 96
# Left, top, right, bottom in pixels: the middle half of the 960 by 624 below the panel.
START = (240, 252, 720, 564)


def view(*arguments, **options):
    command = [VIEWER, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=30, **options)


def screenshot(folder, *arguments, name="shot.png"):
    run = view(f"--screenshot={folder / name}", *arguments)
    assert run.returncode == 0, run.stderr
    rgb = np.asarray(Image.open(folder / name).convert("RGB")).astype(np.uint32)
    return rgb[..., 0] << 16 | rgb[..., 1] << 8 | rgb[..., 2]


def extent(pixels, colour):
    rows, columns = np.nonzero(pixels == colour)
    return columns.min(), rows.min(), columns.max(), rows.max()


def shows_window(pixels, window):
    """The inside colour fills the window and stays in it; the outside colour keeps out."""
    left, top, right, bottom = window
    return (
        (pixels == INSIDE).any()
        and np.allclose(extent(pixels, INSIDE), window, atol=2)
        and (pixels == OUTSIDE).any()
        and not (pixels[top + 2 : bottom - 2, left + 2 : right - 2] == OUTSIDE).any()
    )


@pytest.mark.parametrize("name", ["shot.png", "shot.bmp"])
def test_screenshot_colours_inside_and_outside(tmp_path, name):
    pixels = screenshot(tmp_path, name=name)
    assert Image.open(tmp_path / name).format == name[-3:].upper()
    assert pixels.shape == (720, 960)
    assert shows_window(pixels, START)
    assert len(np.unique(pixels[:PANEL_HEIGHT])) == 4, "a panel and three colours of text"


def test_rect_places_the_window_with_y_up(tmp_path):
    assert shows_window(screenshot(tmp_path, "--rect", "-400,0,-100,200"), (80, 208, 380, 408))


def test_a_polygon_leaves_out_its_hole_and_corners(tmp_path):
    pixels = screenshot(tmp_path, "--shape=concave", "--count=100000")
    hole, corner, body = (
        pixels[408:428, 470:490],
        pixels[260:280, 250:270],
        pixels[330:350, 470:490],
    )
    for patch, present, absent in (
        (hole, OUTSIDE, INSIDE),
        (corner, OUTSIDE, INSIDE),
        (body, INSIDE, OUTSIDE),
    ):
        assert present in patch
        assert absent not in patch


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("cross.csv", "x0,y0,x1,y1\n0,5,10,5\n5,0,5,10\nnan,0,1,1\n"),
        ("cross.csv", "\ufeffX1;Y1;X2;Y2\r\n0;5,0;10;5\r\n5;0;5;10\r\n"),
        ("cross.wkt", "MULTILINESTRING Z ((0 5 1, 3 5 1, 10 5 1), (5 0 2, 5 10 2))\n"),
        (
            "cross.geojson",
            '{"type":"MultiLineString","coordinates":[[[0,5],[10,5]],[[5,0],[5,10]]]}',
        ),
    ],
)
def test_a_file_is_fitted_to_the_picture(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    pixels = screenshot(tmp_path, "--rect=4,4,7,7", tmp_path / name)
    assert np.allclose(extent(pixels, OUTSIDE), (180, 108, 780, 708), atol=1)
    assert shows_window(pixels, (420, 288, 600, 468))


# A unit is 60 pixels. The window cuts the first polygon, holds the second and misses the third.
POLYGONS = """POLYGON ((0 0, 6 0, 6 10, 0 10, 0 0), (1 4, 2 4, 2 6, 1 6, 1 4))
POLYGON ((7 5, 8 5, 8 6, 7 6, 7 5))
POLYGON ((9 0, 10 0, 10 1, 9 1, 9 0))
LINESTRING (7 9, 9 9)
"""


def colour_at(pixels, x, y):
    return pixels[round(708 - 60 * y), round(180 + 60 * x)]


def test_polygons_are_filled_on_each_side(tmp_path):
    (tmp_path / "land.wkt").write_text(POLYGONS)
    pixels = screenshot(tmp_path, "--rect=4,4,9,7", tmp_path / "land.wkt")
    assert colour_at(pixels, 5, 5) == colour_at(pixels, 7.5, 5.5) == INSIDE_FILL
    assert colour_at(pixels, 3, 5) == colour_at(pixels, 9.5, 0.5) == OUTSIDE_FILL
    assert colour_at(pixels, 1.5, 5) == colour_at(pixels, 6.5, 5) == BACKGROUND
    assert OUTSIDE in pixels[166:171, 660]
    assert (pixels == INSIDE_FILL).sum() == pytest.approx(7 * 60**2, rel=0.03)
    assert (pixels == OUTSIDE_FILL).sum() == pytest.approx(53 * 60**2, rel=0.03)


@pytest.mark.parametrize("option", ["--outlines", "--algorithm=liang-barsky"])
def test_polygons_can_be_clipped_as_lines(tmp_path, option):
    (tmp_path / "land.wkt").write_text(POLYGONS)
    pixels = screenshot(tmp_path, "--rect=4,4,9,7", option, tmp_path / "land.wkt")
    assert not np.isin(pixels, [INSIDE_FILL, OUTSIDE_FILL]).any()
    assert np.allclose(extent(pixels, INSIDE), (540, 288, 660, 468), atol=2)
    assert np.allclose(extent(pixels, OUTSIDE), (180, 108, 780, 708), atol=1)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--count=0"], 2, "--count"),
        (["--count=1e3x"], 2, "--count"),
        (["--rect=1,2,3"], 2, "--rect"),
        (["--rect=1,2,0,4"], 2, "--rect"),
        (["--size=10x10"], 2, "--size"),
        (["--shape=round"], 2, "concave"),
        (["--algorithm=guess"], 2, "liang-barsky"),
        (["--algorithm=cyrus-beck", "--shape=concave"], 2, "cyrus-beck"),
        (["absent.wkt"], 1, "absent.wkt"),
        (["broken.wkt"], 1, "broken.wkt:2"),
        (["empty.wkt"], 1, "no lines"),
        (["--screenshot=absent/shot.png"], 1, "absent/shot.png"),
        (["--screenshot", "empty.wkt"], 2, "empty.wkt: --screenshot needs a name that ends in"),
    ],
)
def test_bad_input_is_named_and_harms_nothing(tmp_path, arguments, status, message):
    files = {
        "shot.png": "old",
        "broken.wkt": "LINESTRING (0 0, 1 1)\nLINESTRING (0 0,",
        "empty.wkt": "LINESTRING EMPTY",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    run = view("--screenshot=shot.png", *arguments, cwd=tmp_path)
    assert run.returncode == status
    assert message in run.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_without_a_display_it_says_so():
    run = view(env={})
    assert run.returncode == 1
    assert "no display" in run.stderr


class Desktop:
    """The viewer, alone on an X server of its own whose screen is a file."""

    def __init__(self, folder, display):
        self.screen = folder / "Xvfb_screen0"
        self.environment = os.environ | {"DISPLAY": f":{display}", "SDL_VIDEODRIVER": "x11"}

    def do(self, script):
        command = ["xdotool", *script.split()]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=30
        ).stdout

    def title(self):
        return self.do("search --name simdclip-view: getwindowname").strip()

    def pixels(self):
        data = self.screen.read_bytes()
        header = struct.unpack(">25I", data[:100])
        start = header[0] + 12 * header[19]
        return np.frombuffer(data, "<u4", 960 * 720, start).reshape(720, 960) & 0xFFFFFF

    def drag(self, start, end):
        self.do("mousemove {} {} mousedown 1 mousemove {} {} mouseup 1".format(*start, *end))

    def wait_for(self, condition):
        deadline = time.monotonic() + 20
        while not condition():
            assert time.monotonic() < deadline, f"gave up at '{self.title()}'"
            time.sleep(0.05)

    def wait_for_window(self, window):
        self.wait_for(lambda: shows_window(self.pixels(), window))

    def press(self, key, expected):
        self.do(f"key {key}")
        self.wait_for(lambda: expected in self.title())


@pytest.fixture
def desktop(tmp_path):
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-noreset",
        "-screen",
        "0",
        "960x720x24",
        "-fbdir",
        tmp_path,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            desktop = Desktop(tmp_path, int(server.stdout.readline()))
            with subprocess.Popen(
                [VIEWER, "--isa=scalar"], env=desktop.environment
            ) as desktop.viewer:
                try:
                    desktop.wait_for_window(START)
                    yield desktop
                finally:
                    desktop.viewer.kill()
        finally:
            server.terminate()


def test_dragging_moves_resizes_and_draws_the_window(desktop):
    desktop.drag((480, 400), (330, 300))
    desktop.wait_for_window((90, 152, 570, 464))
    desktop.drag((570, 464), (400, 650))
    desktop.wait_for_window((90, 152, 400, 650))
    desktop.drag((90, 400), (700, 420))
    desktop.wait_for_window((400, 152, 700, 650))
    desktop.drag((350, 600), (100, 300))
    desktop.wait_for_window((100, 300, 350, 600))
    desktop.do("key r")
    desktop.wait_for_window(START)


def test_moving_the_pointer_changes_the_panel_but_does_not_clip(desktop):
    for x in 100, 200, 300:
        before = desktop.pixels()[:PANEL_HEIGHT]
        desktop.do(f"mousemove {x} 200")
        desktop.wait_for(lambda before=before: (desktop.pixels()[:PANEL_HEIGHT] != before).any())
    desktop.press("Up", "10000 segments")
    assert desktop.title().endswith("clip 2")


def test_keys_switch_what_is_clipped_and_how(desktop):
    desktop.press("Down", "exact on scalar, 100 segments, rect window")
    desktop.press("a", "cohen-sutherland on scalar")
    desktop.press("a", "cyrus-beck on scalar")
    desktop.press("w", "cyrus-beck on scalar, 100 segments, convex window")
    desktop.press("w", "exact on scalar, 100 segments, concave window")
    desktop.press("i", "clip 7")
    assert "scalar" not in desktop.title()
    desktop.do("key q")
    assert desktop.viewer.wait(20) == 0
