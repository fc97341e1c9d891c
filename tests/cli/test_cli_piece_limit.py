"""A feature that would give billions of pieces is refused, and the message says which."""

import pytest
from command_line import run, write

SMALL = "POLYGON ((-1 -1, -1 -1.00001, -1.00001 -1, -1 -1))"
WORLD = "POLYGON ((-170 -80, 170 -80, 170 80, -170 80, -170 -80))"
FINE_GRID = "--grid=0,0,0.0001,0.0001,1000000,1000000"


@pytest.mark.parametrize(
    ("flags", "feature"),
    [
        (["--zoom=24"], WORLD),
        (["--zoom=18"], WORLD),
        ([FINE_GRID], f"GEOMETRYCOLLECTION ({SMALL}, {WORLD})"),
        ([FINE_GRID, "--buffer=5"], "POINT (50 50)"),
        ([FINE_GRID, "--buffer=5"], "MULTILINESTRING ((-90 0, -91 0), (50 50, 51 50))"),
    ],
)
def test_the_feature_is_named_by_its_line(flags, feature):
    write("in.wkt", f"POLYGON EMPTY\n{SMALL.replace('-1', '-20')}\n{feature}\n")
    said = run("tile", *flags, "in.wkt", status=1).stderr
    assert "in.wkt:3: this feature would give more than 4294967295 pieces" in said
