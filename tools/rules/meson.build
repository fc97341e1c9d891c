# Rules about names and text that the command and the Python package must agree on.
rules_sources = files('secrets.c')
