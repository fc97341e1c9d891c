"""A GeoPackage that is clipped into a GeoPackage is edited through SQLite, with no GDAL."""

import random
import shutil
import sqlite3
import struct
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from command_line import BUILD, RECT, folder_content, run, write
from gis_files import feature, geojson, make, needs_gdal, query, tool

CONFIG = BUILD / "tools/cli/config.h"
HAS_SQLITE = CONFIG.exists() and "HAS_SQLITE 1" in CONFIG.read_text()
pytestmark = [needs_gdal, pytest.mark.skipif(not HAS_SQLITE, reason="needs SQLite")]

GRID = "--grid=0,0,5,5,2,2"
THROUGH_GDAL = "--input-format=gdal"
LINES = (
    'name,WKT\na,"LINESTRING (1 1,9 1)"\nb,"LINESTRING (20 20,30 30)"\nc,"LINESTRING (1 2,2 2)"\n'
)
FIELDS = {
    "BOOLEAN": lambda draw: draw.randint(0, 1),
    "TINYINT": lambda draw: draw.randint(-128, 127),
    "SMALLINT": lambda draw: draw.randint(-32768, 32767),
    "MEDIUMINT": lambda draw: draw.randint(-(2**31), 2**31 - 1),
    "INTEGER": lambda draw: draw.randint(-(2**63), 2**63 - 1),
    "FLOAT": lambda draw: draw.randint(-999, 999) / 8,
    "REAL": lambda draw: draw.uniform(-1, 1) * 10.0 ** draw.randint(-30, 30),
    "TEXT": lambda draw: "".join(draw.choices("a道é'\"\n,", k=draw.randint(0, 9))),
    "TEXT(5)": lambda draw: "x" * draw.randint(0, 5),
    "BLOB": lambda draw: draw.randbytes(draw.randint(1, 9)),
    "DATE": lambda draw: f"20{draw.randint(10, 99)}-02-28",
    "DATETIME": lambda draw: f"2020-01-02T03:04:05.{draw.randint(100, 999)}Z",
}
SHAPES = [
    "POINT ({0})",
    "MULTIPOINT (({0}),({1}))",
    "LINESTRING ({0},{1},{2})",
    "MULTILINESTRING (({0},{1}),({2},{0}))",
    "POLYGON (({0},{1},{2},{0}))",
    "GEOMETRYCOLLECTION (POINT ({0}),LINESTRING ({1},{2}),POLYGON (({0},{1},{2},{0})))",
]
RELATED = """
    create table owners (id integer primary key autoincrement, name text unique,
        road integer references roads (fid) on delete set null on update cascade not null,
        foreign key (road) references "ROADS");
    insert into owners values (1, 'Ann', 1), (5, 'Bo', 2);
    insert into gpkg_contents (table_name, data_type) values ('owners', 'attributes');
    create table links (base_id integer not null, related_id integer not null);
    insert into links values (1, 1), (2, 5), (3, 5);
    create table gpkgext_relations (id INTEGER primary key autoincrement,
        base_table_name TEXT not null, base_primary_column TEXT not null default 'id',
        related_table_name TEXT not null, related_primary_column TEXT not null default 'id',
        relation_name TEXT not null, mapping_table_name TEXT not null unique);
    insert into gpkgext_relations values (1, 'roads', 'fid', 'owners', 'id', 'attributes', 'links');
    insert into gpkg_extensions values
        ('gpkgext_relations', null, 'gpkg_related_tables', 'http://example.org', 'read-write'),
        ('links', null, 'gpkg_related_tables', 'http://example.org', 'read-write');
"""


def connect(name):
    """The triggers of an R-tree name these functions, which here know only a header's envelope."""
    database = sqlite3.connect(name)
    database.create_function("ST_IsEmpty", 1, lambda blob: 0)
    for i, bound in enumerate(["MinX", "MaxX", "MinY", "MaxY"]):
        database.create_function(f"ST_{bound}", 1, lambda blob, i=i: envelope(blob)[i])
    return closing(database)


def edit(name, script):
    with connect(name) as database:
        database.executescript(script)
    return name


def envelope(blob):
    if blob[3] & 14:
        return struct.unpack_from("<4d", blob, 8)
    x, y = struct.unpack_from("<2d", blob, 13)
    return x, x, y, y


