import os
from pathlib import Path

import geopandas
import pytest
import shapely

# Natural Earth is in the public domain. Debian's libmagics++-data has it.
NATURAL_EARTH = Path(os.environ.get("SIMDCLIP_NATURAL_EARTH", "/usr/share/magics"))


@pytest.fixture(scope="session")
def rivers():
    frame = geopandas.read_file(NATURAL_EARTH / "10m/ne_10m_rivers_lake_centerlines.shp")
    return frame.set_index(frame.index * 3 + 7)


@pytest.fixture(scope="session")
def landmass():
    land = geopandas.read_file(NATURAL_EARTH / "50m/ne_50m_land.shp").explode()
    return land.iloc[[land.count_coordinates().argmax()]]


@pytest.fixture(scope="session")
def countries():
    """Debian has no polygons of them, so this is the land less a thin strip along each border."""
    land = geopandas.read_file(NATURAL_EARTH / "110m/ne_110m_land.shp")
    borders = geopandas.read_file(NATURAL_EARTH / "110m/ne_110m_admin_0_boundary_lines_land.shp")
    shapes = shapely.get_parts(
        land.make_valid().union_all()
        - shapely.union_all(shapely.buffer(borders.geometry.array, 0.01, quad_segs=1))
    )
    return geopandas.GeoDataFrame({"country": range(len(shapes))}, geometry=shapes, crs=land.crs)
