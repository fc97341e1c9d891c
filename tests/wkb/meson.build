test('wkb', executable('test_wkb', 'test_wkb.c', dependencies: [simdclip_dep, cmocka]), suite: 'wkb')
