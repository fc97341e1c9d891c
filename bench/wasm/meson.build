if get_option('bench').disabled()
  subdir_done()
endif

# `textbook` is free to use every instruction that the library does.
wasm_bench = executable(
  'simdclip-bench-wasm',
  'main.c',
  '../harness/batch.c',
  '../harness/library_calls.c',
  '../harness/support.c',
  '../peers/textbook.c',
  '../workloads/workloads.c',
  c_args: ['-D_POSIX_C_SOURCE=200809L'] + wasm_args,
  link_args: ['-sALLOW_MEMORY_GROWTH', '-sEXIT_RUNTIME'],
  include_directories: include_directories('..'),
  dependencies: simdclip_dep,
)
test('bench-wasm', wasm_bench, args: '1000', suite: 'platform')
