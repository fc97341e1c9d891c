# Sourced by the other scripts. `need PACKAGE...` installs the Debian packages that are missing, or
# names them on a system without apt.
# shellcheck shell=bash disable=SC2034

library_packages=(gcc libc6-dev meson ninja-build pkg-config libsimde-dev ccache)
# What a build with every optional part needs.
full_build_packages=(
    "${library_packages[@]}" g++ libcmocka-dev libgmp-dev libgdal-dev libsdl2-dev libbenchmark-dev
    libagg-dev libopencv-imgproc-dev libgeos-dev libshp-dev libpng-dev zlib1g-dev libsqlite3-dev
)
python_packages=(python3 python3-dev python3-venv)
clang_packages=(clang libclang-rt-dev)
lint_packages=(
    "${full_build_packages[@]}" "${python_packages[@]}" "${clang_packages[@]}" git clang-format
    clang-tidy shellcheck
)

# Meson compiles through ccache. These let it keep precompiled headers, and spare it a second run
# of the preprocessor.
export CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This needs your system's counterparts of these Debian packages: $*" >&2
        return
    fi
    local package missing=() options=(-o DPkg::Lock::Timeout=600)
    for package in $(printf '%s\n' "$@" | sort -u); do
        if [[ $(dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null) != *'ok installed'* ]]; then
            missing+=("$package")
            # Only the arm stage, which must be asked for, names another architecture.
            case $package in *:*) as_root dpkg --add-architecture "${package#*:}" ;; esac
        fi
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    # A CI machine is thrown away, so it need not wait for the disk after each file.
    [ -z "${CI:-}" ] || options+=(-o Dpkg::Options::=--force-unsafe-io)
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        "${options[@]}" "${missing[@]}" >/dev/null
}

# `in_turn LOCK COMMAND...` waits until no other process runs a command under that lock.
in_turn() {
    mkdir -p build
    (
        if command -v flock >/dev/null; then flock 9; fi
        "${@:2}" 9>&-
    ) 9>"build/$1.lock"
}

# `configure DIRECTORY OPTION...` sets up a Meson build once, and shows its log only on failure.
configure() {
    local log
    [ -f "$1/build.ninja" ] || log=$(meson setup "$@" 2>&1) || {
        echo "$log" >&2
        return 1
    }
}

# The widest instruction set that this CPU runs, for builds that need no other.
best_isa() {
    case $(cc -march=native -dM -E -x c /dev/null 2>/dev/null) in
    *__AVX512VL__*) echo avx512 ;;
    *__AVX2__*) echo avx2 ;;
    *__SSE4_2__*) echo sse4 ;;
    *) echo neon ;;
    esac
}
