"""Keeps stored pickles readable, wherever in the package their classes are defined.

A pickle names each class or function by its module. New ones name the package itself. Those of
release 0.2.0 and before name private modules that no longer exist.
"""

from __future__ import annotations

import sys
from types import ModuleType

# No module or subpackage may take one of these names again.
_FORMER_MODULES = (
    *("_areas", "_features", "_geoarrow", "_geometry", "_indexed", "_layer"),
    *("_options", "_polylines", "_segments", "_windows", "_zones"),
)


def keep_names_stable(package: ModuleType) -> None:
    """Makes the package the home of its public names, and lets each former module stand for it.

    `typing.get_type_hints` looks up a class's postponed annotations in its home, so the modules
    that define the result classes do not postpone theirs.
    """
    for name in package.__all__:
        if callable(member := getattr(package, name)):
            member.__module__ = package.__name__
    for former in _FORMER_MODULES:
        sys.modules[f"{package.__name__}.{former}"] = package
