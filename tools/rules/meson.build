# Rules about names and text that the command and the Python package must agree on.
rules_sources = []
foreach name : ['secrets.c']
  rules_sources += meson.current_source_dir() / name
endforeach
