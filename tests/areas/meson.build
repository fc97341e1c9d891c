# GEOS only confirms the tests' own check of validity, so they lose nothing in a cross build.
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
    files('call.c', 'geos.c', 'random.c', 'region.c', 'test_areas.c', 'validity.c'),
    c_args: geos.found() ? ['-DHAVE_GEOS'] : [],
    dependencies: [test_support_dep, geos],
  ),
  suite: 'areas',
  timeout: 600,
)
