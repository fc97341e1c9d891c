batches = static_library(
  'batches',
  files('area_calls.c', 'batches.c', 'line_calls.c', 'sample.c', 'segment_calls.c'),
  c_args: test_args,
  include_directories: public_include,
)
platform_settings = {
  'c_args': test_args,
  'include_directories': public_include,
  'dependencies': [libm, threads],
}

# What the header says that a call needs at most.
call_stack_bytes = 160 * 1024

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
    'test_hashes.c',
    link_with: [batches, is_windows ? simdclip_installed : simdclip_static],
    link_args: hashes_link_args,
    kwargs: platform_settings,
  ),
  suite: 'platform',
  timeout: 300,
)

# The limit is that of a release build.
has_plain_frames = '-DSC_CHECK_INVARIANTS' not in library_args and not get_option('portable_avx512')
if has_plain_frames and not is_windows and not is_wasm
  test(
    'stack',
    executable('test_stack', 'test_stack.c', link_with: [batches, simdclip_static], kwargs: platform_settings),
    args: call_stack_bytes.to_string(),
    suite: 'platform',
    timeout: 300,
  )
endif
