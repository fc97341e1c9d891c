# Sourced after packages.sh. Sets up the virtual environment `$venv` for the tests and linters.
# shellcheck shell=bash

need python3 python3-dev python3-venv
venv=$PWD/build/venv
[ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
if ! cmp -s tests/requirements.txt "$venv/requirements.txt"; then
    "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile -r tests/requirements.txt
    cp tests/requirements.txt "$venv/"
fi
