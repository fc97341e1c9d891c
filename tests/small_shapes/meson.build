test(
  'small_shapes',
  executable('test_small_shapes', files('routes.c', 'test_routes.c'), dependencies: test_support_dep),
  suite: 'areas',
  timeout: 600,
)
