"""A mask or a zone that is empty, or has collapsed rings, covers nothing and is no error."""

import pytest
import shapely
from command_line import run, table, write

SQUARE = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"
LAYER = [SQUARE, "LINESTRING (0 1, 9 1)", "POINT (1 1)"]
EMPTY_MASKS = ["", "POLYGON EMPTY", "MULTIPOLYGON EMPTY", "POLYGON ((1 1, 2 1, 1 1))"]


def clipped(*flags):
    write("in.wkt", "\n".join(LAYER))
    done = run("clip", *flags, "in.wkt")
    return shapely.from_wkt(done.stdout.splitlines()), done.stderr


@pytest.mark.parametrize("mask", EMPTY_MASKS)
def test_an_empty_mask_keeps_nothing_and_erases_nothing(mask):
    write("mask.wkt", mask)
    inside, said = clipped("--polygon=mask.wkt")
    assert list(shapely.is_empty(inside)) == [True] * len(LAYER)
    assert "found no polygon in mask.wkt, so it covers nothing" in said
    outside, _ = clipped("--polygon=mask.wkt", "--keep=outside")
    assert shapely.equals(outside, shapely.from_wkt(LAYER)).all()


@pytest.mark.parametrize(
    "mask",
    [
        "POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0), (1 1, 1 1))",
        "MULTIPOLYGON (((7 7, 8 8, 7 7)), ((0 0, 5 0, 5 5, 0 5, 0 0)))",
        "MULTIPOLYGON (((0 0, 5 0, 5 5, 0 5, 0 0)), ((7 7, 7 7), (1 1, 2 1, 2 2, 1 1)))",
    ],
)
def test_a_collapsed_ring_changes_nothing(mask):
    inside, said = clipped(f"--polygon={mask}")
    assert inside[0].equals(shapely.box(0, 0, 5, 5))
    assert "warning" not in said


def test_a_collapsed_zone_keeps_its_number():
    write("zones.wkt", f"POLYGON ((1 1, 2 2, 1 1))\n{SQUARE}"), write("in.wkt", SQUARE)
    assert [row["zone"] for row in table(run("split", "--zones=zones.wkt", "in.wkt").stdout)] == [
        "1"
    ]
