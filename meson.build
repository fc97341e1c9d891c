project(
  'simdclip',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
threads = dependency('threads')
public_include = include_directories('include')

# Error bounds and bit-for-bit agreement both need each operation rounded as it is written.
strict_float_args = ['-ffp-contract=off', '-fno-fast-math']

subdir('src')

# The command

# The viewer

# The benchmark

# The Python extension

# The tests
