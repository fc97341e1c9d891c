zone_tests = ['zones', 'layers', 'area_zones', 'empty_masks']
if host_machine.system() == 'linux'
  zone_tests += 'memory'
endif

foreach name : zone_tests
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      'districts.c',
      dependencies: test_support_dep,
      link_args: name == 'memory' ? heap_hooks : [],
    ),
    suite: 'zones',
    timeout: 600,
  )
endforeach
