build_cli = get_option('cli').require(not is_wasm).allowed()
if not build_cli
  subdir_done()
endif

# Numbers are read and written several times as fast by C++17, where its library can.
has_charconv = get_option('charconv') and add_languages('cpp', native: false, required: false)
has_charconv = has_charconv and meson.get_compiler('cpp').links(
  '#include <charconv>\nint main(int, char **v) { double d; return !std::from_chars(*v, *v, d).ptr; }',
  args: '-std=c++17',
  name: 'std::from_chars for double',
)
decimal_source = has_charconv ? 'base/decimal_charconv.cpp' : 'base/decimal_libc.c'

gdal_option = get_option('gdal').require(not is_windows, error_message: 'it is not ported to Windows')
gdal = dependency('gdal', version: '>=3.4', include_type: 'system', required: gdal_option)

# A GDAL outside the system's folders must be found once installed. Programs look there too, since
# the C++ library that they load first must be new enough for it.
gdal_rpath = gdal.found() ? gdal.get_variable(pkgconfig: 'libdir', default_value: '') : ''
if gdal_rpath.startswith('/usr/lib') or gdal_rpath.startswith('/lib')
  gdal_rpath = ''
endif

system_sources = ['system/posix.c']
program_resources = []
program_link_args = []
iconv = declare_dependency()
if is_windows
  system_sources = ['system/windows.c', 'system/windows_iconv.c']
  program_resources = import('windows').compile_resources(
    'system/simdclip.rc',
    depend_files: 'system/simdclip.manifest',
    include_directories: 'system',
  )
  # One file, which needs none of the compiler's DLLs.
  program_link_args = ['-static']
else
  iconv = dependency('iconv')
endif

zlib = dependency('zlib', include_type: 'system', required: false, static: is_windows)
# pkg-config knows the system's zlib, which a compiler for another C library may not see.
if zlib.found() and not cc.has_header('zlib.h', dependencies: zlib)
  zlib = dependency('', required: false)
endif
cli_threads = dependency('threads')

module_folder = get_option('libdir') / 'simdclip'
bin_to_prefix = []
foreach unused : get_option('bindir').split('/')
  bin_to_prefix += '..'
endforeach

cli_config = configuration_data()
cli_config.set_quoted('COMMAND_VERSION', meson.project_version())
cli_config.set_quoted('INSTALLED_PROGRAM', get_option('prefix') / get_option('bindir') / 'simdclip')
cli_config.set_quoted('MODULE_FOLDER', get_option('prefix') / module_folder)
cli_config.set_quoted('MODULE_FROM_BIN', '/'.join(bin_to_prefix) / module_folder)
cli_config.set10('HAS_ZLIB', zlib.found())

cli_args = ['-D_GNU_SOURCE'] + strict_float_args
cli_include = include_directories('.')

# The GDAL module has its own copy, so that it needs no symbol of the program.
cli_base_sources = rules_sources + files(
  decimal_source,
  system_sources,
  '../../src/features/reader.c',
  'base/batch.c',
  'base/buffer.c',
  'base/labels.c',
  'base/layer.c',
  'base/message.c',
  'base/number.c',
  'base/path.c',
  'base/utf8.c',
  'formats/csv/header.c',
  'formats/csv/match_coordinates.c',
  'formats/csv/match_geometry.c',
  'formats/csv/names.c',
  'formats/csv/record.c',
  'formats/csv/rows.c',
  'formats/csv/search.c',
  'formats/csv/side_files.c',
  'formats/csv/tracks.c',
  'formats/format.c',
  'formats/geojson/crs_member.c',
  'formats/geojson/detect.c',
  'formats/geojson/fields.c',
  'formats/geojson/geojson_reader.c',
  'formats/geojson/geojson_writer.c',
  'formats/geojson/geometry.c',
  'formats/geojson/input.c',
  'formats/geojson/json.c',
  'formats/geojson/losses.c',
  'formats/geojson/print.c',
  'formats/geojson/properties.c',
  'formats/geojson/records.c',
  'formats/text/byte_stream.c',
  'formats/text/output.c',
  'formats/text/source.c',
  'formats/text/text_reader.c',
  'formats/text/text_value.c',
  'formats/wkt/geometry_text.c',
  'formats/wkt/hex_wkb.c',
  'formats/wkt/parse.c',
)
# Apart, since the folder of zlib's header may hold an iconv.h that is not the system's.
cli_gunzip_sources = files('formats/text/gunzip.c')
cli_gunzip = static_library(
  'cli-gunzip',
  cli_gunzip_sources,
  c_args: cli_args,
  gnu_symbol_visibility: 'hidden',
  dependencies: zlib,
  pic: true,
)
cli_base = static_library(
  'cli-base',
  cli_base_sources,
  c_args: cli_args,
  gnu_symbol_visibility: 'hidden',
  include_directories: public_include,
  link_whole: cli_gunzip,
  dependencies: [iconv, libm, cli_threads],
  pic: true,
)

