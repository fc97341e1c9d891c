# Written by hand, since Meson's cmake module needs CMake on the machine that builds the library.
config_dir = get_option('libdir') / 'cmake' / 'simdclip'

# A relative path lets an installed tree be moved.
to_prefix = '${CMAKE_CURRENT_LIST_DIR}'
foreach folder : config_dir.split('/')
  to_prefix += '/..'
endforeach

config = {
  'PREFIX': config_dir.startswith('/') ? get_option('prefix') : to_prefix,
  'BINDIR': get_option('bindir'),
  'LIBDIR': get_option('libdir'),
  'INCLUDEDIR': get_option('includedir'),
  'VERSION': meson.project_version(),
}
foreach name : ['simdclip-config.cmake', 'simdclip-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: config, format: 'cmake@', install_dir: config_dir)
endforeach
