# Sourced after packages.sh. Sets up the virtual environment `$venv` for the tests and linters.
# shellcheck shell=bash disable=SC2154

venv=$PWD/build/venv

# Without cached bytecode, each process that imports GeoPandas and Dask compiles them for seconds.
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX=$PWD/build/pycache

fill_venv() {
    [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
    if ! cmp -s tests/requirements.txt "$venv/requirements.txt"; then
        "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile -r tests/requirements.txt
        cp tests/requirements.txt "$venv/"
    fi
}

need "${python_packages[@]}"
in_turn venv fill_venv
