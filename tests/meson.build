test_args = strict_float_args + ['-D_DEFAULT_SOURCE']

if get_option('platform_tests').allowed() or get_option('tests').enabled()
  subdir('platform')
endif

cmocka = dependency('cmocka', required: get_option('tests'))
gmp = dependency('gmp', required: get_option('tests'))
if not cmocka.found() or not gmp.found()
  subdir_done()
endif

test_support_dep = declare_dependency(
  link_with: static_library(
    'test_support',
    files(
      'support/answer.c',
      'support/inputs.c',
      'support/oracle.c',
      'support/rational.c',
      'support/run.c',
      'support/scene.c',
      'support/windows.c',
    ),
    c_args: test_args,
    dependencies: [simdclip_dep, cmocka, gmp],
  ),
  compile_args: test_args,
  include_directories: include_directories('.'),
  dependencies: [simdclip_dep, cmocka, gmp],
)

subdir('exact')
subdir('answer')
subdir('areas')
subdir('small_shapes')
subdir('wkb')
subdir('zones')
subdir('named')
