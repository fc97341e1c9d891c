# Replaces SIMDe's own build file, which asks for a C++ compiler that the headers do not need.
project('simde', version: '0.8.2', license: 'MIT')

simde_dep = declare_dependency(include_directories: include_directories('.', is_system: true))
