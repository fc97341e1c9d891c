scalar_sources = []
foreach name : kernel_names
  scalar_sources += files('scalar' / name + '.c')
endforeach

typed_sources = files(
  'kernel_choice.c',
  'polylines/api.c',
  'polylines/boxes.c',
  'polylines/buffered.c',
  'polylines/builder.c',
  'polylines/polygon.c',
  'polylines/threads.c',
  'segments/api.c',
  'segments/clip.c',
  'segments/columns.c',
  'segments/emit.c',
  'segments/settle.c',
  'segments/single.c',
  'segments/stage.c',
  'segments/stretches.c',
  'segments/threads.c',
)

untyped_sources = files(
  '../simd/vec/packing.c',
  'dispatch.c',
  'exact/big.c',
  'exact/boundary.c',
  'exact/convex.c',
  'exact/cut.c',
  'grid/create.c',
  'grid/order.c',
  'grid/split.c',
  'isa.c',
  'parallel.c',
  'polygon/convexity.c',
  'polygon/cover.c',
  'polygon/create.c',
  'polygon/raster.c',
  'polygon/split.c',
  'polygon/tree.c',
  'report.c',
  'window.c',
)

subdir('wkb')

library_parts = vector_libraries + static_library(
  'untyped',
  untyped_sources + wkb_sources,
  c_args: library_args + isa_args,
  kwargs: library_settings,
)
foreach bits : ['32', '64']
  library_parts += static_library(
    'scalar_f' + bits,
    typed_sources + scalar_sources + kernel_table,
    c_args: library_args + isa_args + ['-DSC_BITS=' + bits, '-DSC_ISA=scalar'],
    kwargs: library_settings,
  )
endforeach

simdclip_static = static_library(
  'simdclip',
  link_whole: library_parts,
  dependencies: [libm, threads],
  install: true,
)
simdclip_shared = shared_library(
  'simdclip',
  link_whole: library_parts,
  dependencies: [libm, threads],
  version: meson.project_version(),
  soversion: '0',
  install: true,
)
install_headers('../include/simdclip/simdclip.h', subdir: 'simdclip')
import('pkgconfig').generate(
  simdclip_shared,
  description: 'Batch line clipping: the exact answer, rounded once',
  libraries_private: [libm, threads],
)

simdclip_dep = declare_dependency(
  include_directories: public_include,
  link_with: simdclip_static,
  dependencies: [libm, threads],
)
meson.override_dependency('simdclip', simdclip_dep)
