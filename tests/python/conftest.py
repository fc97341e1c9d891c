import os
from pathlib import Path

import geopandas
import pytest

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