def rows(name, table="roads"):
    """Each geometry is without its header, in which writers may differ."""

    def plain(column, value):
        return value[8 + [0, 32, 48, 48, 64][value[3] >> 1 & 7] :] if column == "geom" else value

    columns = [row[1] for row in query(name, f"pragma table_info({table})")]
    found = query(name, f"select * from {table}")
    return [{c: plain(c, value) for c, value in zip(columns, row, strict=True)} for row in found]


def validate(*names):
    """GDAL's validator belongs to the Python that its programs use."""
    python = Path(shutil.which("ogr2ogr")).with_name("python3")
    script = "from osgeo_utils.samples.validate_gpkg import check; import sys\n"
    script += "for name in sys.argv[1:]: check(name)"
    done = subprocess.run([python, "-c", script, *names], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    for name in names:
        assert query(name, "pragma integrity_check") == [("ok",)]


def clip(*flags, source="in.gpkg", verb=("clip", RECT)):
    """Returns the warnings."""
    return run(*verb, "-q", *flags, source, "-o", "out.gpkg").stderr


def seeded_layer(name, shapes, count, dimensions=""):
    draw = random.Random(count)

    def vertex(x, y):
        extra = [draw.randint(0, 99) for _ in dimensions]
        return " ".join(map(str, [x + draw.uniform(-3, 3), y + draw.uniform(-3, 3), *extra]))

    lines = ["n,WKT"]
    for n in range(count):
        x, y = draw.uniform(-5, 15), draw.uniform(-5, 15)
        text = draw.choice(shapes).format(*(vertex(x, y) for _ in range(3)))
        lines.append(f'{n},"{text.replace(" (", f" {dimensions} (")}"' if n % 17 else f"{n},")
    kind = shapes[0].split()[0] if len(shapes) == 1 else "GEOMETRY"
    make(name, "\n".join(lines), "-nlt", kind + dimensions)
    with connect(name) as database, database:
        for i, (kind, value) in enumerate(FIELDS.items()):
            database.execute(f"alter table roads add column f{i} {kind}")
            values = [(value(draw) if draw.random() < 0.9 else None, n) for n in range(count)]
            database.executemany(f"update roads set f{i} = ? where fid = ?", values)
        database.execute("delete from roads where fid % 7 = 0")
    return name


@pytest.mark.parametrize(
    ("shapes", "dimensions"), [(SHAPES, ""), (SHAPES[2:3], "ZM"), (SHAPES[4:5], "Z")]
)
def test_every_row_equals_that_of_the_gdal_route(shapes, dimensions):
    seeded_layer("in.gpkg", shapes, 300, dimensions)
    seeded_layer("zones.gpkg", SHAPES[4:5], 20)
    edit("zones.gpkg", "alter table roads drop column f9")
    jobs = [
        ["clip", RECT],
        ["clip", RECT, "--keep=both", "--outlines", "--select=f7,n"],
        ["clip", "--rect=0,0,3,3", "--where=f0", "--type=f32", "--id-column=key"],
        ["tile", GRID, "--threads=2"],
        ["split", "--zones=zones.gpkg"],
    ]
    jobs = jobs if shapes is SHAPES else jobs[:2]
    for i, job in enumerate(jobs):
        direct = run(*job, "in.gpkg", "-o", f"{i}.gpkg", env={"LD_DEBUG": "files"})
        assert "libgdal" not in direct.stderr
        assert run(*job, THROUGH_GDAL, "in.gpkg", "-o", "gdal.gpkg").stderr in direct.stderr
        assert rows(f"{i}.gpkg") == rows("gdal.gpkg") != []
        described = "select geometry_type_name, srs_id from gpkg_geometry_columns"
        assert query(f"{i}.gpkg", described) == query("gdal.gpkg", described)
    validate(*(f"{i}.gpkg" for i in range(len(jobs))))


@pytest.mark.parametrize("count", [0, 1, 51, 52, 3000])
def test_the_index_finds_what_a_scan_finds_and_can_be_edited(count):
    draw = random.Random(count)
    ends = [(draw.uniform(-9, 9), draw.uniform(-9, 9)) for _ in range(count)]
    text = "".join(f'0,"LINESTRING ({x} {y},{x + 0.1} {y + 0.3})"\n' for x, y in ends)
    make("in.gpkg", f'n,WKT\n0,"LINESTRING (50 50,60 60)"\n{text}', "-lco", "SPATIAL_INDEX=NO")
    if count == 52:
        edit("in.gpkg", "pragma user_version = 10400")
    clip(verb=("clip", "--rect=-10,-10,10,10"))
    with connect("out.gpkg") as database:

        def check():
            assert database.execute("select rtreecheck('rtree_roads_geom')").fetchone() == ("ok",)
            boxes = {i: envelope(g) for i, g in database.execute("select fid, geom from roads")}
            for x0, x1, y0, y1 in [
                (-99, 99, -99, 99),
                *draw.sample([*boxes.values()], count // 99),
            ]:
                # A window that only touches a box shows whether that was rounded outwards.
                for window in (x0, x1, y0, y1), (x1, x1, y1, y1), (x0, x0, y0, y0):
                    found = database.execute(
                        "select id from rtree_roads_geom "
                        "where maxx >= ? and minx <= ? and maxy >= ? and miny <= ?",
                        window,
                    )
                    left, right, low, high = window
                    assert {i for (i,) in found} == {
                        i
                        for i, box in boxes.items()
                        if box[1] >= left and box[0] <= right and box[3] >= low and box[2] <= high
                    }
            return boxes

        boxes = check()
        assert len(boxes) == count
        bounds = [
            pick((b[i] for b in boxes.values()), default=None)
            for i, pick in enumerate([min, max] * 2)
        ]
        stated = (
            "select min_x, max_x, min_y, max_y, feature_count from gpkg_contents, gpkg_ogr_contents"
        )
        assert database.execute(stated).fetchall() == [(*bounds, count)]
        database.executescript("""
            insert into roads (geom) select geom from roads where fid % 5 = 0;
            update roads set geom = (select geom from roads where fid = 2) where fid % 11 = 0;
            update roads set fid = fid + 9000 where fid % 13 = 0;
            delete from roads where fid % 3 = 0 and fid < 1000;
        """)
        check()


def test_all_that_is_not_clipped_is_kept():
    make("in.gpkg", LINES, "-mo", "AUTHOR=me", crs='LOCAL_CS["Undefined Cartesian SRS"]')
    edit(
        "in.gpkg",
        """
        alter table roads add column seen DATETIME check (seen > '2000') /* ) */ default '2001';
        update roads set seen = '2020-01-02T03:04:05.123456+05:30', name = name || x'00ff';
        create table qgis_projects (name text primary key, content blob) without rowid;
        insert into qgis_projects values ('p', x''), ('q', zeroblob(400000));
        create table "a ""b" (x, twice as (2 * x));
        insert into "a ""b" values (1), (0.1), ('1'), (null);
        create index by_name on roads (name collate nocase);
        create view outer_view as select * from inner_view;
        create view inner_view as select name from roads;
        create trigger noting after insert on roads begin insert into "a ""b" values (7); end;
        insert into gpkg_spatial_ref_sys values ('unused', 7, 'NONE', 7, 'LOCAL_CS["x"]', null);
        update sqlite_sequence set seq = 99;
        """,
    )
    assert clip() == ""
    schema = "select name, sql from sqlite_master where name not like 'rtree%' order by name"
    assert query("out.gpkg", schema) == query("in.gpkg", schema)
    for (name,) in query("in.gpkg", "select name from sqlite_master where type = 'table'"):
        if not name.startswith(("roads", "rtree")) and not name.endswith("contents"):
            everything = 'select * from "{}"'.format(name.replace('"', '""'))
            assert query("out.gpkg", everything) == query("in.gpkg", everything)
    values = "select fid, hex(name), seen from roads"
    assert query("out.gpkg", values) == query("in.gpkg", values + " where fid <> 2")


def test_links_to_dropped_features_are_mended_or_named():
    edit(make("in.gpkg", LINES), RELATED)
    said = clip()
    assert "removed 1 of the links in 'links'" in said
    assert "1 of the rows of 'owners' refer to rows of 'roads'" in said
    assert query("out.gpkg", "select * from links") == [(1, 1), (3, 5)]
    assert rows("out.gpkg", "owners") == rows("in.gpkg", "owners")
    columns = "pragma table_info(owners)"
    assert query("out.gpkg", columns) == query("in.gpkg", columns)
    validate("out.gpkg")
    assert clip(verb=("clip", "--rect=0,0,99,99")) == ""
    assert len(query("out.gpkg", "pragma foreign_key_list(owners)")) == 2


def test_links_never_lead_to_another_feature_in_tiles():
    edit(make("in.gpkg", LINES), RELATED)
    assert "lead only to the first of its rows" in clip(verb=("tile", GRID))
    linked = "select name, related_id from roads join links on fid = base_id order by name"
    assert query("out.gpkg", linked) == [("a", 1), ("c", 5)]
    assert query("out.gpkg", "select fid, source_fid from roads") == [(1, 1), (3, 3), (4, 1)]
    said = run("tile", GRID, "in.gpkg", "-o", "{name}{col}.gpkg").stderr
    assert said.count("'owners'") == 2
    assert query("a1.gpkg", "select fid, name from roads") == [(1, "a")]
    validate("out.gpkg", "a1.gpkg")


def test_a_chosen_layer_brings_only_what_belongs_to_it():
    make("in.gpkg", LINES)
    make("in.gpkg", LINES, "-update", "-nln", "paths", "-mo", "SECRET=1")
    make("in.gpkg", "a,b\n1,2\n", "-update", "-nln", "notes")
    edit("in.gpkg", RELATED + "create view both_kinds as select * from roads, paths;")
    assert "the view 'both_kinds' is left out" in clip("--layer=ROADS")
    listed = "select table_name from gpkg_contents order by rowid"
    assert query("out.gpkg", listed) == [("roads",), ("owners",)]
    assert query("out.gpkg", "select name from sqlite_master where name like '%paths%'") == []
    validate("out.gpkg")
    clip("--layer=paths", "--layer=notes")
    assert query("out.gpkg", listed) == [("paths",), ("notes",)]
    validate("out.gpkg")
    said = run("clip", RECT, "--layer=x", "in.gpkg", "-o", "out.gpkg", status=1).stderr
    assert "no layer 'x'; it has: roads, paths" in said


def test_rasters_and_virtual_tables_are_named():
    place = ["-a_srs", "EPSG:4326", "-a_ullr", "0", "8", "8", "0", "-ot", "Float32"]
    tool("gdal_create", "-outsize", "8", "8", *place, "-co", "RASTER_TABLE=heights", "in.gpkg")
    edit(make("in.gpkg", LINES, "-update"), "create virtual table words using fts5(name)")
    said = clip()
    assert "raster or tile set 'heights'" in said
    assert "virtual table 'words'" in said
    traces = "select name from sqlite_master where name like 'words%' or name like 'heights%'"
    assert query("out.gpkg", traces) == []
    validate("out.gpkg")


def test_constraints_go_only_where_they_must():
    make("in.gpkg", LINES, "-lco", "SPATIAL_INDEX=NO")
    edit(
        "in.gpkg",
        """
        create table new ([fid] INTEGER primary key, -- a comment, with a comma
            `geom` GEOMETRY, "na""me" TEXT constraint one UNIQUE on conflict ignore not null,
            low INTEGER default (1 + 1) check (low < high), high INTEGER,
            "unique" TEXT default ',)', unique (low, "unique"),
            constraint positive check (low > 0), check (high > 0));
        insert into new select fid, geom, name, fid, 9, 'u' from roads;
        drop table roads;
        alter table new rename to roads;
        create unique index by_low on roads (low);
        create index by_high on roads (high);
        """,
    )
    said = clip('--select=na"me,low,unique', verb=("tile", GRID))
    assert "loses the constraints on fields that --select leaves out" in said
    assert query("out.gpkg", 'select "na""me", low from roads') == [("a", 1), ("a", 1), ("c", 3)]
    assert query("out.gpkg", "select name from pragma_index_list('roads')") == [("by_low",)]
    with pytest.raises(sqlite3.IntegrityError, match="positive"):
        edit("out.gpkg", "update roads set low = 0")
    with pytest.raises(sqlite3.IntegrityError, match="NOT NULL"):
        edit("out.gpkg", 'update roads set "na""me" = null')


def test_zones_from_a_table_or_geojson_keep_their_types():
    make("in.gpkg", LINES)
    square = [[0, 0], [9, 0], [9, 9], [0, 9], [0, 0]]
    write("z.csv", 'n;r;b;t;wkt\n7;0,1;yes;\\N;"POLYGON ((0 0,9 0,9 9,0 9,0 0))"\n')
    write("z.csvt", "Integer,Real,Integer(Boolean),String,WKT")
    geojson("z.geojson", [feature([square], "Polygon", n=7, r=0.1, b=True, t=None)])
    for zones in "z.csv", "z.geojson":
        done = run(
            "split", f"--zones={zones}", "in.gpkg", "-o", "o.gpkg", env={"LD_DEBUG": "files"}
        )
        assert "libgdal" not in done.stderr
        assert query("o.gpkg", "select distinct n, r, b, t from roads") == [(7, 0.1, 1, None)]


@pytest.mark.parametrize("dated", ["in.gpkg", "mask.gpkg"])
def test_a_coordinate_epoch_counts_when_a_mask_is_moved(dated):
    for name, shape in [
        ("in.gpkg", "LINESTRING (149.5 -35.5,149.5 -34)"),
        ("mask.gpkg", "POLYGON ((149 -36,150 -36,150 -35,149 -35,149 -36))"),
    ]:
        flags, crs = (["-a_coord_epoch", "2005"], 9000) if name == dated else ([], 7844)
        make(name, f'n,WKT\n1,"{shape}"\n', *flags, crs=f"EPSG:{crs}")
    clip(verb=("clip", "--polygon=mask.gpkg"))
    ((north,),) = query("out.gpkg", "select max_y from gpkg_contents")
    # Australia moved about 0.8 m north between 2005 and 2020, the date of its own datum.
    assert (north + 35) * 111e3 == pytest.approx(0.8 if dated == "mask.gpkg" else -0.8, abs=0.1)


def test_what_only_gdal_knows_goes_through_it():
    make("in.gpkg", LINES)
    clip("--where=ST_MinY(geom) = 2")
    assert query("out.gpkg", "select name from roads") == [("c",)]
    clip("--crs=EPSG:3857")
    assert query("out.gpkg", "select srs_id from gpkg_contents") == [(3857,)]
    said = run("clip", RECT, "--where=nam = 1", "in.gpkg", "-o", "out.gpkg", status=1).stderr
    assert "cannot apply the filter \"nam = 1\" to layer 'roads': no such column" in said


def test_a_file_in_write_ahead_mode_is_read_whole_and_left_alone():
    edit(make("a?b#%41.gpkg", LINES), "pragma journal_mode = wal")
    before = folder_content()
    clip(source="a?b#%41.gpkg")
    Path("out.gpkg").unlink()
    assert folder_content() == before
    with connect("a?b#%41.gpkg") as database:
        database.executescript("update roads set name = 'logged'")
        clip(source="a?b#%41.gpkg")
    assert query("out.gpkg", "select distinct name from roads") == [("logged",)]


def test_damage_is_named_and_nothing_is_written():
    whole = Path(seeded_layer("whole.gpkg", SHAPES, 300)).read_bytes()
    ((root,),) = query("whole.gpkg", "select rootpage from sqlite_master where name = 'roads'")
    lacks_vertices = "47500001e6100000" + "010200000009000000" + "00" * 32
    edit("whole.gpkg", f"update roads set geom = x'{lacks_vertices}' where fid = 5")
    for content, cause in [
        (b"", "does not start as a GeoPackage"),
        (whole[:-1], "truncated"),
        (whole[:-4096], "truncated or damaged"),
        (whole[: (root - 1) * 4096] + b"\x07" * 4096 + whole[root * 4096 :], "the table 'roads'"),
        (Path("whole.gpkg").read_bytes(), "feature 5: the geometry is unreadable at byte"),
    ]:
        write("in.gpkg", content)
        before = folder_content()
        assert cause in run("clip", RECT, "in.gpkg", "-o", "out.gpkg", status=1).stderr
        assert folder_content() == before


def test_bytes_changed_at_random_never_crash_the_command():
    whole = Path(edit(make("whole.gpkg", LINES), RELATED)).read_bytes()
    places = [i for i, byte in enumerate(whole) if byte]
    draw = random.Random(1)
    for _ in range(60):
        content = bytearray(whole)
        for place in draw.sample(places, 2):
            content[place] = draw.randrange(256)
        done = run("tile", GRID, write("in.gpkg", bytes(content)), "-o", "out.gpkg", status=None)
        assert done.returncode in (0, 1, 2)
        assert Path("out.gpkg").exists() == (done.returncode == 0)
        Path("out.gpkg").unlink(missing_ok=True)
