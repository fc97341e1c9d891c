project('consumer', 'c')

executable('clip', 'clip.c', dependencies: dependency('simdclip'))
