"""Lets Ctrl-C end the wait for a call of the library that cannot itself be interrupted."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from .callers import is_main_thread

_Result = TypeVar("_Result")


def run_interruptibly(call: Callable[[], _Result], is_long: bool) -> _Result:
    """Runs a long call on another thread, since only the main one handles signals.

    After an interrupt the call runs on to its end, and what it has made is then freed.
    """
    if not (is_long and is_main_thread()):
        return call()
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    # On Windows, a wait with no time limit does not see signals.
    while thread.is_alive():
        thread.join(0.05)
    return outcome.result()
