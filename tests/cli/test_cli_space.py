"""Lines and segments against the box, the pyramid and the frustums."""

import pytest
from command_line import run

BOX = "--box=0,0,0,10,10,4"


def clip(window, text, *flags, status=0):
    done = run("clip", window, *flags, "-", stdin=text + "\n", status=status)
    return done.stderr if status else done.stdout.strip()


def test_an_upright_line_is_cut_by_the_box_with_its_measure():
    line = "LINESTRING ZM (1 1 -4 0, 1 1 12 16)"
    assert clip(BOX, line) == "MULTILINESTRING ZM ((1 1 0 4, 1 1 4 8))"
    outside = "MULTILINESTRING ZM ((1 1 -4 0, 1 1 0 4), (1 1 4 8, 1 1 12 16))"
    assert clip(BOX, line, "--keep=outside") == outside


def test_segments_and_points_in_a_box():
    assert clip(BOX, "-5,5,0,5,5,2") == "x0,y0,z0,x1,y1,z1\n0,5,1,5,5,2"
    assert clip(BOX, "MULTIPOINT Z ((1 1 1), (1 1 5))") == "MULTIPOINT Z ((1 1 1))"


def test_a_frustum_takes_m_for_w():
    line = "LINESTRING ZM (0 0 -4 2, 0 0 1 2, 4 0 1 2)"
    assert clip("--frustum=gl", line) == "MULTILINESTRING ZM ((0 0 -2 2, 0 0 1 2, 2 0 1 2))"
    assert clip("--frustum=zero-to-one", line).startswith("MULTILINESTRING ZM ((0 0 0 2,")


@pytest.mark.parametrize(
    ("window", "second", "words"),
    [
        (BOX, "LINESTRING (0 0, 1 1)", "stdin:2: the window needs a geometry with Z"),
        ("--pyramid", "LINESTRING M (0 0 1, 1 1 1)", "stdin:2: the window needs a geometry with Z"),
        ("--frustum=gl", "LINESTRING Z (0 0 1, 1 1 1)", "with Z and M"),
    ],
)
def test_a_missing_coordinate_is_never_taken_for_zero(window, second, words):
    assert words in clip(window, f"LINESTRING ZM (0 0 1 1, 1 1 1 1)\n{second}", status=1)


def test_areas_are_refused_but_their_outlines_are_not():
    area = "POLYGON Z ((1 1 0, 1 1 8, 2 1 0, 1 1 0))"
    assert "a box is not offered for areas" in clip(BOX, area, status=2)
    assert clip(BOX, area, "--outlines").startswith("MULTILINESTRING Z ((1 1 0, 1 1 4)")


def test_a_bad_box():
    assert "ZMIN <= ZMAX" in clip("--box=0,0,1,1,1,0", "", status=2)
