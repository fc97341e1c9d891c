# Rules about names and text that the command and the Python package must agree on.
rules_sources = []
foreach name : ['coordinate_names.c', 'joined_fields.c', 'secrets.c']
  rules_sources += meson.current_source_dir() / name
endforeach
