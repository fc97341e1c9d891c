fuzz_sanitizers = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all']

# Meson would take libFuzzer's usual status on a crash, 77, for a skipped test.
fuzz_run = ['-seed=1', '-error_exitcode=1']

# Tiny reads and a low limit let short inputs reach every refill, and the limit itself.
text_fuzz_args = ['-DREAD_BYTES=8', '-DMAX_LINE_BYTES=1000UL']

foreach format : build_cli ? ['csv', 'wkt'] : []
  fuzzer = executable(
    'fuzz-' + format,
    'text_reader.c',
    cli_base_sources,
    cli_gunzip_sources,
    c_args: cli_args + fuzz_sanitizers + text_fuzz_args + ['-DFUZZED_FORMAT=FORMAT_' + format.to_upper()],
    cpp_args: fuzz_sanitizers,
    link_args: fuzz_sanitizers,
    include_directories: [public_include, cli_include],
    dependencies: zlib,
  )

  # Given as seed inputs, not as a corpus folder, which libFuzzer would write to.
  seeds = {
    'csv': [
      'database',
      'geometry',
      'gzip',
      'names',
      'no-header',
      'savetxt',
      'segments',
      'spreadsheet',
      'tracks',
      'utf16',
    ],
    'wkt': ['hex', 'kinds', 'lines'],
  }
  seed_paths = []
  foreach name : seeds[format]
    seed_paths += meson.current_source_dir() / 'seeds' / format / name + '.' + format
  endforeach
  test(
    'fuzz-' + format,
    fuzzer,
    args: fuzz_run + ['-runs=4000', '-close_fd_mask=2', '-seed_inputs=' + ','.join(seed_paths)],
    suite: 'fuzz',
    timeout: 90,
  )
endforeach

if build_cli
  geojson_seeds = meson.current_source_dir() / 'seeds' / 'geojson'
  test(
    'fuzz-geojson',
    executable(
      'fuzz-geojson',
      'geojson.c',
      cli_base_sources,
      cli_gunzip_sources,
      c_args: cli_args + fuzz_sanitizers + text_fuzz_args,
      cpp_args: fuzz_sanitizers,
      link_args: fuzz_sanitizers,
      include_directories: [public_include, cli_include],
      dependencies: zlib,
    ),
    args: fuzz_run + [
      '-runs=10000',
      '-close_fd_mask=2',
      '-seed_inputs=@0@/collection.geojson,@0@/sequence.geojson'.format(geojson_seeds),
    ],
    suite: 'fuzz',
    timeout: 90,
  )
endif

if build_cli and gdal.found()
  test(
    'fuzz-markup',
    executable(
      'fuzz-markup',
      'markup.c',
      '../../tools/cli/formats/geojson/json.c',
      '../../tools/cli/formats/gdal/xml.c',
      c_args: cli_args + fuzz_sanitizers,
      link_args: fuzz_sanitizers,
      link_with: cli_base,
      include_directories: [public_include, cli_include],
      dependencies: gdal,
    ),
    args: fuzz_run + ['-runs=50000', '-only_ascii=1', '-max_len=200'],
    suite: 'fuzz',
    timeout: 90,
  )
endif

binary_fuzzers = not build_cli ? {} : {
  'flatgeobuf': [cli_flatgeobuf_sources, ['areas.fgb', 'kinds.fgb']],
  'shapefile': [cli_shapefile_sources, ['areas.bin', 'points.bin']],
}
foreach format, parts : binary_fuzzers
  seed_paths = []
  foreach name : parts[1]
    seed_paths += meson.current_source_dir() / 'seeds' / format / name
  endforeach
  test(
    'fuzz-' + format,
    executable(
      'fuzz-' + format,
      'binary_format.c',
      cli_binary_sources,
      parts[0],
      c_args: cli_args + fuzz_sanitizers + ['-DLEAST_READ_AHEAD=0', '-DFUZZED_FORMAT=@0@_FORMAT'.format(format.to_upper())],
      link_args: fuzz_sanitizers,
      link_with: [cli_direct, cli_base],
      include_directories: [public_include, cli_include],
      dependencies: [simdclip_dep, shapelib, libm],
    ),
    args: fuzz_run + ['-runs=3000', '-close_fd_mask=2', '-seed_inputs=' + ','.join(seed_paths)],
    suite: 'fuzz',
    timeout: 90,
  )
endforeach

# The WKB sources are built again with coverage, and take the place of those in the library.
wkb_seeds = meson.current_source_dir() / 'seeds' / 'wkb'
test(
  'fuzz-wkb',
  executable(
    'fuzz-wkb',
    'wkb.c',
    feature_sources,
    c_args: fuzz_sanitizers,
    link_args: fuzz_sanitizers,
    include_directories: library_settings['include_directories'],
    dependencies: simdclip_dep,
  ),
  args: fuzz_run + ['-runs=20000', '-seed_inputs=@0@/lines.bin,@0@/collection.bin,@0@/areas.bin'.format(wkb_seeds)],
  suite: 'fuzz',
  timeout: 90,
)

test(
  'fuzz-areas',
  executable(
    'fuzz-areas',
    'areas.c',
    overlay_sources,
    c_args: library_args + fuzz_sanitizers,
    link_args: fuzz_sanitizers,
    include_directories: library_settings['include_directories'],
    dependencies: simdclip_dep,
  ),
  args: fuzz_run + ['-runs=3000', '-len_control=0', '-max_len=200'],
  suite: 'fuzz',
  timeout: 120,
)

# The fast route is built again with coverage for f32, and takes the place of that in the library.
test(
  'fuzz-small-shapes',
  executable(
    'fuzz-small-shapes',
    'small_shapes.c',
    '../small_shapes/routes.c',
    '../../src/clip/areas/small_pieces.c',
    '../../src/clip/areas/small_trace.c',
    c_args: library_args + fuzz_sanitizers + ['-DSC_BITS=32'],
    link_args: fuzz_sanitizers,
    include_directories: library_settings['include_directories'],
    dependencies: simdclip_dep,
  ),
  args: fuzz_run + ['-runs=1000', '-len_control=0', '-max_len=100'],
  suite: 'fuzz',
  timeout: 120,
)

# For coverage of the library too, configure with -Dc_args=-fsanitize=fuzzer-no-link.
test(
  'fuzz-kernels',
  executable(
    'fuzz-kernels',
    'kernels.c',
    c_args: fuzz_sanitizers,
    link_args: fuzz_sanitizers,
    dependencies: simdclip_dep,
  ),
  args: fuzz_run + ['-runs=20000', '-len_control=0', '-max_len=600'],
  suite: 'fuzz',
  timeout: 120,
)

if build_cli
  test(
    'fuzz-sql',
    executable(
      'fuzz-sql',
      'sql_definition.c',
      '../../tools/cli/formats/gpkg/definition.c',
      c_args: cli_args + fuzz_sanitizers,
      link_args: fuzz_sanitizers,
      link_with: cli_base,
      include_directories: [public_include, cli_include],
    ),
    args: fuzz_run + ['-runs=30000', '-max_len=200', '-len_control=0'],
    suite: 'fuzz',
    timeout: 90,
  )
endif
