"""The inputs of python.py.

The coastline is GSHHG (Wessel and Smith), from Debian's gmt and gmt-gshhg-full, and the countries
are the Digital Chart of the World, from gmt-dcw. The landmass is from Natural Earth, in
libmagics++-data.
"""

import functools
import subprocess
import tempfile
from typing import Any

import geopandas
import numpy as np
import shapely
from numpy.typing import NDArray

LAND = "/usr/share/magics/50m/ne_50m_land.shp"
EUROPE = (-10.3, 35.2, 30.7, 70.9)
FOOTPRINTS = 2_000_000

Array = NDArray[Any]


def gmt(*words: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:  # for the history file that GMT leaves
        return subprocess.check_output(["gmt", *words], cwd=folder)


@functools.cache
def coastline() -> tuple[Array, Array]:
    """Coordinates and offsets. GMT starts each line with a pair of NaNs."""
    pairs = np.frombuffer(gmt("coast", "-Df", "-W", "-M", "-Rd", "-bo2d")).reshape(-1, 2)
    is_mark = np.isnan(pairs[:, 0])
    marks = np.append(np.flatnonzero(is_mark), len(pairs))
    return pairs[~is_mark], marks - np.arange(len(marks))


@functools.cache
def coast_geometries() -> Array:
    coordinates, offsets = coastline()
    lines: Array = shapely.from_ragged_array(
        shapely.GeometryType.LINESTRING, coordinates, (offsets,)
    )
    return lines


@functools.cache
def landmass() -> geopandas.GeoDataFrame:
    land = geopandas.read_file(LAND).explode()
    return land.iloc[[land.count_coordinates().argmax()]]


def as_frame(geometries: Array) -> geopandas.GeoDataFrame:
    return geopandas.GeoDataFrame({"id": np.arange(len(geometries))}, geometry=geometries, crs=4326)


@functools.cache
def footprints() -> Array:
    """Polygons of 4 to 12 vertices, some tens of metres across, spread evenly over Europe."""
    random = np.random.default_rng(1)
    sides = random.integers(4, 13, FOOTPRINTS)
    offsets = np.append(0, np.cumsum(sides + 1))
    owner = np.repeat(np.arange(FOOTPRINTS), sides + 1)
    turns = (np.arange(offsets[-1]) - offsets[owner]) / sides[owner]
    spokes = random.uniform(1e-4, 3e-4, len(owner)) * np.exp(2j * np.pi * turns)
    spokes[offsets[1:] - 1] = spokes[offsets[:-1]]
    centres = random.uniform(EUROPE[:2], EUROPE[2:], (FOOTPRINTS, 2))
    coordinates = centres[owner] + spokes.view(float).reshape(-1, 2)
    levels = offsets, np.arange(FOOTPRINTS + 1)
    polygons: Array = shapely.from_ragged_array(shapely.GeometryType.POLYGON, coordinates, levels)
    return polygons


@functools.cache
def countries() -> geopandas.GeoDataFrame:
    """Those of Europe. A ring's header is "NAME Segment N", with "-Ph" for a hole."""
    parts: dict[str, list[list[Array]]] = {}
    for text in ("\n" + gmt("coast", "-E=EU", "-M").decode()).split("\n>")[1:]:
        header, _, numbers = text.partition("\n")
        ring = np.array(numbers.split(), float).reshape(-1, 2)
        ring[ring[:, 0] > 180, 0] -= 360
        if "-Ph" not in header:
            country = parts.setdefault(header.partition(" Segment")[0].strip(), [])
            country.append([])
        country[-1].append(np.vstack([ring, ring[:1]]) if len(ring) < 4 else ring)
    shapes = [
        shapely.MultiPolygon([(shell, holes) for shell, *holes in polygons])
        for polygons in parts.values()
    ]
    return geopandas.GeoDataFrame({"country": list(parts)}, geometry=shapes, crs=4326)


@functools.cache
def valid_countries() -> geopandas.GeoDataFrame:
    zones = countries()
    return zones.set_geometry(zones.make_valid(method="structure", keep_collapsed=False))
