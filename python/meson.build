python = import('python').find_installation(pure: false, required: get_option('python'))
if not python.found()
  subdir_done()
endif

python.extension_module(
  '_native',
  files(
    'native/answer.c',
    'native/arrow.c',
    'native/convert.c',
    'native/gaps.c',
    'native/geo.c',
    'native/interrupt.c',
    'native/layers.c',
    'native/loans.c',
    'native/module.c',
    'native/pages.c',
    'native/ragged.c',
    'native/rules.c',
    'native/segments.c',
    'native/traits.c',
    'native/windows.c',
    'native/wkb_survey.c',
  ),
  rules_sources,
  include_directories: include_directories('../src'),
  dependencies: [simdclip_dep, geo_dep, python.dependency(include_type: 'system')],
  subdir: 'simdclip',
  install: true,
  install_tag: 'python-runtime',
)

modules = {
  '': [
    '__init__.py',
    '__main__.py',
    '_native.pyi',
    '_pickles.py',
    'dask.py',
    'py.typed',
  ],
  '_arrays': [
    '__init__.py',
    'areas.py',
    'indexed.py',
    'layer.py',
    'polylines.py',
    'ragged.py',
    'segments.py',
  ],
  '_arrow': [
    '__init__.py',
    'column.py',
    'from_numpy.py',
    'geo_metadata.py',
    'geoarrow.py',
    'pandas_metadata.py',
    'tables.py',
    'take.py',
  ],
  '_base': [
    '__init__.py',
    'arrays.py',
    'boxes.py',
    'callers.py',
    'named_columns.py',
    'options.py',
    'shapely_input.py',
    'waiting.py',
  ],
  '_columns': [
    '__init__.py',
    'antimeridian.py',
    'features.py',
    'rows.py',
    'shapely_column.py',
    'surfaces.py',
    'wkb.py',
    'wkb_clip.py',
    'wkb_tree.py',
  ],
  '_command': [
    '__init__.py',
    'flags.py',
    'gdal_input.py',
    'gdal_output.py',
    'inputs.py',
    'main.py',
    'progress.py',
    'spool.py',
    'staging.py',
  ],
  '_dask': [
    '__init__.py',
    'command.py',
    'flags.py',
    'geoparquet.py',
  ],
  '_files': [
    '__init__.py',
    'datasets.py',
    'flags.py',
    'geopackage.py',
    'job.py',
    'mask_files.py',
    'messages.py',
    'parquet_input.py',
    'parquet_output.py',
    'source.py',
  ],
  '_geometries': [
    '__init__.py',
    'calls.py',
    'containers.py',
    'masks.py',
    'zones.py',
  ],
  '_window': [
    '__init__.py',
    'crs.py',
    'mistakes.py',
    'plotting.py',
    'shapes.py',
    'web_tiles.py',
  ],
}
foreach folder, names : modules
  foreach name : names
    python.install_sources('simdclip' / folder / name, subdir: 'simdclip' / folder)
  endforeach
endforeach
