named_checks = static_library('named_checks', 'checks.c', dependencies: test_support_dep)
named_settings = {'link_with': named_checks, 'dependencies': test_support_dep}

worst_errors = executable('worst-errors', 'worst_errors.c', kwargs: named_settings)
# The table is the same in every build, so the slow ones are spared it.
if not meson.is_cross_build() and get_option('b_sanitize') == 'none' and not get_option('portable_avx512')
  test('worst-errors', worst_errors, args: files('../../docs/algorithms.md'), suite: 'named', timeout: 600)
endif

foreach name : ['classes', 'identities', 'misprints', 'promises', 'sutherland_hodgman']
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', kwargs: named_settings),
    suite: 'named',
    timeout: 600,
  )
endforeach
