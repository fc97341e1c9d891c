# Sourced by stages.sh. Makes a stage's compilers cheaper to run, without changing what they emit.
# Each function puts stand-ins of the same names first on PATH, for the calling stage alone.
# shellcheck shell=bash disable=SC2154

new_stand_ins() {
    stand_ins=$PWD/build/compilers/$stage
    rm -rf "$stand_ins"
    mkdir -p "$stand_ins"
}

# `through_ccache COMPILER...`: by itself, Meson uses ccache only for the default compiler.
through_ccache() {
    local ccache compiler
    ccache=$(command -v ccache) || return 0
    new_stand_ins
    for compiler in "$@"; do ln -s "$ccache" "$stand_ins/$compiler"; done
    PATH=$stand_ins:$PATH
}

# emcc is a Python program that works out one command for clang, which takes longer than compiling
# most of our files. So it is asked for that command once, and then runs only to link. If it does
# not print the command in the form that we know, it compiles as usual.
compile_without_emcc() {
    local clang
    new_stand_ins
    : >"$stand_ins/empty.c"
    clang=$(cd "$stand_ins" && emcc -v -c empty.c 2>&1 | sed -n 's/ -v -c empty\.c -o empty\.o$//p')
    [ -n "$clang" ] || return 0
    cat >"$stand_ins/emcc" <<END
#!/bin/sh
case " \$* " in *" -c "*) exec $(command -v ccache) $clang "\$@" ;; esac
exec "$(command -v emcc)" "\$@"
END
    chmod +x "$stand_ins/emcc"
    PATH=$stand_ins:$PATH
}
