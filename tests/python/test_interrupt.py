"""Ctrl-C ends a long call.

Each call here would take far longer than the limit below, yet has a small answer. So one
that ignores the signal fails the test, and does not run out of memory.
"""

import contextlib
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
COUNT = 1_000_000


def ring(vertices):
    angles = np.linspace(0, 2 * np.pi, vertices)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.fixture(scope="module")
def frames():
    """Zones around one hole. Their boxes cover whatever lies in it, so each must be tried."""
    count = 2000
    frame = np.vstack([2 * ring(9), ring(9)])
    offsets = np.arange(2 * count + 1)
    return simdclip.Zones(np.tile(frame, (count, 1)), 9 * offsets, offsets[::2])


def long_call(kind, frames, threads):
    # Just inside the hole's edge, where no raster can tell that it misses.
    triangle = np.vstack([0.999 * ring(9)[:3], 0.999 * ring(9)[:1]])
    vertices, offsets = np.tile(triangle, (COUNT, 1)), 4 * np.arange(COUNT + 1)
    rows = vertices.reshape(-1, 4)
    wkb = pa.repeat(shapely.Polygon(triangle).wkb, COUNT)
    layer = simdclip.Layer.from_polylines(vertices, offsets) if kind == "layer" else None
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
        "layer": lambda: layer.clip(frames, **given),
        "wkb": lambda: simdclip.split(wkb, frames, **given),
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
        *("layer", "wkb"),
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


@pytest.mark.parametrize("kind", ["polygon", "layer"])
def test_a_long_preparation_does_not_hold_up_the_signal(kind, monkeypatch):
    """The library's call is made to wait until the test is over."""
    is_over = threading.Event()
    monkeypatch.setattr(simdclip._native, f"create_{kind}", lambda *_: wait_deafly(is_over))
    vertices = ring(1 << 20)
    calls = {
        "polygon": lambda: simdclip.Polygon(vertices).is_convex,
        "layer": lambda: simdclip.Layer.from_polylines(vertices, [0, len(vertices)]),
    }
    try:
        assert seconds_to_stop(calls[kind]) < LIMIT_SECONDS
    finally:
        is_over.set()


def wait_deafly(event):
    """As C code does, this leaves a signal for later."""
    deadline = time.monotonic() + 2 * LIMIT_SECONDS
    while not event.is_set() and time.monotonic() < deadline:
        with contextlib.suppress(KeyboardInterrupt):
            event.wait(0.05)


def test_preparing_zones_runs_the_handlers_meanwhile():
    """Python would run the handler only once for all the signals of a call that ignored them."""
    count, calls = 50_000, []
    zones = simdclip.Zones(np.tile(ring(9), (count, 1)), 9 * np.arange(count + 1))
    before = signal.signal(signal.SIGVTALRM, lambda _, frame: calls.append(frame.f_code.co_name))
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.005, 0.005)
    try:
        simdclip.clip_segments(np.empty((0, 4), np.float32), zones)  # Prepares them for float32.
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert calls.count("_prepare") > 2
