viewer_option = get_option('viewer').require(
  build_cli,
  error_message: 'The viewer reads files with the code of the command',
)
sdl = dependency('sdl2', version: '>=2.0.22', include_type: 'system', required: viewer_option)
sdl_font = cc.find_library('SDL2_test', required: viewer_option)
libpng = dependency('libpng', version: '>=1.6', include_type: 'system', required: viewer_option)
if not (sdl.found() and sdl_font.found() and libpng.found())
  subdir_done()
endif

executable(
  'simdclip-view',
  'arguments.c',
  'clip.c',
  'drag.c',
  'fill.c',
  'input_file.c',
  'interact.c',
  'main.c',
  'outline.c',
  'panel.c',
  'paths.c',
  'picture.c',
  'scene.c',
  'screenshot.c',
  'segments.c',
  c_args: '-D_XOPEN_SOURCE=700',
  include_directories: cli_include,
  objects: simdclip_command.extract_objects(cli_reader_sources),
  link_with: [cli_direct, cli_base],
  dependencies: [simdclip_dep, sdl_font, sdl, libpng, libm, cc.find_library('dl', required: false)],
  install: true,
  build_rpath: gdal_rpath,
  install_rpath: gdal_rpath,
)

# In a build tree, the readers look for their GDAL module beside the program.
if gdal.found()
  custom_target(
    output: 'simdclip-gdal.so',
    input: gdal_module,
    command: ['cp', '@INPUT@', '@OUTPUT@'],
    build_by_default: true,
  )
endif
