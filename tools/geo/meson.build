# Geography that the command and the Python package share, and that the library does without.
geo_dep = declare_dependency(
  include_directories: include_directories('..'),
  dependencies: libm,
  link_with: static_library(
    'geo',
    'close.c',
    'maps.c',
    'mover.c',
    'reproject.c',
    'samples.c',
    'strips.c',
    'trace.c',
    'web_tiles.c',
    c_args: strict_float_args,
    include_directories: public_include,
    gnu_symbol_visibility: 'hidden',
    pic: true,
    build_by_default: false,
  ),
)