# The direct formats (see formats/direct.h). They may use all of cli_base.
cli_direct_sources = files('formats/direct.c')
cli_direct_dependencies = []

# FlatGeobuf
cli_binary_sources = files(
  'formats/binary/file_sink.c',
  'formats/binary/file_view.c',
  'formats/binary/one_layer.c',
)
cli_flatgeobuf_sources = files(
  'formats/flatgeobuf/fgb_reader.c',
  'formats/flatgeobuf/fgb_writer.c',
  'formats/flatgeobuf/flatbuffer.c',
  'formats/flatgeobuf/geometry.c',
  'formats/flatgeobuf/header.c',
  'formats/flatgeobuf/packed_tree.c',
  'formats/flatgeobuf/properties.c',
)
cli_direct_sources += cli_binary_sources + cli_flatgeobuf_sources

# GeoJSON. The rest of it is in cli_base, since the GDAL module reads and writes it too.
cli_direct_sources += files('formats/geojson/geojson_format.c')

# GeoPackage
sqlite = dependency('sqlite3', version: '>=3.26', include_type: 'system', required: get_option('sqlite'))
# As with zlib, a compiler for another C library may not see the system's header.
has_sqlite = sqlite.found() and cc.has_header('sqlite3.h', dependencies: sqlite, required: get_option('sqlite'))
cli_config.set10('HAS_SQLITE', has_sqlite)
if has_sqlite
  cli_direct_dependencies += sqlite
  cli_direct_sources += files(
    'formats/gpkg/database.c',
    'formats/gpkg/definition.c',
    'formats/gpkg/geometry_blob.c',
    'formats/gpkg/gpkg.c',
    'formats/gpkg/gpkg_reader.c',
    'formats/gpkg/gpkg_writer.c',
    'formats/gpkg/left_out.c',
    'formats/gpkg/links.c',
    'formats/gpkg/package.c',
    'formats/gpkg/remainder.c',
    'formats/gpkg/rtree.c',
    'formats/gpkg/values.c',
  )
endif

# Shapefile
shapelib_option = get_option('shapelib').require(not is_windows, error_message: 'it is not used on Windows')
shapelib = dependency('shapelib', include_type: 'system', required: shapelib_option)
# As with zlib, a compiler for another C library may not see it.
if shapelib.found() and not cc.has_header('shapefil.h', dependencies: shapelib)
  shapelib = dependency('', required: false)
endif
cli_config.set10('HAS_SHAPELIB', shapelib.found())
cli_shapefile_sources = files(
  'formats/shapefile/code_page.c',
  'formats/shapefile/dbf.c',
  'formats/shapefile/dbf_plan.c',
  'formats/shapefile/quadtree.c',
  'formats/shapefile/rings.c',
  'formats/shapefile/shape.c',
  'formats/shapefile/shp_reader.c',
  'formats/shapefile/shp_writer.c',
)
cli_direct_sources += cli_shapefile_sources
cli_direct_dependencies += shapelib

