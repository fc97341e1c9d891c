# Where GEOS is absent, as in a cross build, all but validity is still checked.
geos = meson.is_cross_build() ? dependency('', required: false) : dependency(
  'geos',
  version: '>=3.11',
  required: false,
  include_type: 'system',
)
test(
  'areas',
  executable(
    'test_areas',
    files('call.c', 'ground.c', 'random.c', 'test_areas.c', 'validity.c'),
    c_args: geos.found() ? ['-DHAVE_GEOS'] : [],
    dependencies: [test_support_dep, geos],
  ),
  suite: 'areas',
  timeout: 600,
)
