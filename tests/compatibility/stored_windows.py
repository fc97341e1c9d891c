"""Pickles the prepared windows of the installed release, and records what they answer.

Run `python stored_windows.py FOLDER` with that release's package. It writes `windows.pickle` and
`windows.json`, which test_released_pickles.py holds every later release to.
"""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import shapely

import simdclip

FRAME = [(0, 0), (9, 0), (9, 9), (0, 9), (3, 3), (6, 3), (6, 6), (3, 6)]
ISLAND = [(10, 1), (12, 1), (11, 7)]
PROPERTIES = "bounds", "is_convex", "cols", "rows"


def make_windows():
    """Between them, these give a value to all that a window stores."""
    rings = [*FRAME, *ISLAND], [0, 4, 8, 11], [0, 2, 3]
    return {
        "convex polygon": simdclip.Polygon([(0.1, 0.2), (11, 1), (5, 8)]),
        "polygon of two parts": simdclip.Polygon(*rings),
        "grid": simdclip.Grid(0.1, -1, 4, 3.3, 3, 2),
        "buffered grid of lines": simdclip.Grid.from_lines([0, 1, 7, 12], [0, 4, 9], buffer=0.25),
        "zones, one of them empty": simdclip.Zones(*rings, [0, 1, 1, 2]),
        "zone of two parts": simdclip.Zones(*rings, [0, 2]),
    }


def describe(window):
    """All that the window shows of itself, and its answers to some clips, as JSON holds them."""
    facts = {"class": type(window).__name__}
    facts |= {name: getattr(window, name) for name in PROPERTIES if hasattr(window, name)}
    if isinstance(window, simdclip.Zones):
        facts["len"] = len(window)
    corners = [(-1, 2), (13, 4.5), (10.5, 10), (-1, 5)]
    for dtype in "float32", "float64":
        xy = np.array(corners, dtype)
        lines = simdclip.clip_polylines(xy, [0, 4], window)
        areas = simdclip.clip_areas(xy, ([0, 4], [0, 1]), window)
        facts[f"{dtype} lines"] = lines.coordinates, lines.offsets, lines.cell
        facts[f"{dtype} areas"] = areas.coordinates, areas.offsets, areas.cell
    # The calls on geometries read more of a window than those on arrays do.
    geometries = [shapely.LineString(corners), shapely.Point(11, 2), shapely.Point(20, 20)]
    if isinstance(window, simdclip.Polygon):
        pieces = simdclip.clip(geometries, window)
    else:
        divide = simdclip.tile if isinstance(window, simdclip.Grid) else simdclip.split
        pieces = divide(geometries, window).geometry
    facts["geometries"] = shapely.to_wkt(pieces, rounding_precision=-1)
    return json.loads(json.dumps(facts, default=np.ndarray.tolist))


def record(folder):
    windows = make_windows()
    fresh = pickle.dumps(windows)
    answers = (f"{json.dumps(name)}: {json.dumps(describe(w))}" for name, w in windows.items())
    (folder / "windows.json").write_text("{\n" + ",\n".join(answers) + "\n}\n")
    # A window that has been used also stores what it has worked out, so both states are kept.
    states = {"fresh": pickle.loads(fresh), "used": windows}
    (folder / "windows.pickle").write_bytes(pickle.dumps(states))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
