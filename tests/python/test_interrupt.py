"""Ctrl-C ends a long call.

Each call here would take minutes, yet has a small answer, so a call that ignores the signal runs
into the generous limit below instead of out of memory.
"""

import os
import signal
import threading
import time

import numpy as np
import pyarrow as pa
import pytest
import shapely

import simdclip

LIMIT_SECONDS = 5
COUNT = 200_000


def ring(vertices):
    angles = np.linspace(0, 2 * np.pi, vertices)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.fixture(scope="module")
def frames():
    """Zones around one hole. Their boxes cover whatever lies in it, so each must be tried."""
    count = 20_000
    frame = np.vstack([2 * ring(9), ring(9)])
    offsets = np.arange(2 * count + 1)
    return simdclip.Zones(np.tile(frame, (count, 1)), 9 * offsets, offsets[::2])


def long_call(kind, frames, threads):
    # Just inside the hole's edge, where no raster can tell that it misses.
    triangle = np.vstack([0.999 * ring(9)[:3], 0.999 * ring(9)[:1]])
    vertices, offsets = np.tile(triangle, (COUNT, 1)), 4 * np.arange(COUNT + 1)
    rows = vertices.reshape(-1, 4)
    out = np.empty((9, 2)), *np.empty((3, 9), np.int64)
    given = {"threads": threads}
    return {
        "segments": lambda: simdclip.clip_segments(rows, frames, **given),
        "segments out": lambda: simdclip.clip_segments(rows, frames, out=np.empty((9, 4)), **given),
        "polylines": lambda: simdclip.clip_polylines(vertices, offsets, frames, **given),
        "polylines out": lambda: simdclip.clip_polylines(
            vertices, offsets, frames, out=out[:2], **given
        ),
        "areas": lambda: simdclip.clip_areas(vertices, offsets, frames, **given),
        "areas out": lambda: simdclip.clip_areas(vertices, offsets, frames, out=out, **given),
        "fine grid out": lambda: simdclip.clip_areas(
            ring(9), [0, 9], simdclip.Grid(-1, -1, 1e-5, 1e-5, 200_000, 200_000), out=out, **given
        ),
        "layer": lambda: simdclip.Layer.from_polylines(vertices, offsets).clip(frames, **given),
        "wkb": lambda: simdclip.split(
            pa.array([shapely.Polygon(triangle).wkb] * COUNT), frames, **given
        ),
    }[kind]


def seconds_to_stop(call, error=KeyboardInterrupt):
    """Sends this process SIGINT a little after the call starts."""
    sent = []
    timer = threading.Timer(
        0.2, lambda: (sent.append(time.monotonic()), os.kill(os.getpid(), signal.SIGINT))
    )
    timer.start()
    try:
        with pytest.raises(error):
            call()
        return time.monotonic() - sent[0]
    finally:
        timer.cancel()
        timer.join()


@pytest.fixture(autouse=True)
def default_handler():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    "kind",
    [
        *("segments", "segments out", "polylines", "polylines out", "areas", "areas out"),
        *("fine grid out", "layer", "wkb"),
    ],
)
def test_a_long_call_raises_keyboard_interrupt(kind, frames, threads):
    assert seconds_to_stop(long_call(kind, frames, threads)) < LIMIT_SECONDS
    assert len(simdclip.clip_segments([[0, 0, 3, 0]], frames).segments) == len(frames)


def test_a_handler_that_returns_lets_the_call_go_on(frames):
    """This one sends the signal again, and raises only the third time."""
    calls = []

    def handler(number, _frame):
        calls.append(number)
        if len(calls) == 3:
            raise TimeoutError
        threading.Timer(0.05, os.kill, (os.getpid(), number)).start()

    signal.signal(signal.SIGINT, handler)
    assert seconds_to_stop(long_call("segments", frames, 1), TimeoutError) < LIMIT_SECONDS
