# The system's SIMDe has no pkg-config file on some systems, Debian 12 among them.
# The wrap is used only when the dependency is required, or with --force-fallback-for=simde.
has_simde = cc.has_header('simde/simde-common.h')
# It is only headers, so a compiler for another platform can use the build machine's copy.
borrowed = ['-idirafter', '/usr/include']
if not has_simde and cc.has_header('simde/simde-common.h', args: borrowed)
  simde = declare_dependency(compile_args: ''.join(borrowed))
else
  simde = dependency('simde', required: not has_simde, include_type: 'system')
endif

# src/dispatch/isa.c must detect every extension that these flags allow.
isa_flags = {}
if host_machine.cpu_family() == 'x86_64'
  avx2_flags = ['-mavx2', '-mfma', '-mpopcnt']
  # On Windows, gcc spills wide vectors as if to an aligned stack, which it is not (gcc bug 54412).
  if is_windows and cc.get_id() == 'gcc'
    unaligned_moves = '-Wa,-muse-unaligned-vector-move'
    assert(cc.has_argument(unaligned_moves), 'On Windows, gcc needs binutils 2.38 or later')
    avx2_flags += unaligned_moves
  endif
  isa_flags = {
    'sse4': ['-msse4.2', '-mpopcnt'],
    'avx2': avx2_flags,
    'avx512': avx2_flags + ['-mavx512f', '-mavx512vl', '-mavx512dq', '-mavx512bw'],
  }
elif host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  isa_flags = {'neon': []}
elif is_wasm
  isa_flags = {'wasm128': wasm_args}
endif

# One segment needs two lanes, so its kernel keeps to 128 bits. Wider registers only cost: on
# Zen 3, going between them and the caller's SSE code takes as long as the whole clip.
single_back_end = {'aarch64': 'neon', 'wasm32': 'wasm128'}.get(host_machine.cpu_family(), 'sse4')
single_flags = isa_flags + {'avx512': isa_flags.get('avx2', [])}

isa_args = []
if get_option('portable_avx512')
  isa_args += '-DSC_PORTABLE_AVX512'
  this_cpu = cc.get_supported_arguments('-march=native', '-mno-avx512f')
  # Without inlining, the compiler cannot tell how many axes a kernel's loops have.
  unfounded_warnings = cc.get_supported_arguments(
    '-Wno-psabi',
    '-Wno-array-bounds',
    '-Wno-maybe-uninitialized',
  )
  isa_flags += {'avx512': this_cpu + unfounded_warnings + isa_args + ['-O1', '-DSC_CHECK_INVARIANTS']}
  single_flags += {'avx512': this_cpu}
endif

# A cut is one long chain of dependent operations. gcc interleaves the two ends' chains only if asked.
scheduling_args = cc.get_id() == 'gcc' ? ['-fschedule-insns', '-fsched-pressure'] : []

vector_sources = files(
  'kernels/many_pieces/buffered.c',
  'kernels/many_pieces/grid.c',
  'kernels/many_pieces/path.c',
  'kernels/many_pieces/polygon.c',
  'kernels/many_pieces/rect.c',
  'kernels/many_pieces/screen.c',
  'kernels/many_pieces/volume.c',
  'kernels/one_piece/convex.c',
  'kernels/one_piece/rect.c',
  'kernels/one_piece/screen.c',
  'kernels/one_piece/stream.c',
  'kernels/one_piece/stream_cuts.c',
  'kernels/one_piece/volume.c',
  'kernels/scan/clearance.c',
)
foreach name : kernel_names
  vector_sources += files('kernels' / name + '.c')
endforeach

vector_libraries = []
foreach isa, flags : isa_flags
  if isa not in get_option('isas')
    continue
  endif
  isa_args += '-DSC_WITH_' + isa.to_upper()

  foreach bits : ['32', '64']
    kernel_args = library_args + scheduling_args + ['-DSC_BITS=' + bits, '-DSC_ISA=' + isa]
    vector_libraries += static_library(
      '@0@_f@1@'.format(isa, bits),
      vector_sources + kernel_table,
      c_args: kernel_args + flags + '-DSC_VEC_BACK_END="@0@.h"'.format(isa),
      c_pch: is_wasm ? [] : 'pch/precompiled.h', # Emscripten would take it for C++
      dependencies: simde,
      kwargs: library_settings,
    )
    vector_libraries += static_library(
      '@0@_f@1@_single'.format(isa, bits),
      'kernels/one_piece/single.c',
      c_args: kernel_args + single_flags[isa] + '-DSC_VEC_BACK_END="@0@.h"'.format(single_back_end),
      dependencies: simde,
      kwargs: library_settings,
    )
  endforeach
endforeach
