python = import('python').find_installation(pure: false, required: get_option('python'))
if not python.found()
  subdir_done()
endif

python.extension_module(
  '_native',
  files(
    'native/arrow.c',
    'native/convert.c',
    'native/geo.c',
    'native/loans.c',
    'native/module.c',
    'native/ragged.c',
    'native/segments.c',
    'native/windows.c',
    'native/wkb_rows.c',
    'native/wkb_survey.c',
  ),
  dependencies: [simdclip_dep, geo_dep, python.dependency(include_type: 'system')],
  subdir: 'simdclip',
  install: true,
  install_tag: 'python-runtime',
)

python.install_sources(
  files(
    'simdclip/__init__.py',
    'simdclip/_areas.py',
    'simdclip/_arrays.py',
    'simdclip/_arrow.py',
    'simdclip/_boxes.py',
    'simdclip/_crs.py',
    'simdclip/_dask_command.py',
    'simdclip/_dask_flags.py',
    'simdclip/_geoarrow.py',
    'simdclip/_geometry.py',
    'simdclip/_geoparquet.py',
    'simdclip/_kinds.py',
    'simdclip/_layer.py',
    'simdclip/_masks.py',
    'simdclip/_native.pyi',
    'simdclip/_options.py',
    'simdclip/_parquet_rows.py',
    'simdclip/_plotting.py',
    'simdclip/_polylines.py',
    'simdclip/_ragged.py',
    'simdclip/_rows.py',
    'simdclip/_segments.py',
    'simdclip/_shapely.py',
    'simdclip/_shapely_input.py',
    'simdclip/_slips.py',
    'simdclip/_tables.py',
    'simdclip/_web.py',
    'simdclip/_windows.py',
    'simdclip/_wkb.py',
    'simdclip/dask.py',
    'simdclip/py.typed',
  ),
  subdir: 'simdclip',
)
