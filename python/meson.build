python = import('python').find_installation(pure: false, required: get_option('python'))
if not python.found()
  subdir_done()
endif

python.extension_module(
  '_native',
  files(
    'native/arrow.c',
    'native/convert.c',
    'native/lines.c',
    'native/loans.c',
    'native/module.c',
    'native/segments.c',
    'native/windows.c',
  ),
  dependencies: [simdclip_dep, python.dependency(include_type: 'system')],
  subdir: 'simdclip',
  install: true,
  install_tag: 'python-runtime',
)

python.install_sources(
  files(
    'simdclip/__init__.py',
    'simdclip/_arrays.py',
    'simdclip/_arrow.py',
    'simdclip/_dask_command.py',
    'simdclip/_geometry.py',
    'simdclip/_geoparquet.py',
    'simdclip/_native.pyi',
    'simdclip/_options.py',
    'simdclip/_polylines.py',
    'simdclip/_rows.py',
    'simdclip/_segments.py',
    'simdclip/_shapely.py',
    'simdclip/_shapely_input.py',
    'simdclip/_windows.py',
    'simdclip/dask.py',
    'simdclip/py.typed',
  ),
  subdir: 'simdclip',
)
