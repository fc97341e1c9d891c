# The stages of scripts/test. Each has a function that runs it, and a case in `packages_of`.
# shellcheck shell=bash disable=SC2034,SC2154

source scripts/compilers.sh

# In the order in which they start: the longest first, so that no core is left idle at the end.
all_stages=(native python lint arm sanitized wasm windows avx512 musl old-cpus)

packages_of() {
    case $1 in
    native) echo "${full_build_packages[@]}" ;;
    python)
        echo "${full_build_packages[@]}" "${python_packages[@]}" cmake git gdal-bin \
            libmagics++-data xvfb xauth xdotool
        ;;
    lint) echo "${lint_packages[@]}" ;;
    sanitized) echo "${full_build_packages[@]}" "${clang_packages[@]}" ;;
    avx512) echo "${library_packages[@]}" libcmocka-dev libgmp-dev ;;
    old-cpus) echo "${full_build_packages[@]}" qemu-user ;;
    arm)
        echo "${library_packages[@]}" gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user \
            libcmocka-dev:arm64 libgmp-dev:arm64
        ;;
    musl) echo "${library_packages[@]}" musl-tools ;;
    wasm) echo "${library_packages[@]}" emscripten ;;
    windows)
        echo "${library_packages[@]}" g++-mingw-w64-x86-64-posix wine wine64
        ;;
    esac
}

# Why the stage has nothing to do on this machine, if so.
reason_to_leave_out() {
    case $1 in
    old-cpus | arm | windows) [ "$(uname -m)" = x86_64 ] || echo "it is for x86-64 machines" ;;
    esac
}

# Tests that wait for a program go first when the cores are short.
compile() { nice ninja --quiet -C "$@"; }

run_meson_tests() {
    count_tests "$1/meson-logs/testlog.junit.xml" \
        meson test --no-rebuild --print-errorlogs --timeout-multiplier=4 -C "$@"
}

# Builds only what the tests need, and runs them.
meson_tests() {
    compile "$1" meson-test-prereq
    run_meson_tests "$@"
}

# With these, the library's objects are those of the native build, and come from ccache.
library_alone=(--auto-features=disabled -Dwerror=true)

build_native() {
    # In CI, a part that is left out for lack of a package is a failure.
    configure build -Dwerror=true -Dtests=enabled ${CI:+--auto-features=enabled}
    compile build
}

stage_native() {
    in_turn native build_native
    run_meson_tests build
    check "the command" python3 tests/platform/check_command.py build/tools/cli/simdclip
}

stage_python() {
    source scripts/python.sh
    in_turn native build_native
    "$venv/bin/pip" install --quiet --disable-pip-version-check --no-build-isolation --no-deps \
        --force-reinstall -Cbuild-dir=build-wheel -Csetup-args=-Dwerror=true \
        -Csetup-args=-Db_ndebug=false -Csetup-args=-Disas="$(best_isa)" .
    count_tests build/pytest.xml "$venv/bin/python" -m pytest -q -rfEs -n 2 --dist=loadfile \
        --junitxml=build/pytest.xml tests
}

stage_lint() { check "the linters" scripts/lint; }

stage_sanitized() {
    local checks='-fno-sanitize-recover=all'
    # A header that clang has precompiled holds the full paths of its sources, so it serves only
    # this checkout. It would hold their times too, which a cached copy outlives.
    local untimed='-Xclang -fno-pch-timestamp'
    export CCACHE_NAMESPACE=$PWD
    through_ccache clang clang++
    CC=clang CXX=clang++ configure build-sanitized "${library_alone[@]}" -Dtests=enabled \
        -Dcli=enabled -Dgdal=enabled -Dfuzz=true -Disas="$(best_isa)" -Doptimization=1 \
        -Db_sanitize=address,undefined -Db_lundef=false -Dc_args="$checks $untimed" \
        -Dcpp_args="$checks" -Dsqlite=enabled -Dshapelib=enabled
    SIMDCLIP_TEST_SEED=2 SIMDCLIP_TEST_PERCENT=5 meson_tests build-sanitized
}

