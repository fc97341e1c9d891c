"""A progress bar on standard error, drawn only on a terminal."""

from __future__ import annotations

import sys
import time

_WIDTH, _SECONDS_APART = 30, 0.1


class Progress:
    def __init__(self, total: int | None, is_wanted: bool) -> None:
        """`total` is the number of rows to read, if that is known."""
        self._total, self._is_shown = total, is_wanted and sys.stderr.isatty()
        self._next_time = 0.0

    def show(self, done: int) -> None:
        if not self._is_shown or (now := time.monotonic()) < self._next_time:
            return
        self._next_time = now + _SECONDS_APART
        text = f"{done:,} rows"
        if self._total:
            share = min(done / self._total, 1)
            text = f"[{'#' * int(share * _WIDTH):{_WIDTH}}] {share:4.0%}  {text}"
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._is_shown:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
