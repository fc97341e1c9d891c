bench_option = get_option('bench')
google_benchmark = dependency('benchmark', version: '>=1.7', required: bench_option)
if not google_benchmark.found() or not add_languages('cpp', native: false, required: bench_option)
  subdir_done()
endif
bench_cpp = meson.get_compiler('cpp')

bench_sources = files(
  'harness/accuracy.c',
  'harness/batch.c',
  'harness/library_calls.c',
  'harness/limit.c',
  'harness/main.c',
  'harness/shim.cpp',
  'harness/support.c',
  'rows/coastline_rows.c',
  'rows/preparation_rows.c',
  'rows/segment_rows.c',
  'workloads/case_classes.c',
  'workloads/coastline.c',
  'workloads/landmass.c',
  'workloads/workloads.c',
)
bench_deps = [simdclip_dep, google_benchmark, libm]
bench_args = ['-D_POSIX_C_SOURCE=200809L']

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
    bench_deps += peer[1]
    bench_args += '-DHAVE_' + name.to_upper()
    peer_versions += name + ' ' + peer[1].version()
  endif
endforeach

limit_widths = {'16': []}
if host_machine.cpu_family() == 'x86_64'
  limit_widths += {'32': ['-mavx2'], '64': ['-mavx512f']}
endif
limit_kernels = []
foreach bytes, flags : limit_widths
  limit_kernels += static_library(
    'limit' + bytes,
    'harness/limit_kernel.c',
    c_args: flags + ['-DVECTOR_BYTES=' + bytes, '-DKERNEL_NAME=limit_kernel_' + bytes],
    include_directories: public_include,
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
  link_with: limit_kernels,
)
