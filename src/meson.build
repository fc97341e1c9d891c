scalar_sources = []
foreach name : kernel_names
  scalar_sources += files('scalar' / name + '.c')
endforeach

typed_sources = files(
  'clip/areas/api.c',
  'clip/areas/limit.c',
  'clip/areas/load.c',
  'clip/areas/place.c',
  'clip/areas/range.c',
  'clip/areas/small_pieces.c',
  'clip/areas/small_trace.c',
  'clip/areas/sutherland_hodgman.c',
  'clip/areas/write.c',
  'clip/polylines/api.c',
  'clip/polylines/blocks.c',
  'clip/polylines/boxes.c',
  'clip/polylines/buffered.c',
  'clip/polylines/builder.c',
  'clip/polylines/cell_spans.c',
  'clip/polylines/deferred_cuts.c',
  'clip/polylines/join.c',
  'clip/polylines/limit.c',
  'clip/polylines/lines.c',
  'clip/polylines/polygon.c',
  'clip/prepared/areas.c',
  'clip/prepared/create.c',
  'clip/prepared/many_rings.c',
  'clip/prepared/polylines.c',
  'clip/segments/api.c',
  'clip/segments/clip.c',
  'clip/segments/columns.c',
  'clip/segments/convex_parts.c',
  'clip/segments/emit.c',
  'clip/segments/indexed.c',
  'clip/segments/limit.c',
  'clip/segments/many_pieces.c',
  'clip/segments/picked.c',
  'clip/segments/single.c',
  'clip/segments/stage.c',
  'clip/segments/stretches.c',
  'clip/zones/areas.c',
  'clip/zones/polylines.c',
  'exact/fallback.c',
  'window/polygon/convex_parts.c',
)

untyped_sources = files(
  '../simd/vec/packing.c',
  'answer/answer.c',
  'clip/limit.c',
  'clip/prepared/layer.c',
  'clip/prepared/select.c',
  'clip/zones/near_rings.c',
  'core/arena.c',
  'core/list.c',
  'core/memory.c',
  'core/parallel.c',
  'core/report.c',
  'core/sort.c',
  'core/task.c',
  'dispatch/dispatch.c',
  'dispatch/offers.c',
  'exact/big.c',
  'exact/boundary.c',
  'exact/convex.c',
  'exact/cut.c',
  'index/box_tree.c',
  'index/hilbert.c',
  'index/item_tree.c',
  'output/buffer.c',
  'output/copy.c',
  'output/format.c',
  'output/open_close.c',
  'output/runner.c',
  'output/view.c',
  'window/check.c',
  'window/classify_box.c',
  'window/grid/create.c',
  'window/grid/lines.c',
  'window/grid/traverse.c',
  'window/polygon/clearance.c',
  'window/polygon/convexity.c',
  'window/polygon/create.c',
  'window/polygon/few_edges.c',
  'window/polygon/intersect.c',
  'window/polygon/locator.c',
  'window/polygon/placement.c',
  'window/polygon/raster.c',
  'window/polygon/raster_build.c',
  'window/polygon/search.c',
  'window/polygon/tilted.c',
  'window/polygon/trapezoids.c',
  'window/polygon/tree.c',
  'window/split_segment.c',
  'window/zones/cache.c',
  'window/zones/create.c',
  'window/zones/index.c',
  'window/zones/search.c',
  'window/zones/zone.c',
)

subdir('overlay')
subdir('features')

library_parts = vector_libraries + static_library(
  'untyped',
  untyped_sources + overlay_sources + feature_sources,
  c_args: library_args,
  kwargs: library_settings,
)
foreach bits : ['32', '64']
  library_parts += static_library(
    'scalar_f' + bits,
    typed_sources + scalar_sources + kernel_table,
    c_args: library_args + ['-DSC_BITS=' + bits, '-DSC_ISA=scalar'],
    kwargs: library_settings,
  )
  # Only these know which instruction sets are built, so other builds can reuse all the rest.
  library_parts += static_library(
    'choice_f' + bits,
    ['dispatch/kernel_choice.c'] + (bits == '64' ? ['dispatch/isa.c'] : []),
    c_args: library_args + isa_args + ['-DSC_BITS=' + bits],
    kwargs: library_settings,
  )
endforeach

simdclip_static = static_library(
  'simdclip',
  link_whole: library_parts,
  dependencies: [libm, threads],
  install: true,
)

# Windows has no hidden symbols. A list of the header's functions keeps the rest out of the DLL,
# where marking them in the source would make every user of the static library export them too.
exports = {}
if is_windows
  functions = []
  foreach line : import('fs').read('../include/simdclip/simdclip.h').split('\nSIMDCLIP_API ')
    name = line.split('(')[0].split()[-1].replace('*', '')
    functions += name.startswith('simdclip_') ? [name] : []
  endforeach
  exports = {
    'vs_module_defs': configure_file(
      input: 'simdclip.def.in',
      output: 'simdclip.def',
      configuration: {'FUNCTIONS': '\n'.join(functions)},
    ),
    # So that a program built by another compiler needs no DLL of gcc's.
    'link_args': cc.get_supported_link_arguments('-static-libgcc'),
  }
endif

simdclip_installed = simdclip_static
if not is_wasm
  simdclip_installed = shared_library(
    'simdclip',
    link_whole: library_parts,
    dependencies: [libm, threads],
    version: meson.project_version(),
    soversion: '0',
    install: true,
    kwargs: exports,
  )
endif
install_headers('../include/simdclip/simdclip.h', subdir: 'simdclip')
import('pkgconfig').generate(
  simdclip_installed,
  description: 'Batch line clipping: the exact answer, rounded once',
  libraries_private: [libm, threads],
)

simdclip_dep = declare_dependency(
  include_directories: public_include,
  link_with: simdclip_static,
  dependencies: [libm, threads],
)
meson.override_dependency('simdclip', simdclip_dep)
