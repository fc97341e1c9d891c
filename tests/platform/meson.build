# What the header says that a call needs at most.
call_stack_bytes = 64 * 1024

sources = files(
  'area_calls.c',
  'batches.c',
  'line_calls.c',
  'sample.c',
  'segment_calls.c',
  'test_hashes.c',
)
stack_args = []
# The limit is that of a release build.
has_plain_frames = '-DSC_CHECK_INVARIANTS' not in library_args and not get_option('portable_avx512')
if has_plain_frames and not is_windows and not is_wasm
  sources += files('small_stack.c')
  stack_args += '-DSTACK_BYTES=@0@'.format(call_stack_bytes)
endif

# In WebAssembly the whole program runs on so small a stack, and ends if it needs more.
hashes_link_args = is_wasm ? [
  '-sTOTAL_STACK=@0@'.format(call_stack_bytes),
  '-sSTACK_OVERFLOW_CHECK=2',
  '-sALLOW_MEMORY_GROWTH',
  '-sEXIT_RUNTIME',
] : []
test(
  'hashes',
  executable(
    'test_hashes',
    sources,
    c_args: test_args + stack_args,
    include_directories: public_include,
    dependencies: [libm, threads],
    link_with: is_windows ? simdclip_installed : simdclip_static,
    link_args: hashes_link_args,
  ),
  suite: 'platform',
  timeout: 300,
)
