if get_option('examples').disabled()
  subdir_done()
endif

foreach name : ['clip_segments', 'clip_to_polygon', 'mask_then_tiles', 'roads_by_district', 'wireframe']
  executable(name, name + '.c', dependencies: [simdclip_dep, libm])
endforeach
