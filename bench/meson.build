bench_option = get_option('bench')
google_benchmark = dependency('benchmark', version: '>=1.7', required: bench_option)
if not google_benchmark.found() or not add_languages('cpp', native: false, required: bench_option)
  subdir_done()
endif
bench_cpp = meson.get_compiler('cpp')

# rows/NAME_rows.c defines register_NAME_rows, which main.c calls.
row_files = [
  'segment',
  'piece',
  'fill',
  'shape',
  'polyline',
  'area',
  'preparation',
  'portal',
  'layer',
  'zone',
  'cliff',
  'render',
  'answer',
]

bench_sources = files(
  'harness/accuracy.c',
  'harness/batch.c',
  'harness/library_calls.c',
  'harness/limit.c',
  'harness/main.c',
  'harness/memory.c',
  'harness/polyline_call.c',
  'harness/shim.cpp',
  'harness/support.c',
  'peers/textbook.c',
  'workloads/areas.c',
  'workloads/case_classes.c',
  'workloads/cliffs.c',
  'workloads/coastline.c',
  'workloads/districts.c',
  'workloads/drawing.c',
  'workloads/landmass.c',
  'workloads/plots.c',
  'workloads/workloads.c',
)
every_row_file = ''
foreach name : row_files
  bench_sources += files('rows' / name + '_rows.c')
  every_row_file += 'ROW_FILE(@0@)'.format(name)
endforeach
bench_deps = [simdclip_dep, google_benchmark, libm]
bench_args = ['-D_POSIX_C_SOURCE=200809L', '-DEVERY_ROW_FILE=' + every_row_file]

shapelib = dependency('shapelib', required: false)
if shapelib.found()
  bench_deps += shapelib
  bench_args += '-DHAVE_SHAPELIB'
endif

# Debian ships OpenCV's pkg-config file only with the whole of OpenCV, so look for the one module.
opencv = dependency('', required: false)
opencv_module = bench_cpp.find_library('opencv_imgproc', required: false)
opencv_headers = ['-isystem', '/usr/include/opencv4']
if opencv_module.found() and bench_cpp.has_header('opencv2/imgproc.hpp', args: opencv_headers)
  opencv = declare_dependency(
    compile_args: opencv_headers,
    dependencies: [opencv_module, bench_cpp.find_library('opencv_core')],
    version: bench_cpp.get_define(
      'CV_VERSION',
      prefix: '#include <opencv2/core/version.hpp>',
      args: opencv_headers,
    ).replace('"', '').replace(' ', ''),
  )
endif

peer_options = {'required': false, 'include_type': 'system'}
peer_versions = []
foreach name, peer : {
  'agg': ['agg.cpp', dependency('libagg', kwargs: peer_options)],
  'sdl': ['sdl.c', dependency('sdl2', version: '>=2.0.22', kwargs: peer_options)],
  'opencv': ['opencv.cpp', opencv],
  'geos': ['geos.c', dependency('geos', version: '>=3.11', kwargs: peer_options)],
}
  if peer[1].found()
    bench_sources += files('peers' / peer[0])
    bench_sources += name == 'geos' ? files('peers/geos_areas.c', 'peers/geos_erase.c') : []
    bench_deps += peer[1]
    bench_args += '-DHAVE_' + name.to_upper()
    peer_versions += name + ' ' + peer[1].version()
  endif
endforeach

# The contenders that are built for each width of vector. `branchless` gets the flags with which its
# author would make the compiler vectorise it.
vector_widths = {'16': []}
if host_machine.cpu_family() == 'x86_64'
  vector_widths += {
    '32': ['-mavx2', '-mfma'],
    '64': ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512'],
  }
endif
vector_contenders = []
foreach bytes, flags : vector_widths
  vector_contenders += static_library(
    'width' + bytes,
    files('harness/limit_kernel.c', 'peers/branchless.c', 'peers/plain_shapes.c', 'peers/portal.c'),
    c_args: flags + ['-DVECTOR_BYTES=' + bytes, '-fno-trapping-math', '-ffp-contract=fast'],
    include_directories: [public_include, include_directories('.')],
  )
endforeach

build_flags = ['-O' + get_option('optimization')] + strict_float_args + get_option('c_args')
if get_option('b_sanitize') != 'none'
  build_flags += '-fsanitize=' + get_option('b_sanitize')
endif
foreach name, text : {
  'COMPILER': cc.get_id() + ' ' + cc.version(),
  'FLAGS': ' '.join(build_flags).replace('"', ''),
  'ARCHITECTURE': host_machine.cpu_family(),
  'PEERS': ', '.join(peer_versions),
}
  bench_args += '-DBUILD_@0@="@1@"'.format(name, text)
endforeach

executable(
  'simdclip-bench',
  bench_sources,
  c_args: bench_args,
  include_directories: include_directories('.'),
  dependencies: bench_deps,
  link_with: vector_contenders,
)
