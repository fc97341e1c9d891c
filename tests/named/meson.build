named_checks = static_library('named_checks', 'checks.c', dependencies: test_support_dep)
named_settings = {'link_with': named_checks, 'dependencies': test_support_dep}

executable('worst-errors', 'worst_errors.c', kwargs: named_settings)

foreach name : ['classes', 'misprints', 'promises']
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', kwargs: named_settings),
    suite: 'named',
    timeout: 600,
  )
endforeach
