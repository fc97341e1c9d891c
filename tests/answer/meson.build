# The first counts calls to malloc, through the linker.
foreach name : (host_machine.system() == 'linux' ? ['answers'] : []) + ['stopping', 'sort']
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      name == 'sort' ? [] : ['calls.c', '../platform/sample.c'],
      include_directories: name == 'sort' ? library_settings['include_directories'] : [],
      dependencies: test_support_dep,
      link_args: name == 'answers' ? heap_hooks : [],
    ),
    suite: 'answer',
    timeout: 600,
  )
endforeach
