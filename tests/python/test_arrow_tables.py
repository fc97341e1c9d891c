"""What an Arrow table keeps: extension columns, pandas metadata, and GeoParquet's description."""

import json

import geopandas
import numpy as np
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import simdclip

pytestmark = pytest.mark.filterwarnings("error")

BOX = (0, 0, 10, 10)
GRID = simdclip.Grid(0, 0, 5, 10, 2, 1)
LINE, FAR = shapely.LineString([(-5, 5), (15, 5)]), shapely.LineString([(50, 50), (51, 51)])


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def stored(frame, **options):
    frame.to_parquet("a.parquet", **options)
    return pq.read_table("a.parquet")


def as_frame(table, **options):
    pq.write_table(table, "b.parquet")
    return geopandas.read_parquet("b.parquet", **options)


def described(table):
    return json.loads(table.schema.metadata[b"geo"])["columns"]["geometry"]


def wkb_table(shapes, label=None, **column):
    geo = {"version": "1.1.0", "primary_column": "geometry"}
    geo["columns"] = {"geometry": {"encoding": "WKB", "geometry_types": [], **column}}
    schema = pa.schema(
        [pa.field("geometry", pa.binary(), metadata=label)], {"geo": json.dumps(geo)}
    )
    return pa.table([shapely.to_wkb(shapes, flavor="iso")], schema)


TEXTS = pa.array(["1", "[2]"], pa.json_(pa.string_view()))


@pytest.mark.parametrize(
    "values",
    [
        pa.array(["1", "[2]"], pa.json_()),
        TEXTS,
        pa.StructArray.from_arrays([TEXTS], ["inner"]),
        pa.array([bytes(16), b"0123456789abcdef"], pa.uuid()),
        pa.array([0, 1], pa.int8()).cast(pa.bool8()),
        pa.FixedShapeTensorArray.from_numpy_ndarray(np.arange(8).reshape(2, 2, 2)),
        pa.opaque(pa.binary(), "tsvector", "PostgreSQL").wrap_array(pa.array([b"a", b"b"])),
        pa.RunEndEncodedArray.from_arrays([1, 2], ["a", "b"]),
    ],
)
def test_a_column_of_any_type_is_carried_and_joined(values):
    table = wkb_table([FAR, LINE]).append_column("extra", values)
    zones = wkb_table([shapely.box(70, 0, 71, 1), shapely.box(*BOX)]).append_column("more", values)
    for result, name in (
        (simdclip.clip(table, BOX, drop_empty=True), "extra"),
        (simdclip.tile(table, GRID), "extra"),
        (simdclip.split(table, zones), "more"),
    ):
        assert result[name].type == values.type
        assert result[name].to_pylist() == values.to_pylist()[1:] * max(len(result), 1)


def test_an_unknown_extension_of_the_zones_keeps_its_name():
    field = pa.field("span", pa.int8(), metadata={"ARROW:extension:name": "other.span"})
    zones = wkb_table([shapely.box(*BOX)]).append_column(field, pa.array([3], pa.int8()))
    assert simdclip.split(wkb_table([LINE]), zones)["span"].type.extension_name == "other.span"


@pytest.mark.parametrize(
    "index", [None, pandas.RangeIndex(10, 4, -2, name="key"), pandas.Index(list("abc"), name="id")]
)
def test_pandas_types_and_the_index_are_those_of_the_frame(index):
    keys = pandas.array([5, 2**53 + 1, None], "Int64")
    frame = geopandas.GeoDataFrame({"key": keys}, index, geometry=[FAR, LINE, LINE], crs=3067)
    halves = [shapely.box(0, 0, 5, 9), shapely.box(5, 0, 9, 9)]
    zones = geopandas.GeoDataFrame({"code": keys[1:]}, geometry=halves, crs=3067)
    for call in (
        lambda layer: simdclip.clip(layer, BOX, drop_empty=True),
        lambda layer: simdclip.tile(layer, GRID),
        lambda layer: simdclip.split(layer, zones),
    ):
        result = as_frame(call(stored(frame)))
        assert result.crs == frame.crs
        pandas.testing.assert_frame_equal(
            result.drop(columns="geometry"), call(frame).drop(columns="geometry")
        )


@pytest.mark.parametrize("own", [{}, {"ARROW:extension:metadata": "{}"}])
def test_what_a_label_leaves_out_comes_from_the_geo_metadata(own):
    label = {"ARROW:extension:name": "geoarrow.wkb", **own}
    mask = geopandas.GeoSeries([shapely.box(*BOX)], crs=4326)
    for crs in "EPSG:3857", "srid:3857":
        table = wkb_table([shapely.Point(5e5, 5e5)], label, crs=crs)
        assert len(simdclip.clip(table, mask, drop_empty=True)) == 1
    spherical = wkb_table([shapely.box(*BOX)], label, edges="spherical")
    for layer, window in (spherical, BOX), (LINE, spherical):
        with pytest.raises(ValueError, match="spherical"):
            simdclip.clip(layer, window)


@pytest.mark.parametrize(
    ("texts", "types"),
    [
        (["POINT Z (1 1 1)", "LINESTRING (1 1, 2 2)"], ["MultiLineString", "MultiPoint Z"]),
        (["POINT (1 1)", "LINESTRING Z (50 1 0, 52 2 0)"], ["MultiPoint"]),
        (["POINT (1 1)", "POINT M (1 1 7)"], []),
    ],
)
def test_the_types_are_those_of_the_result(texts, types):
    table = wkb_table(shapely.from_wkt(texts), geometry_types=["Point Z", "LineString"])
    assert described(simdclip.clip(table, BOX, drop_empty=True))["geometry_types"] == types


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_no_query_finds_a_null_or_a_miss_by_its_box(encoding):
    frame = geopandas.GeoDataFrame(geometry=[LINE, None, FAR], crs=4326)
    table = stored(frame, write_covering_bbox=True, geometry_encoding=encoding)
    result = simdclip.clip(table, BOX)
    assert result["bbox"].is_null().to_pylist() == [False, True, False]
    assert len(as_frame(result, bbox=(-99, -99, 99, 99))) == 1


def test_a_covering_keeps_its_floats_and_heights():
    sides = "xmin", "xmax", "ymin", "ymax", "zmin", "zmax"
    covering = {"bbox": {side: ["box", side] for side in sides}}
    line = shapely.LineString([(-10, 0.1, 0), (10, 0.1, 8)])
    type = pa.struct([(side, pa.float32()) for side in sides])
    table = wkb_table([line], covering=covering, bbox=[-10, 0.1, 0, 10, 0.1, 8])
    result = simdclip.clip(table.append_column("box", pa.nulls(1, type)), BOX)
    below, above = np.nextafter(np.float32(0.1), np.float32(0)), np.float32(0.1)
    assert result["box"].type == type
    assert list(result["box"][0].as_py().values()) == [0, 10, below, above, 4, 8]
    assert described(result)["bbox"] == [0, 0.1, 4, 10, 0.1, 8]
    assert described(result)["covering"] == covering


@pytest.mark.parametrize(
    "vertex",
    [
        pa.struct([(axis, pa.float64()) for axis in "xym"]),
        pa.list_(pa.field("xym", pa.float64()), 3),
    ],
)
def test_a_measure_is_no_height(vertex):
    line = pa.array([[(1, 1, 0), (9, 1, 100)]], pa.list_(pa.field("vertices", vertex)))
    with pytest.raises(ValueError, match="needs x, y and z"):
        simdclip.clip(line, (0, 0, 0, 10, 10, 50))
