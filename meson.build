project(
  'simdclip',
  'c',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
is_windows = host_machine.system() == 'windows'
is_wasm = host_machine.cpu_family() == 'wasm32'
# The library calls Windows directly, and starts no threads in WebAssembly.
threads = is_windows or is_wasm ? declare_dependency() : dependency('threads')
public_include = include_directories('include')

# Error bounds and bit-for-bit agreement both need each operation rounded as it is written.
strict_float_args = ['-ffp-contract=off', '-fno-fast-math']

library_args = strict_float_args + [
  '-DSIMDCLIP_BUILDING',
  '-D_POSIX_C_SOURCE=200809L',
]
if get_option('optimization') in ['0', 'g'] or get_option('b_sanitize') != 'none'
  library_args += '-DSC_CHECK_INVARIANTS'
endif
# Intel's microcode fix for the Skylake family keeps a jump across a 32-byte boundary out of the
# decoded cache, which makes speed depend on where the linker happens to put a loop.
if host_machine.cpu_family() == 'x86_64'
  library_args += cc.first_supported_argument(
    '-mbranches-within-32B-boundaries',
    '-Wa,-mbranches-within-32B-boundaries',
  )
endif
# A module is refused whole by an engine that lacks one of its instructions, so all of it may as well
# use vectors. Every engine that has those has the other two.
wasm_args = []
if is_wasm and 'wasm128' in get_option('isas')
  wasm_args = ['-msimd128', '-mbulk-memory', '-mnontrapping-fptoint']
endif
library_args += wasm_args

library_settings = {
  'include_directories': [public_include, include_directories('src', 'simd')],
  'gnu_symbol_visibility': 'hidden',
  'pic': not is_wasm,
}

# Each name has a reference in src/scalar/ and a vector twin in simd/kernels/.
kernel_names = [
  'convert/integers',
  'convert/picks',
  'convert/points',
  'convert/rows',
  'many_pieces/split_block',
  'named/parts_liang_barsky',
  'named/ring_sutherland_hodgman',
  'one_piece/blocks',
  'one_piece/cuts',
  'scan/nodes',
  'scan/small_shapes',
  'scan/vertices',
]
foreach row : import('fs').read('src/dispatch/algorithms.def').split('SC_NAMED(')
  if row.startswith('SC_')
    kernel_names += 'named' / row.split(')')[0].split(',')[2].strip()
  endif
endforeach
kernel_table = files('src/dispatch/kernel_table.c')

subdir('simd')
subdir('src')
subdir('cmake')

# A project that embeds this one wants the library alone.
if meson.is_subproject()
  subdir_done()
endif

subdir('tools/geo')
subdir('tools/rules')

# The command
subdir('tools/cli')
if get_option('fuzz')
  subdir('tests/fuzz')
endif

# The viewer
subdir('tools/view')

# The benchmark
subdir(is_wasm ? 'bench/wasm' : 'bench')

# The Python extension
subdir('python')

# The examples
subdir('examples')

# The tests
subdir('tests')
