zone_tests = ['zones', 'layers', 'area_zones']
foreach name : zone_tests
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', 'districts.c', dependencies: test_support_dep),
    suite: 'zones',
    timeout: 600,
  )
endforeach
