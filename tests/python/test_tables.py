"""Named columns, and the index of a Series."""

import numpy as np
import pandas
import pyarrow as pa
import pytest
import shapely

import simdclip

pytestmark = pytest.mark.filterwarnings("error")

BOX = (0, 0, 10, 10)


@pytest.mark.parametrize("table", [pandas.DataFrame, pa.table])
@pytest.mark.parametrize(
    "names",
    [
        "x0 x1 y0 y1",
        "X1 X2 Y1 Y2",
        "from_lon to_lon from_lat to_lat",
        "start_x end_x start_y end_y",
        "lon1 lon2 lat1 lat2",
        "x xend y yend",
        "x x2 y y2",
        "src_x dest_x src_y dest_y",
        "x0(m) x1(m) y0(m) y1(m)",
        "start_station_lng end_station_lng start_station_lat end_station_lat",
    ],
)
def test_segments_go_by_their_column_names(table, names):
    columns = dict(zip(names.split(), ([-5.0], [15.0], [4.0], [4.0]), strict=True))
    kept = simdclip.clip_segments(table({"road": ["A1"], **columns}), BOX)
    assert kept.segments.tolist() == [[0, 4, 10, 4]]


def test_unknown_names_go_in_order_and_that_is_said():
    rows = np.array([[-5.0, 4, 15, 4]])
    assert simdclip.clip_segments(pandas.DataFrame(rows), BOX).segments.tolist() == [[0, 4, 10, 4]]
    with pytest.warns(UserWarning, match="taken in order, as x0, y0, x1, y1"):
        kept = simdclip.clip_segments(pandas.DataFrame(rows, columns=list("pqrs")), BOX)
    assert kept.segments.tolist() == [[0, 4, 10, 4]]


def test_a_choice_between_two_sets_of_names_is_said():
    names = "x0 y0 x1 y1 from_lon from_lat to_lon to_lat"
    frame = pandas.DataFrame([[-5.0, 4, 15, 4, 1, 1, 2, 2]], columns=names.split())
    with pytest.warns(UserWarning, match="'y1'. are taken for the segments, and not .'from_lon'"):
        assert simdclip.clip_segments(frame, BOX).segments.tolist() == [[0, 4, 10, 4]]


def test_notes_on_the_geometry_column_are_kept():
    series = pandas.Series([shapely.Point(1, 1)])
    series.attrs["source"] = "survey"
    assert simdclip.clip(series, BOX).attrs == {"source": "survey"}
    field = pa.field("way", pa.binary(), metadata={"ARROW:extension:name": "ogc.wkb", "a": "b"})
    table = pa.table([[series[0].wkb]], pa.schema([field]))
    assert simdclip.clip(table, BOX).field("way").metadata == {b"a": b"b"}


def test_vertices_and_bounds_go_by_their_names():
    track = pandas.DataFrame({"time": [0.0, 20], "lat": [4.0, 4], "lon": [-5.0, 15]})
    bounds = pandas.Series({"minx": 0, "maxx": 10, "miny": 1, "maxy": 9})
    kept = simdclip.clip_polylines(track, [0, 2], bounds)
    assert kept.coordinates.tolist() == [[0, 4, 5], [10, 4, 15]]
    climb = track.assign(z=[-1.0, 1], lon=1.0)
    kept = simdclip.clip_polylines(climb, [0, 2], (0, 0, 0, 9, 9, 9))
    assert kept.coordinates.tolist() == [[1, 4, 0, 10], [1, 4, 1, 20]]
    corners = pandas.DataFrame({"lat": [0, 0, 1], "lon": [0, 5, 0]})
    assert simdclip.Polygon(corners).bounds == (0, 0, 5, 1)


def test_a_series_keeps_its_index():
    texts = ["LINESTRING (20 20, 30 30)", "LINESTRING (-5 4, 15 4)"]
    lines = pandas.Series(shapely.from_wkt(texts), index=["far", "near"], name="way")
    result = simdclip.clip(lines, BOX)
    assert (result.name, result["near"].wkt) == ("way", "LINESTRING (0 4, 10 4)")
    assert list(simdclip.clip(lines, BOX, drop_empty=True).index) == ["near"]
    tiles = simdclip.tile(lines, simdclip.Grid(0, 0, 5, 10, 2, 1))
    assert list(tiles.geometry.index) == ["near", "near"]
    with pytest.raises(TypeError, match="pass its column of geometries"):
        simdclip.clip(lines.to_frame().assign(lanes=2), BOX)