# The hashes of the platform suite take WKB and zones through the kernels as well, and an answer uses
# the same kernels as any other output.
kernels_alone=(--no-suite=wkb --no-suite=zones --no-suite=answer)

stage_avx512() {
    configure build-avx512 "${library_alone[@]}" -Dtests=enabled -Disas=avx512 -Dportable_avx512=true
    SIMDCLIP_TEST_BEST_ISA=avx512 SIMDCLIP_TEST_SEED=4 SIMDCLIP_TEST_PERCENT=8 meson_tests build-avx512 \
        "${kernels_alone[@]}"
}

stage_old-cpus() {
    in_turn native build_native
    local pair program
    for pair in core2duo:scalar Nehalem:sse4 Haswell:avx2; do
        for program in errors known_faults calls; do
            check "$program on ${pair%:*}" env SIMDCLIP_TEST_BEST_ISA="${pair#*:}" \
                SIMDCLIP_TEST_PERCENT=2 \
                qemu-x86_64 -cpu "${pair%:*},check=off" "build/tests/exact/test_$program"
        done
    done
}

stage_arm() {
    through_ccache aarch64-linux-gnu-gcc
    configure build-arm --cross-file tests/cross/aarch64.ini "${library_alone[@]}" -Dtests=enabled
    SIMDCLIP_TEST_BEST_ISA=neon SIMDCLIP_TEST_SEED=3 SIMDCLIP_TEST_PERCENT=2 meson_tests build-arm \
        "${kernels_alone[@]}"
}

# These platforms have no cmocka or GMP to hand, so they run the tests that need neither.
for_platform=("${library_alone[@]}" -Dplatform_tests=enabled)
# For kernels that the native stage has tested fully optimised. It halves the build.
lightly_optimised=-Doptimization=1

# `check_command BUILD PROGRAM [EMULATOR]`
check_command() {
    compile "$1" "tools/cli/$2"
    check "the command" python3 tests/platform/check_command.py "${@:3}" "$1/tools/cli/$2"
}

exports_only_the_header() {
    diff <(x86_64-w64-mingw32-objdump -p "$1" |
        sed -n '/Name Pointer\] Table/,/^$/s/^\t\[ *[0-9]*\] //p' | sort) \
        <(tr '\n' ' ' <include/simdclip/simdclip.h | grep -o 'SIMDCLIP_API [a-z][^(]*' |
            grep -o 'simdclip_[a-z0-9_]*$' | sort)
}

stage_musl() {
    through_ccache musl-gcc
    # Debian has no C++ library for musl.
    CC=musl-gcc configure build-musl "${for_platform[@]}" $lightly_optimised \
        -Disas="$(best_isa)" -Dcli=enabled -Dcharconv=false
    SIMDCLIP_TEST_BEST_ISA=$(best_isa) meson_tests build-musl
    check_command build-musl simdclip
}

stage_wasm() {
    # Emscripten's tools are Python programs, which a version manager's wrapper makes slow to start.
    [ ! -x /usr/bin/python3 ] || export EMSDK_PYTHON=/usr/bin/python3
    compile_without_emcc
    configure build-wasm --cross-file tests/cross/wasm.ini "${for_platform[@]}" -Dbench=enabled
    SIMDCLIP_TEST_BEST_ISA=wasm128 meson_tests build-wasm
}

stage_windows() {
    # A Wine of the build's own, without .NET and the browser, which it would offer to download.
    export WINEPREFIX=$PWD/build-windows/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml=
    unset DISPLAY
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill || true' EXIT
    wineserver --persistent=300
    wineboot --init
    through_ccache x86_64-w64-mingw32-{gcc,g++}-posix
    configure build-windows --cross-file tests/cross/windows.ini "${for_platform[@]}" \
        $lightly_optimised -Disas="$(best_isa)" -Dcli=enabled
    SIMDCLIP_TEST_BEST_ISA=$(best_isa) meson_tests build-windows
    LC_ALL=C.UTF-8 check_command build-windows simdclip.exe wine
    check "the DLL's exports" exports_only_the_header build-windows/src/libsimdclip-0.dll
}
