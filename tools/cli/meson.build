build_cli = add_languages('cpp', native: false, required: get_option('cli'))
if build_cli
  cpp = meson.get_compiler('cpp')
  build_cli = cpp.compiles(
    '#include <charconv>\nvoid f(double &d) { std::from_chars(nullptr, nullptr, d); }',
    args: '-std=c++17',
    name: 'std::from_chars for double',
  )
  assert(build_cli or not get_option('cli').enabled(), 'The command needs libstdc++ 11 or later')
endif
if not build_cli
  subdir_done()
endif

gdal = dependency('gdal', version: '>=3.4', include_type: 'system', required: get_option('gdal'))

module_folder = get_option('libdir') / 'simdclip'
bin_to_prefix = []
foreach unused : get_option('bindir').split('/')
  bin_to_prefix += '..'
endforeach

cli_config = configuration_data()
cli_config.set_quoted('COMMAND_VERSION', meson.project_version())
cli_config.set_quoted('GDAL_BUILT_WITH', gdal.found() ? gdal.version() : '')
cli_config.set_quoted('INSTALLED_PROGRAM', get_option('prefix') / get_option('bindir') / 'simdclip')
cli_config.set_quoted('MODULE_FOLDER', get_option('prefix') / module_folder)
cli_config.set_quoted('MODULE_FROM_BIN', '/'.join(bin_to_prefix) / module_folder)
configure_file(output: 'config.h', configuration: cli_config)

cli_args = ['-D_GNU_SOURCE'] + strict_float_args
cli_include = include_directories('.')

# Stateless, so the GDAL module has its own copy and needs no symbol of the program.
cli_base_sources = files(
  'base/batch.c',
  'base/buffer.c',
  'base/format.c',
  'base/layer.c',
  'base/message.c',
  'base/path.c',
  'base/number.cpp',
  'base/utf8.c',
)
cli_base = static_library(
  'cli-base',
  cli_base_sources,
  c_args: cli_args,
  gnu_symbol_visibility: 'hidden',
  include_directories: public_include,
  pic: true,
)

cli_reader_sources = files(
  'text/csv_header.c',
  'text/csv_record.c',
  'text/source.c',
  'text/text_reader.c',
  'text/wkt_parse.c',
)

simdclip_command = executable(
  'simdclip',
  cli_reader_sources,
  'run/clipper.c',
  'gdal/load.c',
  'options/help.c',
  'run/input.c',
  'run/job.c',
  'main.c',
  'mask.c',
  'run/rows.c',
  'options/settings.c',
  'options/values.c',
  'options/window_flags.c',
  'run/staging.c',
  'run/stream.c',
  'run/tally.c',
  'text/sink.c',
  'svg/canvas.c',
  'svg/svg_writer.c',
  'text/text_writer.c',
  'window.c',
  'window/extent.c',
  'window/slips.c',
  'window/web_grid.c',
  c_args: cli_args,
  link_with: cli_base,
  dependencies: [simdclip_dep, geo_dep, libm, threads, cc.find_library('dl', required: false)],
  install: true,
)

if gdal.found()
  gdal_module = shared_module(
    'simdclip-gdal',
    'gdal/crs.c',
    'gdal/gdal_reader.c',
    'gdal/gdal_writer.c',
    'gdal/geometry.c',
    'gdal/module.c',
    'gdal/schema.c',
    'gdal/session.c',
    name_prefix: '',
    c_args: cli_args,
    include_directories: public_include,
    gnu_symbol_visibility: 'hidden',
    link_with: cli_base,
    dependencies: [gdal, geo_dep, libm],
    install: true,
    install_dir: module_folder,
  )
endif

install_man('../../docs/simdclip.1')
