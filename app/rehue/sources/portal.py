"""Wayland: a window that the user picks in the desktop portal's own dialog, streamed through PipeWire."""

import os
import time
from contextlib import ExitStack, closing
from typing import Any

import numpy as np

from rehue.color.spaces import Array
from rehue.desktop.wayland.screencast import ADVICE, ScreenCast
from rehue.errors import RehueError, cause_of
from rehue.sources.base import Shot, Source
from rehue.sources.canvas import Canvas

# The stream cannot say whether its frame is new, and each look copies it. So a still window is looked at less often.
BACKOFF_SHARE, MAX_BACKOFF_SECONDS = 0.1, 0.15
SOLID = 128  # the alpha of a window, and not of its shadow
NO_PICTURE_YET = "Waiting for the window to draw itself. Keep a part of it in sight, since a covered one may not."


def portal_problem() -> str | None:
    try:
        with closing(ScreenCast()):
            _stream_class()
    except RehueError as error:
        return str(error)
    return None


def _stream_class() -> Any:
    try:
        from pipewire_capture import CaptureStream
    except ImportError as error:
        raise RehueError(
            f"Screen capture on Wayland needs PipeWire and `pip install pipewire-capture` ({cause_of(error)})."
        ) from error
    return CaptureStream


def window_within(bgra: Array) -> Array:
    """GNOME sends a window in the corner of a clear picture of the monitor's size."""
    solid = bgra[..., 3] >= SOLID
    rows, columns = np.flatnonzero(solid.any(axis=1)), np.flatnonzero(solid.any(axis=0))
    return bgra[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1] if len(rows) else bgra


class Portal(Source):
    name = "Shared window"

    def __init__(self) -> None:
        with ExitStack() as stack:
            self._cast = stack.enter_context(closing(ScreenCast()))
            stream_class = _stream_class()
            remote, node = self._cast.choose_window()
            stack.callback(os.close, remote)
            try:
                self._stream = stream_class(remote, node, 0, 0, capture_interval=0)  # it finds the size itself
                stack.callback(self._stream.stop)
                self._stream.start()
            except RuntimeError as error:
                raise RehueError(f"PipeWire cannot stream the window: {cause_of(error)}.\n{ADVICE}") from error
            self._resources = stack.pop_all()
        self._last: Array | None = None
        self._canvas = Canvas()
        self._changed_at = self._due = time.monotonic()

    @property
    def trouble(self) -> str | None:
        if self._cast.has_ended or (self._stream.window_invalid and not self._stream.error):
            return "The window was closed, or its sharing was stopped. Close this one, and choose a window again."
        if self._stream.error:
            return f"PipeWire's stream failed: {self._stream.error}.\n{ADVICE}"
        return NO_PICTURE_YET if self._last is None else None

    def poll(self) -> Shot | None:
        now = time.monotonic()
        if self.paused or now < self._due:
            return None
        pixels, last = self._stream.get_frame(), self._last
        is_old = pixels is None or (last is not None and np.array_equal(pixels.view(np.uint32), last.view(np.uint32)))
        if is_old or not pixels.any():  # GNOME 50 may send an empty frame
            self._due = now + min(BACKOFF_SHARE * (now - self._changed_at), MAX_BACKOFF_SECONDS)
            return None
        self._last, self._changed_at = pixels, now
        return self._canvas.take(np.ascontiguousarray(window_within(pixels)))

    def close(self) -> None:
        self._resources.close()
