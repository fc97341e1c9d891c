"""Tells the containers of other packages apart, and finds the caller's thread and line."""

from __future__ import annotations

import contextlib
import inspect
import sys
import threading
import warnings
from collections.abc import Iterator
from types import FrameType

_collector = threading.local()


def is_instance(value: object, module: str, *names: str) -> bool:
    """Imports nothing: a value cannot come from a module that is not loaded."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, n) for n in names))


def is_geopandas(value: object) -> bool:
    return is_instance(value, "geopandas", "GeoSeries", "GeoDataFrame")


def is_arrow(value: object) -> bool:
    exports = hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")
    return exports and not is_instance(value, "pandas", "Series", "DataFrame")


def is_main_thread() -> bool:
    """Only that thread handles signals, so only its calls watch for Ctrl-C."""
    return threading.get_ident() == threading.main_thread().ident


def _is_ours(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__package__")).partition(".")[0] == "simdclip"


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Lists this thread's warnings instead of showing them. `catch_warnings` is not thread-safe."""
    messages: list[str] = []
    _collector.messages = messages
    try:
        yield messages
    finally:
        del _collector.messages


def warn(message: str) -> None:
    """A UserWarning at the nearest line outside this package."""
    if hasattr(_collector, "messages"):
        _collector.messages.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and _is_ours(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