configure_file(output: 'config.h', configuration: cli_config)
cli_direct = static_library(
  'cli-direct',
  cli_direct_sources,
  c_args: cli_args,
  link_with: cli_base,
  dependencies: [simdclip_dep, libm, cli_threads, cli_direct_dependencies],
)

# With cli_base and cli_direct, all that it takes to read a file of any format.
cli_reader_sources = files(gdal.found() ? 'formats/gdal/load.c' : 'formats/gdal/absent.c', 'run/input.c')

simdclip_command = executable(
  'simdclip',
  cli_reader_sources,
  'formats/many/buckets.c',
  'formats/many/many_writer.c',
  'formats/many/pattern.c',
  'formats/svg/canvas.c',
  'formats/svg/svg_writer.c',
  'formats/text/text_writer.c',
  'formats/wkt/print.c',
  'main.c',
  'options/help.c',
  'options/settings.c',
  'options/values.c',
  'options/window_flags.c',
  'run/appended.c',
  'run/clipper.c',
  'run/external_sort.c',
  'run/flat_clip.c',
  'run/handover.c',
  'run/job.c',
  'run/piece_list.c',
  'run/replace.c',
  'run/rows.c',
  'run/spool.c',
  'run/staging.c',
  'run/stream.c',
  'run/tally.c',
  'window/extent.c',
  'window/mask.c',
  'window/warnings.c',
  'window/web_grid.c',
  'window/window.c',
  'window/zones.c',
  program_resources,
  c_args: cli_args,
  link_args: program_link_args,
  link_with: [cli_direct, cli_base],
  dependencies: [simdclip_dep, geo_dep, libm, cli_threads, cc.find_library('dl', required: false)],
  install: true,
  build_rpath: gdal_rpath,
  install_rpath: gdal_rpath,
)

if gdal.found()
  gdal_module = shared_module(
    'simdclip-gdal',
    'formats/gdal/crs.c',
    'formats/gdal/field_text.c',
    'formats/gdal/geometry.c',
    'formats/gdal/gpx/details.c',
    'formats/gdal/gpx/document.c',
    'formats/gdal/gpx/gpx_writer.c',
    'formats/gdal/gpx/points.c',
    'formats/gdal/module.c',
    'formats/gdal/read/archive.c',
    'formats/gdal/read/curves.c',
    'formats/gdal/read/damage.c',
    'formats/gdal/read/database_losses.c',
    'formats/gdal/read/dataset.c',
    'formats/gdal/read/extras.c',
    'formats/gdal/read/gdal_reader.c',
    'formats/gdal/read/geojson_layer.c',
    'formats/gdal/read/kml_losses.c',
    'formats/gdal/read/native.c',
    'formats/gdal/read/same_types.c',
    'formats/gdal/read/sheet.c',
    'formats/gdal/read/spatial_index.c',
    'formats/gdal/session.c',
    'formats/gdal/write/digest.c',
    'formats/gdal/write/drivers.c',
    'formats/gdal/write/gdal_writer.c',
    'formats/gdal/write/geojson_calls.c',
    'formats/gdal/write/kml_chunks.c',
    'formats/gdal/write/layer_crs.c',
    'formats/gdal/write/layer_writer.c',
    'formats/gdal/write/output.c',
    'formats/gdal/write/read_back.c',
    'formats/gdal/write/schema.c',
    'formats/gdal/write/values.c',
    'formats/gdal/xml.c',
    name_prefix: '',
    # Meson would name it .dylib on macOS, where dlopen takes either.
    name_suffix: 'so',
    c_args: cli_args,
    include_directories: public_include,
    gnu_symbol_visibility: 'hidden',
    link_with: cli_base,
    dependencies: [gdal, geo_dep, libm],
    install: true,
    install_dir: module_folder,
    install_rpath: gdal_rpath,
  )
endif

install_man('../../docs/simdclip.1')
