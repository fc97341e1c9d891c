"""What the Dask command does with one file, without a cluster."""

import json

import geopandas
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

from simdclip._arrow.geoarrow import extension_type
from simdclip._base.options import Options
from simdclip._dask.geoparquet import convert, survey
from simdclip._files.job import Job
from simdclip._files.mask_files import read_polygons
from simdclip._files.messages import without_secrets

JOB = Job((15, -1, 35, 2), Options(), ("", ""))
LINES = [shapely.LineString([(10 * i, 0), (10 * i + 1, 1)]) for i in range(5)]


@pytest.fixture
def paths(tmp_path):
    return str(tmp_path / "in.parquet"), str(tmp_path / "out.parquet")


@pytest.mark.parametrize("name", [None, "fid"])
@pytest.mark.parametrize("groups", [[0, 1, 2], [1]])
def test_a_range_index_still_names_each_row(paths, name, groups):
    index = pandas.RangeIndex(100, 110, 2, name=name)
    frame = geopandas.GeoDataFrame({"id": range(5)}, geometry=LINES, index=index, crs=4326)
    frame.to_parquet(paths[0], row_group_size=2)
    convert(paths[0], groups, paths[1], JOB)
    result = geopandas.read_parquet(paths[1])
    assert (result.index.name, result["id"].to_dict()) == (name, {104: 2, 106: 3})


def write_typed(path, edges):
    label = json.dumps({"crs": "EPSG:3067", "edges": edges}).encode()
    geometry = pa.array(shapely.to_wkb(LINES), pa.binary())
    type = extension_type(pa.binary(), "geoarrow.wkb", label)
    table = pa.table({"id": range(5), "way": pa.ExtensionArray.from_storage(type, geometry)})
    pq.write_table(table, path, store_schema=False)


def test_the_geometry_type_of_parquet_is_kept(paths):
    write_typed(paths[0], "planar")
    assert survey(paths[0]).crs == "EPSG:3067"
    convert(paths[0], [0], paths[1], JOB)
    before, after = (pq.ParquetFile(path).schema.column(1).logical_type for path in paths)
    assert json.loads(after.to_json()) == json.loads(before.to_json())
    assert "Geometry" in str(after)
    assert pq.read_table(paths[1])["id"].to_pylist() == [2, 3]


def test_spherical_edges_are_refused(paths):
    write_typed(paths[0], "spherical")
    with pytest.raises(ValueError, match="spherical"):
        survey(paths[0])


def test_view_columns_keep_their_types_and_fields_can_be_chosen(paths):
    geopandas.GeoDataFrame({"id": range(5)}, geometry=LINES).to_parquet(paths[0])
    table = pq.read_table(paths[0]).append_column("name", pa.array("abcde", pa.string_view()))
    tags = pa.array([[letter] for letter in "abcde"], pa.list_(pa.string_view()))
    pq.write_table(table.append_column("tags", tags), paths[0])
    convert(paths[0], [0], paths[1], JOB._replace(fields=["name", "tags"]))
    result = pq.read_table(paths[1])
    assert result.select(["name", "tags"]).to_pydict() == {
        "name": ["c", "d"],
        "tags": [["c"], ["d"]],
    }
    assert result["name"].type == pa.string_view()
    assert "id" not in result.column_names
    with pytest.raises(ValueError, match="no column 'nmae'"):
        convert(paths[0], [0], paths[1], JOB._replace(fields=["nmae"]))


@pytest.mark.parametrize(
    "text", ["ftp://me:hunter2@host/a", "PG:user=me password='hunter2 x'", "s3://a?token=hunter2&b"]
)
def test_no_message_holds_a_password(text):
    assert "hunter2" not in without_secrets(f"there is no file at {text}")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "form", ["{}\r\n{}\r\n", '"{}"\n"{}"', "# two\n{};\nPOLYGON EMPTY\n{};", "SRID=4326;{} {}"]
)
def test_a_wkt_file_of_polygons_as_people_save_it(tmp_path, form, encoding):
    shapes = shapely.box(0, 0, 1, 1), shapely.GeometryCollection([shapely.box(2, 0, 4, 1)])
    (tmp_path / "mask.wkt").write_bytes(form.format(*shapes).encode(encoding))
    polygons = read_polygons(str(tmp_path / "mask.wkt"), None, None)
    assert tuple(filter(None, polygons)) == shapes
    assert getattr(polygons, "crs", None) == (4326 if "SRID" in form else None)


def test_polygons_of_two_srids_are_refused():
    with pytest.raises(ValueError, match="different SRIDs"):
        read_polygons("SRID=4326;POLYGON EMPTY SRID=3857;POLYGON EMPTY", None, None)
