"""Pickles each public class and function, into a folder named after the installed release."""

import pickle
from pathlib import Path

import pyarrow as pa
import shapely

import simdclip

BOX = (0, 0, 4, 4)
ENDS = [(-1, 2), (7, 2)]
RING = [(0, 0), (6, 0), (6, 4), (0, 4)]

line = shapely.LineString(ENDS)
grid, zones = simdclip.Grid(0, 0, 3, 4, 2, 1), simdclip.Zones(RING, [0, 4])
contents = {
    "numpy": {
        "Polygon": simdclip.Polygon(RING),
        "Grid": grid,
        "Zones": zones,
        "Layer": simdclip.Layer.from_polylines(ENDS, [0, 2]),
        "Segments": simdclip.clip_segments([[-1, 2, 7, 2]], BOX),
        "Polylines": simdclip.clip_polylines(ENDS, [0, 2], BOX),
        "Areas": simdclip.clip_areas(RING, [0, 4], BOX),
        "functions": [getattr(simdclip, name) for name in simdclip.__all__ if name.islower()],
    },
    "geometries": {
        "Tiles": simdclip.tile([line], grid),
        "Split": simdclip.split([line], zones),
        "arrow": simdclip.clip(pa.array([line.wkb]), BOX),
    },
}
folder = Path(__file__).parent / simdclip.__version__
folder.mkdir(exist_ok=True)
for name, objects in contents.items():
    (folder / f"{name}.pickle").write_bytes(pickle.dumps(objects, protocol=4))
