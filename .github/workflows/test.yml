name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    container: debian:12
    timeout-minutes: 45
    steps:
      # Without git, the checkout would be a plain download, and the linters list files with git.
      - run: apt-get update -qq && apt-get install -qq -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  # Nobody has run simdclip on macOS yet, so until this job has passed once it may fail.
  macos:
    runs-on: macos-14
    continue-on-error: true
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: brew install meson ninja pkgconf simde cmocka gmp gdal
      - run: meson setup build --auto-features=disabled -Dtests=enabled -Dcli=enabled -Dgdal=enabled
      - run: meson compile -C build
      - run: meson test -C build --print-errorlogs
      - run: python3 tests/platform/check_command.py build/tools/cli/simdclip
      - name: The GDAL module loads
        run: echo 'LINESTRING (-5 5, 15 5)' | build/tools/cli/simdclip clip --rect=0,0,10,10 - -o line.gpkg
