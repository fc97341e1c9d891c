"""How a command reports warnings and errors, and which exit status it gives."""

from __future__ import annotations

import re
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Any

from .. import _native
from .._base.named_columns import as_utf8


class UsageError(Exception):
    """Flags that cannot be obeyed."""


def without_secrets(text: str) -> str:
    """URLs and connection strings may hold passwords, and messages end up in logs."""
    return _native.without_secrets(as_utf8(re.sub(r"[^\S\n]", " ", text))).decode()


def run_reporting(program: str, run: Callable[[], None]) -> int:
    """Exit status: 0 done, 1 bad input or I/O, 2 bad usage."""
    said: set[str] = set()

    def say(text: str) -> None:
        if text not in said:
            said.add(text)
            erase = "\r\033[K" if sys.stderr.isatty() else ""  # A progress bar may be there.
            print(f"{erase}{program}: {without_secrets(text)}", file=sys.stderr)

    def show(message: object, *_: Any, **__: Any) -> None:
        say(f"warning: {message}")

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    warnings.showwarning = show
    try:
        run()
    except KeyboardInterrupt:
        return 130
    except Exception as error:  # Dask, Arrow, GDAL and GEOS share no narrower base.
        is_worded = isinstance(error, UsageError | ValueError | OSError)
        say(" ".join(str(error).split()) if is_worded else f"{type(error).__name__}: {error}")
        return 2 if isinstance(error, UsageError) else 1
    return 0
