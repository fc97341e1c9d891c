# GEOS only confirms the tests' own check of validity, so they lose nothing in a cross build.
geos = meson.is_cross_build() ? dependency('', required: false) : dependency(
  'geos',
  version: '>=3.11',
  required: false,
  include_type: 'system',
)
area_helpers = static_library(
  'area_helpers',
  files('call.c', 'geos.c', 'random.c', 'region.c', 'validity.c'),
  c_args: geos.found() ? ['-DHAVE_GEOS'] : [],
  dependencies: [test_support_dep, geos],
)
foreach name : ['areas', 'attributes', 'limits']
  test(
    name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      link_with: area_helpers,
      dependencies: [test_support_dep, geos],
    ),
    suite: 'areas',
    timeout: 600,
  )
endforeach

masks_hook_the_heap = host_machine.system() == 'linux'
test(
  'masks',
  executable(
    'test_masks',
    'test_masks.c',
    c_args: masks_hook_the_heap ? ['-DHAVE_HEAP_HOOKS'] : [],
    link_with: area_helpers,
    link_args: masks_hook_the_heap ? heap_hooks : [],
    dependencies: [test_support_dep, geos],
  ),
  suite: 'areas',
  timeout: 600,
)
