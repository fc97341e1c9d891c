heap_hooks = ['-Wl,--wrap=malloc', '-Wl,--wrap=calloc', '-Wl,--wrap=realloc']
exact_tests = ['segments', 'polylines', 'blocks', 'drawings', 'kernels', 'calls', 'indexed', 'streams', 'known_faults', 'errors']
if host_machine.system() == 'linux'
  exact_tests += 'process'
endif

foreach name : exact_tests
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: test_support_dep,
      link_args: name == 'process' ? heap_hooks : [],
    ),
    suite: 'exact',
    timeout: 600,
  )
endforeach
