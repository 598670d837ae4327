"""The Python API: a frame in, a frame out."""

import math
import os
import threading
import weakref
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, Self, overload

from PIL import Image

from rehue.color.spaces import Array
from rehue.errors import RehueError, UsageError
from rehue.frames import RgbFrame
from rehue.recolorer.hosts import host_for
from rehue.recolorer.inputs import checked, image_like, pixels_of
from rehue.settings import Settings

FRAME_SECONDS = 1 / 30
Color = str | tuple[int, int, int]


class Recolorer:
    """Recolors the frames of one video, or one picture after another.

    The arguments take the same values as the command line's flags. The settings file is not read.
    """

    def __init__(
        self,
        *,
        type: str = Settings.type,
        severity: float | str = Settings.severity,
        method: str = Settings.method,
        strength: float | str = Settings.strength,
        as_seen: bool = Settings.as_seen,
        model: str = Settings.model,
        exaggerate: bool = Settings.exaggerate,
        patterns: bool = Settings.patterns,
        swaps: Sequence[str | tuple[Color, Color]] | Mapping[Any, Color] = (),
        style: str = Settings.style,
    ):
        self._settings = Settings().changed(
            type=type,
            severity=severity,
            method=method,
            strength=strength,
            as_seen=as_seen,
            model=model,
            exaggerate=exaggerate,
            patterns=patterns,
            swaps=swaps,
            style=style,
        )
        self._time = 0.0
        self._locks: dict[int, threading.Lock] = {}
        self._start()

    @overload
    def recolor(self, frame: Array, time: float | None = None) -> Array: ...
    @overload
    def recolor(self, frame: Image.Image, time: float | None = None) -> Image.Image: ...

    def recolor(self, frame: Array | Image.Image, time: float | None = None) -> Array | Image.Image:
        """Return a new array of the same shape and type, or for a PIL image a new one in RGB or RGBA.

        frame: height by width by 3 (sRGB) or 4 (with alpha); uint8, uint16, or floats from 0 to 1.
        time: the frame's time in seconds. By default, frames are 1/30 s apart.
        """
        if isinstance(frame, Image.Image):
            return image_like(frame, self.recolor(pixels_of(frame), time))
        pixels = checked(frame)
        if time is not None and not (isinstance(time, Real) and math.isfinite(time)):
            raise UsageError(f"time must be a finite number of seconds, not {time!r}. Leave it out if there is none.")
        with self._lock:
            if not self._release.alive:
                raise RehueError("This Recolorer is closed. Make a new one.")
            if self._process != os.getpid():
                self._start()
            self._time = self._time + FRAME_SECONDS if time is None else float(time)
            result = self._host.call("recolor", RgbFrame.from_channels(pixels), self._time)
        return result.channels(frame.shape[2]).astype(frame.dtype, copy=False)

    def reset(self) -> None:
        """Forget earlier frames. Call it after a seek, or between pictures that have nothing in common."""
        with self._lock:
            if self._release.alive and self._process == os.getpid():
                self._host.call("reset")

    def close(self) -> None:
        """Free the OpenGL context now, and not when the object is collected."""
        with self._lock:
            self._release()

    @property
    def _lock(self) -> threading.Lock:
        """A fork may inherit one that is held by a thread which it lacks."""
        return self._locks.setdefault(os.getpid(), threading.Lock())

    def _start(self) -> None:
        """Called again in a fork, which begins with no memory of earlier frames."""
        self._host, self._process = host_for(self._settings), os.getpid()
        self._release = weakref.finalize(self, self._host.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
