# Sourced by the other scripts. `need PACKAGE...` installs the Debian packages that are missing, or
# names them on a system without apt.
# shellcheck shell=bash

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This needs your system's counterparts of these Debian packages: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        if ! dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed'; then
            missing+=("$package")
            case $package in *:*) as_root dpkg --add-architecture "${package#*:}" ;; esac
        fi
    done
    if [ ${#missing[@]} -gt 0 ]; then
        echo "Installing ${missing[*]}" >&2
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
    fi
}

# `configure DIRECTORY OPTION...` sets up a Meson build once, and shows its log only on failure.
configure() {
    local log
    [ -f "$1/build.ninja" ] || log=$(meson setup "$@" 2>&1) || {
        echo "$log" >&2
        return 1
    }
}

# The widest instruction set of this CPU, for builds that need no other.
best_isa() {
    case $(cc -march=native -dM -E -x c /dev/null 2>/dev/null) in
    *__AVX512VL__*) echo avx512 ;;
    *__AVX2__*) echo avx2 ;;
    *) echo sse4,neon ;;
    esac
}

# What a build with every optional part needs.
full_build_packages=(
    gcc g++ libc6-dev meson ninja-build pkg-config libsimde-dev libcmocka-dev libgmp-dev
    libgdal-dev libsdl2-dev libbenchmark-dev libagg-dev libopencv-imgproc-dev libgeos-dev libshp-dev
    libpng-dev
)
